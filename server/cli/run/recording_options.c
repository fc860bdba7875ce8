/* Options that record a run, and replay one. */
#include <limits.h>

#include "core/debug/recording.h"
#include "server/cli/run/run.h"

static void append_within_limit(struct buffer *kept, const struct buffer *output) {
    if (kept->size < OPERATOR_OUTPUT_LIMIT) {
        buffer_append(kept, output->data, output->size);
    }
}

static void take_output(void *context, const struct machine *machine) {
    struct machine_operator *user = context;
    append_within_limit(&user->printed, &machine->printed);
    append_within_limit(&user->received, &machine->lines[0].outgoing);
    user->received_seen = user->received.size;
}

static struct machine *replay_recording(struct run *run, struct bytes file) {
    struct recording *recording = recording_decode(file, &run->failure);
    struct machine *machine =
        recording ? recording_replay(recording, take_output, &run->user, &run->failure) : NULL;
    recording_destroy(recording);
    return machine;
}

static bool replay(struct run *run, const char *key, const char *path) {
    (void)key;
    return run_adopt_file(run, path, replay_recording);
}

static bool note_path(struct run *run, const char *key, const char *path) {
    (void)key;
    run->recording_path = path;
    return true;
}

void run_begin_recording(struct run *run) {
    run->history = run->recording_path ? history_create(run->user.machine, SIZE_MAX) : NULL;
}

bool run_end_recording(struct run *run) {
    if (!run->history) {
        return true;
    }
    struct recording *recording = recording_take(run->history, run->user.machine, NULL, UINT_MAX);
    struct buffer file = {0};
    bool written =
        recording_encode(recording, &file, &run->failure) && run_write(run, run->recording_path, &file);
    recording_destroy(recording);
    history_destroy(run->history);
    run->history = NULL;
    return written;
}

const struct run_option run_recording_options[] = {
    {"--replay", "FILE", "replay a recording, check its final state, and go on from there", RUN_INSERTING,
     replay},
    {"--record", "FILE", "write the steps as a recording, also if one fails", RUN_PREPARING, note_path},
    {0},
};
