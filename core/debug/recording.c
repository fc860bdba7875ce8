#include "core/debug/recording.h"

#include <inttypes.h>
#include <stdlib.h>

#include "core/base/memory.h"
#include "core/base/packed_file.h"
#include "core/base/state.h"
#include "core/base/state_comparison.h"
#include "core/machines/snapshot.h"

enum { FLOPPY_DRIVES = 4 };
enum { CONTENT_LIMIT = 256 * 1024 * 1024, MOST_PARTS = 2048, LONGEST_SECONDS = 366 * 24 * 60 * 60 };

static const struct packed_kind recording_kind = {"lab80 recording\x1a", "recording", 1, CONTENT_LIMIT};

/* A part starts wherever media were changed. The last one is only the state at the end. */
struct part {
    struct frozen_machine start;
    struct buffer happenings;
};

struct recording {
    struct part *parts;
    size_t count;
};

static struct part *add_part(struct recording *recording) {
    recording->parts = reallocate(recording->parts, (recording->count + 1) * sizeof *recording->parts);
    recording->parts[recording->count] = (struct part){0};
    return &recording->parts[recording->count++];
}

static struct frozen_machine copy_frozen(const struct frozen_machine *frozen) {
    struct frozen_machine copy = {.config = machine_config_copy(&frozen->config),
                                  .tape = blob_retain(frozen->tape)};
    for (size_t i = 0; i < MACHINE_MAX_ROMS; i++) {
        copy.roms[i] = blob_retain(frozen->roms[i]);
    }
    for (size_t i = 0; i < MACHINE_MAX_DRIVES; i++) {
        copy.disks[i] = frozen->disks[i] ? floppy_disk_copy(frozen->disks[i]) : NULL;
    }
    buffer_append(&copy.state, frozen->state.data, frozen->state.size);
    return copy;
}

struct recording *recording_take(const struct history *history, struct machine *end,
                                 const struct history_cursor *cursor, unsigned most_jumps) {
    struct recording *recording = allocate(sizeof *recording);
    size_t last = cursor ? cursor->segment : history->count - 1;
    size_t first = last;
    for (unsigned jumps = 0; first > 0 && (jumps += history->segments[first].is_jump) <= most_jumps;) {
        first--;
    }
    struct part *part = NULL;
    for (size_t i = first; i <= last; i++) {
        const struct segment *segment = &history->segments[i];
        if (!part || segment->is_jump) {
            part = add_part(recording);
            part->start = copy_frozen(&segment->frozen);
            paged_state_read(&segment->state, &part->start.state);
        }
        buffer_append(&part->happenings, segment->happenings.data,
                      cursor && i == last ? cursor->offset : segment->happenings.size);
    }
    machine_freeze(end, &add_part(recording)->start);
    return recording;
}

void recording_destroy(struct recording *recording) {
    if (recording) {
        for (size_t i = 0; i < recording->count; i++) {
            frozen_machine_free(&recording->parts[i].start);
            buffer_free(&recording->parts[i].happenings);
        }
        free(recording->parts);
        free(recording);
    }
}

/* For each drive and track: 1 if it is as in the part before, and so left out. */
struct kept_tracks {
    uint8_t floppies[FLOPPY_DRIVES][FLOPPY_MAX_TRACKS];
    uint8_t others[MACHINE_MAX_DRIVES - FLOPPY_DRIVES][HARD_DISK_TRACKS];
};

static uint8_t *kept_of(struct kept_tracks *kept, size_t drive) {
    return drive < FLOPPY_DRIVES ? kept->floppies[drive] : kept->others[drive - FLOPPY_DRIVES];
}

static unsigned count_keepable(size_t drive, const struct floppy_disk *disk,
                               const struct floppy_disk *before) {
    unsigned most = drive < FLOPPY_DRIVES ? FLOPPY_MAX_TRACKS : HARD_DISK_TRACKS;
    return disk && before && disk->track_count == before->track_count ? MIN(disk->track_count, most) : 0;
}

/* It is no change to the disk, which stays a stock disk if it is one. */
static void replace_track(struct floppy_disk *disk, unsigned index, struct floppy_track *track) {
    floppy_track_release(disk->tracks[index]);
    disk->tracks[index] = floppy_track_retain(track);
}

static void transfer_kept(struct kept_tracks *kept, struct state *state) {
    state_array(state, "kept_tracks", kept->floppies, sizeof kept->floppies);
    state_array(state, "kept_other_tracks", kept->others, sizeof kept->others);
}

static void save_part(const struct part *part, const struct part *earlier, struct state *state) {
    struct frozen_machine changes = copy_frozen(&part->start);
    struct kept_tracks kept = {0};
    for (size_t drive = 0; earlier && drive < MACHINE_MAX_DRIVES; drive++) {
        struct floppy_disk *disk = changes.disks[drive];
        const struct floppy_disk *before = earlier->start.disks[drive];
        for (unsigned i = 0; i < count_keepable(drive, disk, before); i++) {
            kept_of(&kept, drive)[i] = floppy_track_equal(disk->tracks[i], before->tracks[i]);
            if (kept_of(&kept, drive)[i]) {
                replace_track(disk, i, NULL);
            }
        }
    }
    struct bytes happenings = buffer_bytes(&part->happenings);
    snapshot_transfer(&changes, state);
    transfer_kept(&kept, state);
    state_view(state, "happenings", &happenings, CONTENT_LIMIT);
    frozen_machine_free(&changes);
}

/* Sectors that repeat a byte are stored as that byte, so tracks can be a hundred times their stored size. */
static size_t track_memory(const struct frozen_machine *frozen) {
    size_t bytes = 0;
    for (size_t drive = 0; drive < MACHINE_MAX_DRIVES; drive++) {
        for (unsigned i = 0; frozen->disks[drive] && i < frozen->disks[drive]->track_count; i++) {
            const struct floppy_track *track = frozen->disks[drive]->tracks[i];
            bytes += track && track->data ? track->size : 0;
        }
    }
    return bytes;
}

static void load_part(struct part *part, const struct part *earlier, size_t *track_bytes,
                      struct state *state) {
    struct kept_tracks kept = {0};
    snapshot_transfer(&part->start, state);
    *track_bytes += track_memory(&part->start);
    if (*track_bytes > CONTENT_LIMIT && !state->failed) {
        state->failed = !failure_refuse(state->failure, FAILURE_TOO_LARGE, "recording_disks_too_large",
                                        "the recording's disks unpack to more than the limit of %d MiB",
                                        CONTENT_LIMIT >> 20);
    }
    transfer_kept(&kept, state);
    state_buffer(state, "happenings", &part->happenings, CONTENT_LIMIT);
    for (size_t drive = 0; earlier && drive < MACHINE_MAX_DRIVES; drive++) {
        struct floppy_disk *disk = part->start.disks[drive];
        const struct floppy_disk *before = earlier->start.disks[drive];
        for (unsigned i = 0; i < count_keepable(drive, disk, before); i++) {
            if (kept_of(&kept, drive)[i]) {
                replace_track(disk, i, before->tracks[i]);
            }
        }
    }
    struct reader reader = {.rest = buffer_bytes(&part->happenings)};
    for (struct happening happening; happening_take(&reader, &happening);) {
    }
    state_require(state, !reader.overrun, "happenings");
    state_require(state, !earlier || earlier->start.config.type == part->start.config.type, "machine");
}

bool recording_encode(const struct recording *recording, struct buffer *file, struct failure *failure) {
    struct buffer content = {0};
    struct state state = state_saver(&content);
    state_number(&state, "parts", recording->count, MOST_PARTS);
    for (unsigned i = 0; i < recording->count && content.size <= CONTENT_LIMIT; i++) {
        state_enter_item(&state, "part", i);
        save_part(&recording->parts[i], i > 0 ? &recording->parts[i - 1] : NULL, &state);
        state_leave(&state);
    }
    bool fits = content.size <= CONTENT_LIMIT && recording->count <= MOST_PARTS;
    if (fits) {
        packed_file_write(&recording_kind, buffer_bytes(&content), file);
    }
    buffer_free(&content);
    return fits ||
           failure_refuse(failure, FAILURE_TOO_LARGE, "recording_too_large",
                          "a recording holds at most %d MiB in %d parts", CONTENT_LIMIT >> 20, MOST_PARTS);
}

struct recording *recording_decode(struct bytes file, struct failure *failure) {
    struct buffer content = {0};
    struct recording *recording = allocate(sizeof *recording);
    bool is_good = packed_file_read(&recording_kind, file, &content, failure);
    if (is_good) {
        struct state state = state_loader(buffer_bytes(&content), failure);
        size_t count = (size_t)state_number(&state, "parts", 0, MOST_PARTS);
        size_t track_bytes = 0;
        state_require(&state, count >= 2, "parts");
        for (unsigned i = 0; i < count && !state.failed; i++) {
            struct part *part = add_part(recording);
            if (state_require(&state, state_enter_item(&state, "part", i), "part")) {
                load_part(part, i > 0 ? part - 1 : NULL, &track_bytes, &state);
            }
            state_leave(&state);
        }
        is_good = !state.failed;
    }
    buffer_free(&content);
    if (!is_good) {
        recording_destroy(recording);
        return NULL;
    }
    return recording;
}

/* Only a machine can tell the moment of a state. Returns the one at the end, or NULL. */
static struct machine *fill_history(const struct recording *recording, struct history *history,
                                    struct failure *failure) {
    for (size_t i = 0;; i++) {
        const struct part *part = &recording->parts[i];
        struct machine *machine = machine_thaw(&part->start, failure);
        if (!machine) {
            return NULL;
        }
        struct moment moment = moment_of(machine);
        if (i > 0 && (!moment_has_reached(moment, history->segments[i - 1].start) ||
                      moment.cycles[0] - history->segments[0].start.cycles[0] >
                          (uint64_t)LONGEST_SECONDS * machine->clock_hz)) {
            failure_refuse(failure, FAILURE_INVALID, "recording_time_invalid",
                           "its time runs backwards, or for more than a year");
            machine_destroy(machine);
            return NULL;
        }
        if (i + 1 == recording->count) {
            return machine;
        }
        machine_destroy(machine);
        struct frozen_machine start = copy_frozen(&part->start);
        history_add(history, &start, moment, true);
        buffer_append(&history->segments[i].happenings, part->happenings.data, part->happenings.size);
    }
}

static bool check_arrival(struct machine *replayed, struct machine *recorded, struct bytes as_stored,
                          struct failure *failure) {
    struct frozen_machine got;
    struct frozen_machine wanted;
    machine_freeze(replayed, &got);
    /* The terminal only shows what the machine has sent, and each release may understand more of that. */
    struct line_terminal *recorded_terminal = recorded->console.terminal;
    recorded->console.terminal = replayed->console.terminal ?: recorded_terminal;
    machine_freeze(recorded, &wanted);
    recorded->console.terminal = recorded_terminal;
    bool same_state = state_agrees(buffer_bytes(&got.state), buffer_bytes(&wanted.state), as_stored);
    frozen_machine_free(&got);
    frozen_machine_free(&wanted);
    if (!same_state) {
        failure_refuse(failure, FAILURE_CONFLICT, "replay_has_other_state",
                       "the replay ends at cycle %" PRIu64 " with other memory or chips than were recorded",
                       machine_now(replayed));
    } else if (!machine_has_same_media(replayed, recorded)) {
        failure_refuse(failure, FAILURE_CONFLICT, "replay_has_other_media",
                       "the replay ends at cycle %" PRIu64 " with other media than were recorded",
                       machine_now(replayed));
    } else {
        return true;
    }
    return failure_append(failure, "recording_foreign_or_damaged",
                          ": it was made by a release that emulates differently, or is damaged");
}

struct machine *recording_replay(const struct recording *recording,
                                 void (*take_output)(void *context, const struct machine *machine),
                                 void *context, struct failure *failure) {
    struct history *history = history_create(NULL, SIZE_MAX);
    struct machine *recorded = fill_history(recording, history, failure);
    struct replay replay = {0};
    if (recorded) {
        replay_start(&replay, history, (struct moment){0});
        while (!replay_advance(&replay, moment_of(recorded), NEVER, NULL)) {
            if (take_output) {
                take_output(context, replay.machine);
            }
        }
        if (replay.has_failed) {
            *failure = replay.failure;
        }
        struct bytes as_stored = buffer_bytes(&recording->parts[recording->count - 1].start.state);
        if (replay.has_failed || !check_arrival(replay.machine, recorded, as_stored, failure)) {
            replay_end(&replay);
        }
    }
    machine_destroy(recorded);
    history_destroy(history);
    return replay.machine;
}
