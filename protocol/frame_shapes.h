/* The one-colour patterns that the viewers of a frame sequence remember, mostly the letters of a font. */
#pragma once
#include "core/base/picture.h"
#include "protocol/frame_format.h"

struct frame_shape {
    uint16_t rows[PICTURE_MAX_CELL]; /* Bit 0 is the cell's leftmost pixel. */
};

struct frame_shapes { /* All zeros is an empty table. */
    unsigned count;
    unsigned next; /* The slot for the next new shape: once all are taken, the oldest. */
    /* Hash chains of slots, counted from 1. */
    uint16_t first[FRAME_SHAPE_SLOTS], following[FRAME_SHAPE_SLOTS];
    struct frame_shape slots[FRAME_SHAPE_SLOTS];
};

void frame_shapes_clear(struct frame_shapes *shapes);
int frame_shapes_find(const struct frame_shapes *shapes, const struct frame_shape *shape); /* -1 if new. */
void frame_shapes_add(struct frame_shapes *shapes, const struct frame_shape *shape);
/* The operation that gives a viewer the whole table. */
void frame_shapes_write(const struct frame_shapes *shapes, struct buffer *frame);

/* The bounding box and its bits. At least one pixel must be set. */
void frame_shape_write(const struct frame_shape *shape, struct buffer *frame);
