/* Files inside the executable. tools/embed.sh makes the tables. */
#pragma once
#include <stddef.h>
#include <stdint.h>

struct embedded_file {
    const char *name;    /* NULL ends a table. */
    const uint8_t *data; /* A NUL follows the last byte. */
    size_t size;
};

extern const struct embedded_file firmware_files[]; /* Such as "alphatronic-pc/monitor.rom". */

const struct embedded_file *embedded_find(const struct embedded_file *table, const char *name); /* Or NULL. */
