#include "server/host/picture_png.h"

#include <png.h>
#include <stdlib.h>

void png_encode_indexed(const struct indexed_image *image, struct buffer *png) {
    uint8_t colours[PALETTE_MAX_SIZE][3];
    for (unsigned i = 0; i < image->colour_count; i++) {
        colours[i][0] = image->rgb[i] >> 16 & 0xff;
        colours[i][1] = image->rgb[i] >> 8 & 0xff;
        colours[i][2] = image->rgb[i] & 0xff;
    }
    png_image header = {
        .version = PNG_IMAGE_VERSION,
        .width = image->width,
        .height = image->height,
        .format = PNG_FORMAT_RGB_COLORMAP,
        .colormap_entries = image->colour_count,
    };
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
    size_t start = png->size;
    if (!png_image_write_to_memory(&header, buffer_extend(png, size), &size, 0, image->pixels, 0, colours)) {
        abort(); /* Only for lack of memory. */
    }
    png->size = start + size;
}

void picture_encode_png(const struct picture *picture, struct buffer *png) {
    uint32_t rgb[PALETTE_MAX_SIZE];
    for (unsigned i = 0; i < picture->palette.size; i++) {
        rgb[i] = picture->palette.rgb[i][0];
    }
    png_encode_indexed(
        &(struct indexed_image){picture->width, picture->height, picture->pixels, rgb, picture->palette.size},
        png);
}
