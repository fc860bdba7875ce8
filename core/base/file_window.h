/* A file that may be too large for memory, seen a small part at a time. */
#pragma once
#include "core/base/buffer.h"

enum { FILE_WINDOW_SIZE = 64 * 1024 };

struct file_window {
    size_t size; /* Of the file. */
    /* Gives the bytes from `offset` on: at least FILE_WINDOW_SIZE, or all that are left. They are good until
     * the next call. */
    struct bytes (*look)(const struct file_window *window, size_t offset);
    const void *file;
};

struct file_window file_window_on(struct bytes file);
