/* Snapshots and recordings. A script changes the unpacked fields, since zlib would refuse any other change.
 */
#include <zlib.h>

#include "core/base/packed_file.h"
#include "core/debug/recording.h"
#include "core/machines/machine_disks.h"
#include "core/machines/snapshot.h"
#include "server/store/checkpoint.h"
#include "tests/fuzz/exercise.h"
#include "tests/fuzz/fields.h"
#include "tests/fuzz/target.h"
#include "tests/support/disks.h"

enum { ORIGINALS = 12, MOST_CHANGES = 3 };

struct file_kind {
    struct packed_kind envelope;
    void (*write)(struct machine *machine, struct buffer *file);
    const char *spared_field;
    struct buffer originals[ORIGINALS]; /* Unpacked. */
};

static void write_snapshot(struct machine *machine, struct buffer *file) {
    struct frozen_machine frozen;
    machine_freeze(machine, &frozen);
    snapshot_encode(&frozen, (struct bytes){0}, file);
    frozen_machine_free(&frozen);
}

static void write_recording(struct machine *machine, struct buffer *file) {
    struct history *history = history_create(machine, HISTORY_BUDGET);
    struct failure failure;
    for (enum input_kind kind = 0; kind <= INPUT_LAST_KIND; kind++) {
        machine_input(machine, &(struct machine_input){kind, 0, 1, bytes_of_text("A")}, &failure);
        exercise_run(machine, 1);
        if (kind == INPUT_KEY) {
            machine_note_new_media(machine);
        }
    }
    const struct edit edits[] = {{EDIT_REGISTER, 0, "HL", 1, {0}},
                                 {EDIT_MEMORY, 0, "", 0x4000, bytes_of_text("edit")},
                                 {EDIT_BANK, 0, "ram", 0, bytes_of_text("edit")}};
    for (size_t i = 0; i < COUNT_OF(edits) && edit_check(&edits[i], machine, &failure); i++) {
        edit_apply(&edits[i], machine);
        history_note_edit(history, &edits[i]);
    }
    struct recording *recording = recording_take(history, machine, NULL, 1);
    REQUIRE(recording_encode(recording, file, &failure));
    recording_destroy(recording);
    history_destroy(history);
}

static struct bytes original(struct file_kind *kind, uint8_t number) {
    struct buffer *content = &kind->originals[number];
    if (content->size == 0) {
        struct machine *machine =
            machine_of_script(&(struct reader){.rest = {(uint8_t[]){number, number / 6, 0}, 3}});
        for (unsigned i = 0; IS_LISTED(machine->config.type->drives, i); i++) {
            machine_insert_disk(machine, i, i == 0 ? odd_disk() : NULL);
        }
        struct buffer file = {0};
        struct failure failure;
        kind->write(machine, &file);
        REQUIRE(packed_file_read(&kind->envelope, buffer_bytes(&file), content, &failure));
        buffer_free(&file);
        machine_destroy(machine);
    }
    return buffer_bytes(content);
}

static struct buffer changed_file(struct file_kind *kind, struct reader *script) {
    struct bytes start = original(kind, reader_u8(script) % ORIGINALS);
    struct buffer content = {0}, file = {0};
    buffer_append(&content, start.data, start.size);
    for (unsigned left = 1 + reader_u8(script) % MOST_CHANGES; left > 0; left--) {
        fields_change(&content, script, kind->spared_field);
    }
    buffer_append_text(&file, kind->envelope.signature);
    buffer_append_u16(&file, kind->envelope.version);
    buffer_append_u32(&file, content.size);
    size_t head_size = file.size;
    uLongf size = compressBound(content.size);
    REQUIRE(compress2(buffer_extend(&file, size), &size, content.data, content.size, Z_NO_COMPRESSION) ==
            Z_OK);
    file.size = head_size + size;
    buffer_free(&content);
    return file;
}

static void use_machine(struct machine *machine, struct reader *script) {
    if (machine) {
        struct picture picture = {0};
        exercise_step(machine, script);
        exercise_look(machine, &picture);
        machine_destroy(exercise_save_and_load(machine, &(struct failure){0}));
        picture_free(&picture);
        machine_destroy(machine);
    }
}

static void run_snapshot(struct bytes input) {
    static struct file_kind kind = {
        .envelope = {"lab80 snapshot\x1a", "snapshot", 1, SNAPSHOT_UNPACKED_LIMIT}, .write = write_snapshot};
    struct reader script = {.rest = input};
    struct buffer file = changed_file(&kind, &script);
    struct failure failure;
    struct checkpoint *checkpoint = checkpoint_decode_snapshot(buffer_bytes(&file), SIZE_MAX, &failure);
    if (checkpoint) {
        use_machine(machine_thaw(&checkpoint->machine, &failure), &script);
        checkpoint_destroy(checkpoint);
    }
    buffer_free(&file);
}

static void run_recording(struct bytes input) {
    /* A recording may rightly last a year, so the CPUs' clocks stay as they are. */
    static struct file_kind kind = {
        .envelope = {"lab80 recording\x1a", "recording", 1, SNAPSHOT_UNPACKED_LIMIT},
        .write = write_recording,
        .spared_field = "now"};
    struct reader script = {.rest = input};
    struct buffer file = changed_file(&kind, &script);
    struct failure failure;
    struct recording *recording = recording_decode(buffer_bytes(&file), &failure);
    if (recording) {
        use_machine(recording_replay(recording, NULL, NULL, &failure), &script);
        recording_destroy(recording);
    }
    buffer_free(&file);
}

static void make_scripts(struct archive *seeds) {
    add_random_seeds(seeds, 100, 32);
}

const struct target saved_file_targets[] = {
    {"snapshot", make_scripts, run_snapshot, 500},
    {"recording", make_scripts, run_recording, 200},
    {0},
};
