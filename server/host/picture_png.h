/* Pictures as PNG files. */
#pragma once
#include "core/base/picture.h"

/* The machine's own pixels, unscaled and without a border, in the first blink phase. */
void picture_encode_png(const struct picture *picture, struct buffer *png);

struct indexed_image {
    unsigned width, height;
    const uint8_t *pixels;
    const uint32_t *rgb;
    unsigned colour_count; /* 1 to PALETTE_MAX_SIZE. */
};

void png_encode_indexed(const struct indexed_image *image, struct buffer *png);
