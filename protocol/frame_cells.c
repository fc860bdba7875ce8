#include "protocol/frame_cells.h"

#include <string.h>

#include "core/base/memory.h"

/* Enough for a blinking cursor over a character. Cells with more colours go as plain pixels. */
enum { MAX_LAYERS = 4 };

/* The part of a cell that lies inside the picture. */
struct window {
    const uint8_t *pixels;
    unsigned left, top, right, bottom; /* Within the cell. */
};

/* A cell as one shape for each colour. The first is the paper. */
struct layers {
    unsigned count;
    uint8_t colours[MAX_LAYERS];
    struct frame_shape shapes[MAX_LAYERS];
};

struct writer {
    const struct frame_cells_job *job;
    struct buffer *frame;
    unsigned position; /* The cell that the viewer draws next. */
    uint8_t ink, paper;
    struct layers last; /* Has no layers if the viewer cannot repeat it. */
    unsigned repeats;   /* Not written yet. */
};

static void move_paper_first(struct layers *layers, const unsigned *areas) {
    unsigned paper = 0;
    for (unsigned i = 1; i < layers->count; i++) {
        if (areas[i] > areas[paper]) {
            paper = i;
        }
    }
    uint8_t colour = layers->colours[paper];
    layers->colours[paper] = layers->colours[0];
    layers->shapes[paper] = layers->shapes[0];
    layers->colours[0] = colour;
}

static bool split_into_layers(struct window window, size_t stride, struct layers *layers) {
    *layers = (struct layers){.count = 1, .colours = {window.pixels[0]}};
    unsigned areas[MAX_LAYERS] = {0};
    const uint8_t *line = window.pixels;
    for (unsigned y = window.top; y < window.bottom; y++, line += stride) {
        for (unsigned x = window.left; x < window.right; x++) {
            uint8_t colour = line[x - window.left];
            unsigned layer = 0;
            while (layer < layers->count && layers->colours[layer] != colour) {
                layer++;
            }
            if (layer == MAX_LAYERS) {
                return false;
            }
            if (layer == layers->count) {
                layers->colours[layers->count++] = colour;
            }
            layers->shapes[layer].rows[y] |= (uint16_t)(1U << x);
            areas[layer]++;
        }
    }
    move_paper_first(layers, areas);
    return true;
}

static void write_repeats(struct writer *writer) {
    if (writer->repeats > 0) {
        buffer_append_u8(writer->frame, FRAME_REPEAT);
        buffer_append_varint(writer->frame, writer->repeats);
        writer->repeats = 0;
    }
}

static void skip_to(struct writer *writer, unsigned position) {
    unsigned distance = position - writer->position;
    if (distance == 0) {
        return;
    }
    write_repeats(writer);
    if (distance <= FRAME_SHORT_SKIP_MAX) {
        buffer_append_u8(writer->frame, (uint8_t)(FRAME_SHORT_SKIP + distance - 1));
    } else {
        buffer_append_u8(writer->frame, FRAME_SKIP);
        buffer_append_varint(writer->frame, distance);
    }
    writer->last.count = 0;
}

static void choose_colours(struct writer *writer, uint8_t ink, uint8_t paper) {
    if (ink == writer->ink && paper == writer->paper) {
        return;
    }
    if (ink == writer->paper && paper == writer->ink) {
        buffer_append_u8(writer->frame, FRAME_SWAP);
    } else {
        buffer_append(writer->frame, (uint8_t[]){FRAME_COLOURS, ink, paper}, 3);
    }
    writer->ink = ink;
    writer->paper = paper;
}

static void write_shape(struct writer *writer, const struct frame_shape *shape) {
    int slot = frame_shapes_find(writer->job->known, shape);
    if (slot >= FRAME_NEAR_SLOTS) {
        buffer_append(writer->frame, (uint8_t[]){(uint8_t)(FRAME_FAR_SHAPE + (slot >> 8)), (uint8_t)slot}, 2);
    } else if (slot >= 0) {
        buffer_append_u8(writer->frame, (uint8_t)(FRAME_NEAR_SHAPE + slot));
    } else {
        buffer_append_u8(writer->frame, writer->job->learning ? FRAME_NEW_SHAPE : FRAME_PASSING_SHAPE);
        frame_shape_write(shape, writer->frame);
        if (writer->job->learning) {
            frame_shapes_add(writer->job->learning, shape);
        }
    }
}

static void write_layers(struct writer *writer, const struct layers *layers) {
    uint8_t paper = layers->colours[0];
    if (layers->count == 1) {
        choose_colours(writer, paper == writer->ink ? writer->paper : writer->ink, paper);
        buffer_append_u8(writer->frame, FRAME_BLANK);
        return;
    }
    choose_colours(writer, layers->colours[1], paper);
    write_shape(writer, &layers->shapes[1]);
    for (unsigned i = 2; i < layers->count; i++) {
        buffer_append(writer->frame, (uint8_t[]){FRAME_OVERLAY, layers->colours[i]}, 2);
        write_shape(writer, &layers->shapes[i]);
    }
}

static bool repeats_last(const struct layers *last, const struct layers *layers) {
    return layers->count == last->count && layers->count <= 2 &&
           memcmp(layers->colours, last->colours, layers->count) == 0 &&
           (layers->count == 1 || memcmp(&layers->shapes[1], &last->shapes[1], sizeof last->shapes[1]) == 0);
}

static void write_cell(struct writer *writer, unsigned position, struct window window) {
    skip_to(writer, position);
    writer->position = position + 1;

    size_t stride = writer->job->width;
    struct layers layers;
    if (!split_into_layers(window, stride, &layers)) {
        write_repeats(writer);
        buffer_append_u8(writer->frame, FRAME_PIXELS);
        for (unsigned y = 0; y < window.bottom - window.top; y++) {
            buffer_append(writer->frame, window.pixels + y * stride, window.right - window.left);
        }
        writer->last.count = 0;
    } else if (repeats_last(&writer->last, &layers)) {
        writer->repeats++;
    } else {
        write_repeats(writer);
        write_layers(writer, &layers);
        writer->last = layers;
    }
}

/* Sets the bits of `differences` in which a line of these differs from what is shown. */
static bool compare_lines(const struct frame_cells_job *job, unsigned top, unsigned bottom,
                          uint8_t differences[PICTURE_MAX_WIDTH]) {
    static const uint8_t zeros[PICTURE_MAX_WIDTH];
    size_t width = job->width;
    bool any = false;
    for (unsigned y = top; y < bottom; y++) {
        const uint8_t *line = job->pixels + y * width;
        const uint8_t *shown = job->shown ? job->shown + y * width : zeros;
        if ((job->lines && !job->lines[y]) || memcmp(line, shown, width) == 0) {
            continue;
        }
        if (!any) {
            memset(differences, 0, width);
            any = true;
        }
        size_t x = 0;
        for (; x + sizeof(uint64_t) <= width; x += sizeof(uint64_t)) {
            uint64_t words[3];
            memcpy(&words[0], differences + x, sizeof *words);
            memcpy(&words[1], line + x, sizeof *words);
            memcpy(&words[2], shown + x, sizeof *words);
            words[0] |= words[1] ^ words[2];
            memcpy(differences + x, &words[0], sizeof *words);
        }
        for (; x < width; x++) {
            differences[x] |= line[x] ^ shown[x];
        }
    }
    return any;
}

static bool any_set(const uint8_t *bytes, unsigned count) {
    uint8_t bits = 0;
    for (unsigned i = 0; i < count; i++) {
        bits |= bytes[i];
    }
    return bits != 0;
}

void frame_write_cells(const struct frame_cells_job *job, struct buffer *frame) {
    struct writer writer = {.job = job, .frame = frame, .ink = 1};
    struct cell_grid grid = job->grid;
    int first_left = grid.x ? grid.x - grid.width : 0;
    int first_top = grid.y ? grid.y - grid.height : 0;
    int columns = ((int)job->width - first_left + grid.width - 1) / grid.width;

    for (int row = 0, top = first_top; top < (int)job->height; row++, top += grid.height) {
        int y = MAX(top, 0);
        int bottom = MIN(top + grid.height, (int)job->height);
        uint8_t differences[PICTURE_MAX_WIDTH];
        if (!compare_lines(job, (unsigned)y, (unsigned)bottom, differences)) {
            continue;
        }
        for (int column = 0, left = first_left; column < columns; column++, left += grid.width) {
            int x = MAX(left, 0);
            int right = MIN(left + grid.width, (int)job->width);
            if (any_set(differences + x, (unsigned)(right - x))) {
                struct window window = {.pixels = job->pixels + (size_t)y * job->width + x,
                                        .left = (unsigned)(x - left),
                                        .top = (unsigned)(y - top),
                                        .right = (unsigned)(right - left),
                                        .bottom = (unsigned)(bottom - top)};
                write_cell(&writer, (unsigned)(row * columns + column), window);
            }
        }
    }
    write_repeats(&writer);
}
