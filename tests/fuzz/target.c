#include "tests/fuzz/target.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/disks.h"

const struct target *target_find(const char *name) {
    const struct target *const groups[] = {
        machine_targets, saved_file_targets, disk_targets,    drive_targets,
        archive_targets, tape_targets,       text_targets,    line_targets,
        server_targets,  http_targets,       console_targets, assembler_targets,
        course_targets,  own_system_targets, opening_targets, room_file_targets};
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        for (const struct target *target = groups[i]; target->name; target++) {
            if (!name) {
                puts(target->name);
            } else if (strcmp(target->name, name) == 0) {
                return target;
            }
        }
    }
    if (name) {
        fprintf(stderr, "there is no target '%s'\n", name);
    }
    exit(name ? EXIT_FAILURE : EXIT_SUCCESS);
}

void add_seed(struct archive *seeds, struct buffer *seed) {
    archive_add(seeds, "", buffer_bytes(seed));
    buffer_free(seed);
}

void add_text_seed(struct archive *seeds, const char *text) {
    archive_add(seeds, "", bytes_of_text(text));
}

void add_random_seeds(struct archive *seeds, unsigned count, size_t size) {
    for (unsigned i = 0; i < count; i++) {
        struct buffer seed = {0};
        append_random(&seed, size, i * UINT32_C(2654435761));
        add_seed(seeds, &seed);
    }
}

char *text_of_input(struct bytes input) {
    return input.size ? strndup((const char *)input.data, input.size) : duplicate_text("");
}

void property_broken(const char *what, const char *file, int line) {
    fprintf(stderr, "%s:%d: this does not hold: %s\n", file, line, what);
    abort();
}
