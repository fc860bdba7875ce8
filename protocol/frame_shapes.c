#include "protocol/frame_shapes.h"

#include <string.h>

#include "core/base/memory.h"

static unsigned bucket_of(const struct frame_shape *shape) {
    uint64_t words[sizeof *shape / sizeof(uint64_t)];
    memcpy(words, shape, sizeof words);
    uint64_t hash = 0;
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        hash = (hash ^ words[i] ^ (hash >> 29)) * 0x9E3779B97F4A7C15U;
    }
    return (unsigned)(hash >> 48) % FRAME_SHAPE_SLOTS;
}

void frame_shapes_clear(struct frame_shapes *shapes) {
    shapes->count = 0;
    shapes->next = 0;
    memset(shapes->first, 0, sizeof shapes->first);
}

int frame_shapes_find(const struct frame_shapes *shapes, const struct frame_shape *shape) {
    for (unsigned link = shapes->first[bucket_of(shape)]; link; link = shapes->following[link - 1]) {
        if (memcmp(&shapes->slots[link - 1], shape, sizeof *shape) == 0) {
            return (int)link - 1;
        }
    }
    return -1;
}

static void forget(struct frame_shapes *shapes, unsigned slot) {
    uint16_t *link = &shapes->first[bucket_of(&shapes->slots[slot])];
    while (*link != slot + 1) {
        link = &shapes->following[*link - 1];
    }
    *link = shapes->following[slot];
}

void frame_shapes_add(struct frame_shapes *shapes, const struct frame_shape *shape) {
    unsigned slot = shapes->next;
    if (shapes->count == FRAME_SHAPE_SLOTS) {
        forget(shapes, slot);
    } else {
        shapes->count++;
    }
    uint16_t *first = &shapes->first[bucket_of(shape)];
    shapes->slots[slot] = *shape;
    shapes->following[slot] = *first;
    *first = (uint16_t)(slot + 1);
    shapes->next = (slot + 1) % FRAME_SHAPE_SLOTS;
}

void frame_shapes_write(const struct frame_shapes *shapes, struct buffer *frame) {
    buffer_append_u8(frame, FRAME_SHAPES);
    buffer_append_varint(frame, shapes->count);
    buffer_append_varint(frame, shapes->next);
    for (unsigned slot = 0; slot < shapes->count; slot++) {
        frame_shape_write(&shapes->slots[slot], frame);
    }
}

void frame_shape_write(const struct frame_shape *shape, struct buffer *frame) {
    unsigned columns = 0;
    unsigned rows = 0;
    for (unsigned y = 0; y < PICTURE_MAX_CELL; y++) {
        columns |= shape->rows[y];
        rows |= (unsigned)(shape->rows[y] != 0) << y;
    }
    unsigned left = (unsigned)__builtin_ctz(columns);
    unsigned top = (unsigned)__builtin_ctz(rows);
    unsigned width = 32 - (unsigned)__builtin_clz(columns) - left;
    unsigned height = 32 - (unsigned)__builtin_clz(rows) - top;

    uint8_t *output = buffer_extend(frame, 2 + (width * height + 7) / 8);
    *output++ = (uint8_t)(left << 4 | top);
    *output++ = (uint8_t)((width - 1) << 4 | (height - 1));
    uint32_t bits = 0;
    unsigned bit_count = 0;
    for (unsigned y = top; y < top + height; y++) {
        bits |= (uint32_t)(shape->rows[y] >> left) << bit_count;
        for (bit_count += width; bit_count >= 8; bit_count -= 8) {
            *output++ = (uint8_t)bits;
            bits >>= 8;
        }
    }
    if (bit_count > 0) {
        *output = (uint8_t)bits;
    }
}
