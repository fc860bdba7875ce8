#include "protocol/frame_encoder.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "protocol/frame_cells.h"
#include "protocol/frame_scroll.h"

/* What every viewer knows after the latest frame. */
struct frame_encoder {
    unsigned width, height;
    uint8_t *pixels;
    uint8_t border;
    struct cell_grid grid;
    uint32_t line_hashes[PICTURE_MAX_HEIGHT];
    struct palette palette;
    struct frame_shapes shapes;
};

struct frame_encoder *frame_encoder_create(void) {
    return allocate(sizeof(struct frame_encoder));
}

void frame_encoder_destroy(struct frame_encoder *encoder) {
    if (encoder) {
        free(encoder->pixels);
        free(encoder);
    }
}

static void write_size(const struct frame_encoder *encoder, struct buffer *frame) {
    buffer_append_u8(frame, FRAME_SIZE);
    buffer_append_varint(frame, encoder->width);
    buffer_append_varint(frame, encoder->height);
}

static void write_palette(const struct palette *palette, struct buffer *frame) {
    buffer_append_u8(frame, FRAME_PALETTE);
    buffer_append_varint(frame, palette->size);
    buffer_append_varint(frame, palette->phase_ms);
    for (unsigned i = 0; i < palette->size; i++) {
        const uint32_t *rgb = palette->rgb[i];
        bool blinks = palette->phase_ms && memcmp(rgb, rgb + 1, (BLINK_PHASES - 1) * sizeof *rgb) != 0;
        unsigned phases = blinks ? BLINK_PHASES : 1;
        buffer_append_u8(frame, (uint8_t)phases);
        for (unsigned phase = 0; phase < phases; phase++) {
            uint32_t colour = rgb[phase];
            buffer_append(frame,
                          (uint8_t[]){(uint8_t)(colour >> 16), (uint8_t)(colour >> 8), (uint8_t)colour}, 3);
        }
    }
}

static void write_border(uint8_t border, struct buffer *frame) {
    buffer_append(frame, (uint8_t[]){FRAME_BORDER, border}, 2);
}

static void write_grid(struct cell_grid grid, struct buffer *frame) {
    buffer_append_u8(frame, FRAME_GRID);
    buffer_append_u8(frame, (uint8_t)((grid.width - 1) << 4 | (grid.height - 1)));
    buffer_append_u8(frame, (uint8_t)(grid.x << 4 | grid.y));
}

/* A guest programs the size of its cells, so any may turn up. */
static struct cell_grid usable_grid(struct cell_grid grid) {
    uint8_t width = grid.width >= 1 && grid.width <= PICTURE_MAX_CELL ? grid.width : 8;
    uint8_t height = grid.height >= 1 && grid.height <= PICTURE_MAX_CELL ? grid.height : 8;
    return (struct cell_grid){.width = width, .height = height, .x = grid.x % width, .y = grid.y % height};
}

static void start_over(struct frame_encoder *encoder, struct picture *picture, struct buffer *frame) {
    free(encoder->pixels);
    encoder->width = picture->width;
    encoder->height = picture->height;
    encoder->pixels = allocate((size_t)picture->width * picture->height);
    memset(encoder->line_hashes, 0, sizeof encoder->line_hashes);
    memset(picture->changed_lines, true, picture->height);
    frame_shapes_clear(&encoder->shapes);
    write_size(encoder, frame);
}

static void encode_looks(struct frame_encoder *encoder, const struct picture *picture, bool all,
                         struct buffer *frame) {
    const struct palette *palette = &picture->palette;
    if (all || palette->size != encoder->palette.size || palette->phase_ms != encoder->palette.phase_ms ||
        memcmp(palette->rgb, encoder->palette.rgb, palette->size * sizeof *palette->rgb) != 0) {
        encoder->palette = *palette;
        write_palette(palette, frame);
    }
    if (all || picture->border != encoder->border) {
        encoder->border = picture->border;
        write_border(encoder->border, frame);
    }
}

/* Moves the lines that have scrolled, and marks them to be compared again. */
static void encode_copies(struct frame_encoder *encoder, struct picture *picture, const uint32_t *hashes,
                          struct buffer *frame) {
    struct frame_copy copies[FRAME_MAX_COPIES];
    unsigned count = frame_find_copies(encoder->line_hashes, hashes, encoder->height, copies);
    frame_apply_copies(encoder->pixels, encoder->width, copies, count);
    for (unsigned i = 0; i < count; i++) {
        buffer_append_u8(frame, FRAME_COPY);
        buffer_append_varint(frame, copies[i].to);
        buffer_append_varint(frame, copies[i].from);
        buffer_append_varint(frame, copies[i].count);
        memset(picture->changed_lines + copies[i].to, true, copies[i].count);
    }
}

/* Unmarks lines that were drawn as they had been, and hashes the others. Returns their number. */
static unsigned hash_changed_lines(const struct frame_encoder *encoder, struct picture *picture,
                                   uint32_t *hashes) {
    size_t width = encoder->width;
    unsigned changed = 0;
    for (unsigned y = 0; y < encoder->height; y++) {
        const uint8_t *line = picture->pixels + y * width;
        bool differs = picture->changed_lines[y] && memcmp(line, encoder->pixels + y * width, width) != 0;
        picture->changed_lines[y] = differs;
        hashes[y] = differs ? frame_hash_line(line, encoder->width) : encoder->line_hashes[y];
        changed += differs;
    }
    return changed;
}

static struct frame_cells_job job_for(const struct frame_encoder *encoder, const uint8_t *pixels) {
    return (struct frame_cells_job){.width = encoder->width,
                                    .height = encoder->height,
                                    .grid = encoder->grid,
                                    .pixels = pixels,
                                    .known = &encoder->shapes};
}

static void encode_pixels(struct frame_encoder *encoder, struct picture *picture, bool is_new,
                          struct buffer *frame) {
    uint32_t hashes[PICTURE_MAX_HEIGHT];
    unsigned changed = hash_changed_lines(encoder, picture, hashes);
    if (changed == 0 && !is_new) {
        return;
    }
    struct cell_grid grid = usable_grid(picture->grid);
    if (is_new || memcmp(&grid, &encoder->grid, sizeof grid) != 0) {
        encoder->grid = grid;
        write_grid(grid, frame);
    }
    if (!is_new && changed > grid.height) {
        encode_copies(encoder, picture, hashes, frame);
    }

    struct frame_cells_job job = job_for(encoder, picture->pixels);
    job.shown = encoder->pixels;
    job.lines = picture->changed_lines;
    job.learning = &encoder->shapes;
    frame_write_cells(&job, frame);

    size_t width = encoder->width;
    for (unsigned y = 0; y < encoder->height; y++) {
        if (picture->changed_lines[y]) {
            memcpy(encoder->pixels + y * width, picture->pixels + y * width, width);
            encoder->line_hashes[y] = hashes[y];
            picture->changed_lines[y] = false;
        }
    }
}

bool frame_encode(struct frame_encoder *encoder, struct picture *picture, struct buffer *frame) {
    if (picture->width == 0 || picture->height == 0) {
        return false;
    }
    size_t start = frame->size;
    bool is_new = picture->width != encoder->width || picture->height != encoder->height;
    if (is_new) {
        start_over(encoder, picture, frame);
    }
    encode_looks(encoder, picture, is_new, frame);
    encode_pixels(encoder, picture, is_new, frame);
    return frame->size > start;
}

void frame_encode_catch_up(const struct frame_encoder *encoder, struct buffer *frame) {
    if (!encoder->pixels) {
        return;
    }
    write_size(encoder, frame);
    write_palette(&encoder->palette, frame);
    write_border(encoder->border, frame);
    write_grid(encoder->grid, frame);
    frame_shapes_write(&encoder->shapes, frame);
    struct frame_cells_job job = job_for(encoder, encoder->pixels);
    frame_write_cells(&job, frame);
}
