/* What a fuzzer needs of a parser or a machine (docs/fuzzing.md). */
#pragma once
#include "core/base/memory.h"
#include "core/media/archive.h"

struct target {
    const char *name;
    void (*make_seeds)(struct archive *seeds);
    void (*run)(struct bytes input);
    unsigned test_rounds; /* Mutations in `make test`. */
};

/* Each ends with a NULL name. */
extern const struct target disk_targets[], drive_targets[], archive_targets[], tape_targets[],
    machine_targets[], saved_file_targets[], text_targets[], line_targets[], server_targets[], http_targets[],
    console_targets[], assembler_targets[], course_targets[], own_system_targets[], opening_targets[],
    room_file_targets[];

/* Ends the process if there is none of that name; after listing them all, if `name` is NULL. */
const struct target *target_find(const char *name);

void add_seed(struct archive *seeds, struct buffer *seed); /* Empties the buffer. */
void add_text_seed(struct archive *seeds, const char *text);
/* For targets that read their input as a script, in which any bytes mean something. */
struct floppy_disk;
void require_saving_loses_nothing(const struct floppy_disk *disk);
void add_random_seeds(struct archive *seeds, unsigned count, size_t size);
/* With a NUL after it and not a byte more, so that ASan sees any overrun. */
char *text_of_input(struct bytes input);

#define REQUIRE(condition) ((condition) ? (void)0 : property_broken(#condition, __FILE__, __LINE__))
__attribute__((noreturn)) void property_broken(const char *what, const char *file, int line);
