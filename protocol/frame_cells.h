/* The part of a frame that draws cells. */
#pragma once
#include "protocol/frame_shapes.h"

struct frame_cells_job {
    unsigned width, height;
    struct cell_grid grid;
    const uint8_t *pixels;
    const uint8_t *shown; /* What the viewers have, or NULL for all zeros. */
    const bool *lines;    /* The lines in which the two may differ, or NULL for any. */
    const struct frame_shapes *known;
    struct frame_shapes *learning; /* The same table, or NULL if new shapes are not to be remembered. */
};

/* Appends the operations that draw every cell that differs from what is shown. */
void frame_write_cells(const struct frame_cells_job *job, struct buffer *frame);
