/* The operations that a frame consists of. docs/frames.md has their operands. */
#pragma once

enum frame_operation {
    FRAME_SIZE = 0x00,
    FRAME_PALETTE = 0x01,
    FRAME_BORDER = 0x02,
    FRAME_GRID = 0x03,
    FRAME_COPY = 0x04,
    FRAME_SHAPES = 0x05,
    FRAME_SKIP = 0x06,
    FRAME_COLOURS = 0x07,
    FRAME_SWAP = 0x08,
    FRAME_NEW_SHAPE = 0x09,
    FRAME_PASSING_SHAPE = 0x0A,
    FRAME_BLANK = 0x0B,
    FRAME_REPEAT = 0x0C,
    FRAME_OVERLAY = 0x0D,
    FRAME_PIXELS = 0x0E,
    FRAME_FAR_SHAPE = 0x10,  /* Plus the slot's upper two bits. */
    FRAME_SHORT_SKIP = 0x20, /* Plus the number of cells, less one. */
    FRAME_NEAR_SHAPE = 0x40, /* Plus the slot. */
};

enum {
    FRAME_SHAPE_SLOTS = 1024,
    FRAME_NEAR_SLOTS = 0x100 - FRAME_NEAR_SHAPE,
    FRAME_SHORT_SKIP_MAX = FRAME_NEAR_SHAPE - FRAME_SHORT_SKIP,
};
