/* Tape files and WAV recordings, and the segments that a snapshot may hold as its tape. */
#include <stdlib.h>

#include "core/machines/machine_tape.h"
#include "core/media/tape/cas_tapes.h"
#include "core/media/tape/kc_tapes.h"
#include "tests/fuzz/samples.h"

/* A tape may rightly give 90 minutes of sound, which would only slow the search. */
enum { LONGEST_WAV_MICROSECONDS = 1000000 };

static const struct tape_family *const families[] = {&kc_tapes, &cas_tapes};

static void use_tape(const struct tape_family *family, struct bytes tape) {
    struct tape_listing *listing = tape_list(family, tape);
    for (size_t i = 0; i < listing->count; i++) {
        REQUIRE(listing->programs[i].offset < tape.size);
        REQUIRE(utf8_is_valid(bytes_of_text(listing->programs[i].name)));
    }
    free(listing);
    struct buffer file = {0};
    struct failure failure;
    tape_write(family, tape, family->extensions[0], &file, &failure);
    if (tape_microseconds(tape, tape.size) <= LONGEST_WAV_MICROSECONDS) {
        tape_write(family, tape, "wav", &file, &failure);
    }
    buffer_free(&file);
}

static void run_file(struct bytes input) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        struct failure failure;
        struct blob *tape = tape_read(families[i], input, "name.sss", &failure);
        if (tape) {
            use_tape(families[i], tape->bytes);
        }
        blob_release(tape);
    }
}

static void make_file_seeds(struct archive *seeds) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        struct buffer file = {0};
        struct failure failure;
        sample_tape_file(families[i], &file);
        add_seed(seeds, &file);
        struct blob *tape = sample_tape(families[i]);
        REQUIRE(tape_write(families[i], tape->bytes, families[i]->extensions[0], &file, &failure));
        add_seed(seeds, &file);
        blob_release(tape);
    }
    add_text_seed(seeds, "\xd3\xd3\xd3PROGRAM \x08\x01\x09\x04\x0a\x01\x80");
}

/* The samples' sound with short leaders. */
static void make_wav_seeds(struct archive *seeds) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        struct blob *tape = sample_tape(families[i]);
        struct buffer brief = {0}, file = {0};
        for (struct tape_segment segment = {0}; tape_next(tape->bytes, &segment);) {
            tape_append(&brief, segment.kind, MIN(segment.lead, 60), segment.data);
        }
        struct failure failure;
        REQUIRE(tape_write(families[i], buffer_bytes(&brief), "wav", &file, &failure));
        archive_add(seeds, "", (struct bytes){file.data, MIN(file.size, 600)});
        add_seed(seeds, &file);
        buffer_free(&brief);
        blob_release(tape);
    }
}

static void plan_start(const struct machine_type *type, struct bytes tape) {
    struct machine_config config;
    struct failure failure;
    struct tape_start start = {0};
    REQUIRE(machine_config_init(&config, type->name, &failure));
    machine_plan_tape_start(&config, tape, TAPE_FIRST_PROGRAM, &start, &failure);
    buffer_free(&start.text);
    machine_config_free(&config);
}

static void run_segments(struct bytes input) {
    for (size_t i = 0; machine_types[i]; i++) {
        if (machine_types[i]->recorder) {
            use_tape(machine_types[i]->recorder->tapes, input);
            plan_start(machine_types[i], input);
        }
    }
}

static void make_segment_seeds(struct archive *seeds) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        struct blob *tape = sample_tape(families[i]);
        archive_add(seeds, "", tape->bytes);
        blob_release(tape);
    }
    struct buffer edges = {0};
    tape_append(&edges, TAPE_PULSES, 0, bytes_of_text("\xa0\1\xa0\1\x40\3\x40\3"));
    tape_append(&edges, TAPE_DROPOUT, 0, (struct bytes){0});
    add_seed(seeds, &edges);
}

const struct target tape_targets[] = {
    {"tape-file", make_file_seeds, run_file, 10000},
    {"wav", make_wav_seeds, run_file, 500},
    {"tape-segments", make_segment_seeds, run_segments, 5000},
    {0},
};
