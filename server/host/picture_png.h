/* Pictures as PNG files. */
#pragma once
#include "core/base/picture.h"

/* The machine's own pixels, unscaled and without a border, in the first blink phase. */
void picture_encode_png(const struct picture *picture, struct buffer *png);
