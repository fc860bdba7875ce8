/* Finds pixel lines that have moved up or down, by their hashes. A wrong find only costs bytes. */
#pragma once
#include "core/base/picture.h"

/* Text, a status line and a frame may each move by a distance of their own. */
enum { FRAME_MAX_COPIES = 4 };

struct frame_copy {
    unsigned to, from, count;
};

uint32_t frame_hash_line(const uint8_t *pixels, unsigned width);

/* Returns the number of copies, the most useful first. All read from the picture `before`. */
unsigned frame_find_copies(const uint32_t *before, const uint32_t *after, unsigned height,
                           struct frame_copy copies[FRAME_MAX_COPIES]);
void frame_apply_copies(uint8_t *pixels, unsigned width, const struct frame_copy *copies, unsigned count);
