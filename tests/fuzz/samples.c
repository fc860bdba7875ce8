#include "tests/fuzz/samples.h"

#include "core/media/tape/cas_tapes.h"
#include "core/media/tape/kc_tapes.h"
#include "tests/support/disks.h"

const struct machine_type *sample_machine_type(unsigned number) {
    size_t count = 1;
    while (machine_types[count]) {
        count++;
    }
    return machine_types[number % count];
}

void sample_tape_file(const struct tape_family *family, struct buffer *file) {
    if (family == &cas_tapes) {
        buffer_fill(file, KC_BASIC_PROGRAM, 10);
        buffer_append_text(file, "SAMPLE\x09\x60\x0a\x01\x91");
        buffer_fill(file, 0, 10);
        return;
    }
    buffer_append_text(file, "SAMPLE  COM");
    buffer_fill(file, 0, KC_HEADER_LOAD - file->size);
    buffer_append_u16(file, 0x300);
    buffer_append_u16(file, 0x37f);
    buffer_append_u16(file, 0x300);
    buffer_fill(file, 0, KC_DATA_SIZE - file->size);
    append_random(file, KC_DATA_SIZE, 1);
}

struct blob *sample_tape(const struct tape_family *family) {
    struct buffer file = {0};
    struct failure failure;
    sample_tape_file(family, &file);
    struct blob *tape = tape_read(family, buffer_bytes(&file), "sample", &failure);
    REQUIRE(tape);
    buffer_free(&file);
    return tape;
}
