/* Reads pictures on standard input, as frames.test.js writes them. For each it writes the sequence's frame
 * and a catch-up frame, each after its length. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "protocol/frame_encoder.h"

static bool get(void *data, size_t size) {
    return fread(data, 1, size, stdin) == size;
}

static bool read_picture(struct picture *picture) {
    struct palette *palette = &picture->palette;
    uint16_t header[5];
    if (!get(header, sizeof header)) {
        return false;
    }
    picture->width = header[0];
    picture->height = header[1];
    picture->border = (uint8_t)header[2];
    palette->size = header[3];
    palette->phase_ms = header[4];
    size_t size = (size_t)picture->width * picture->height;
    picture->pixels = reallocate(picture->pixels, size);
    return get(&picture->grid, sizeof picture->grid) &&
           get(palette->rgb, palette->size * sizeof *palette->rgb) &&
           get(picture->changed_lines, picture->height) && get(picture->pixels, size);
}

static void put_frame(struct buffer *output, struct buffer *frame) {
    buffer_append_u32(output, (uint32_t)frame->size);
    buffer_append(output, frame->data, frame->size);
    buffer_free(frame);
}

int main(void) {
    struct frame_encoder *encoder = frame_encoder_create();
    struct picture picture = {0};
    struct buffer output = {0};
    bool ok = true;
    while (read_picture(&picture)) {
        struct buffer frame = {0};
        bool changed = frame_encode(encoder, &picture, &frame);
        ok = ok && changed == (frame.size > 0) && !memchr(picture.changed_lines, true, picture.height);
        put_frame(&output, &frame);
        frame_encode_catch_up(encoder, &frame);
        put_frame(&output, &frame);
    }
    ok = ok && fwrite(output.data, 1, output.size, stdout) == output.size;
    buffer_free(&output);
    free(picture.pixels);
    frame_encoder_destroy(encoder);
    return ok ? 0 : 1;
}
