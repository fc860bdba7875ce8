#include "core/machines/ct80/grip_video.h"

#include <string.h>

#include "core/base/memory.h"

enum {
    LINES_FROM_VSYNC_TO_PICTURE = 24,
    INTERLACED_SYNC_AND_VIDEO = 3,
    BRIEF_FLASH_US = 500000,
    PHOSPHOR_DARK = 0x000000,
    PHOSPHOR_LIT = 0x5cff7a,
};

struct shadow {
    struct grip_window window;
    uint8_t video[GRIP_PAGE_SIZE];
    uint8_t lines[][GRIP_LINE_BYTES];
};

/* The tube starts its picture a fixed time after VSYNC. Where the 6845 shows more than fits, a shorter
 * vertical adjust therefore moves the picture up, which is how our ROM scrolls by single lines. */
static unsigned lines_above_picture(const struct mc6845 *crtc, struct mc6845_geometry raster,
                                    unsigned spare) {
    int lead = (int)raster.frame_lines - (int)(crtc->registers[MC6845_VSYNC_POSITION] * raster.row_lines);
    return MIN((unsigned)MAX(LINES_FROM_VSYNC_TO_PICTURE - lead, 0), spare);
}

struct grip_window grip_window(const struct grip *card) {
    struct mc6845_geometry raster = mc6845_geometry(&card->crtc);
    unsigned lines = raster.rows * raster.row_lines;
    unsigned blocks = (card->shows_both_pages ? 2 : 1) * GRIP_PAGE_SIZE / GRIP_BLOCK_BYTES;
    struct grip_window window = {
        .height = GRIP_HEIGHT,
        .row_lines = MAX(raster.row_lines, 1),
        .row_blocks = raster.columns,
        .start = mc6845_start_address(&card->crtc),
        .block_mask = blocks - 1,
        .page_offset = card->shows_page_1 && !card->shows_both_pages ? GRIP_PAGE_SIZE : 0,
    };
    if ((card->crtc.registers[MC6845_INTERLACE] & 3) == INTERLACED_SYNC_AND_VIDEO && card->shows_both_pages) {
        /* R6 counts the rows of one field. */
        window.height *= 2;
        window.row_lines = GRIP_BLOCK_BYTES;
        lines = MIN(2 * raster.rows * GRIP_BLOCK_BYTES, window.height);
    }
    window.lines = MIN(lines, window.height);
    window.first_line = lines_above_picture(&card->crtc, raster, lines - window.lines);
    return window;
}

void grip_window_line(const struct grip *card, const struct grip_window *window, unsigned y,
                      uint8_t line[GRIP_LINE_BYTES]) {
    unsigned count = y < window->lines ? MIN(window->row_blocks, GRIP_LINE_BYTES) : 0;
    unsigned raster_line = y + window->first_line;
    unsigned block = window->start + raster_line / window->row_lines * window->row_blocks;
    const uint8_t *source =
        card->video + window->page_offset + raster_line % window->row_lines % GRIP_BLOCK_BYTES;
    size_t mask = window->block_mask;
    for (size_t column = 0; column < count; column++) {
        line[column] = source[((block + column) & mask) * GRIP_BLOCK_BYTES];
    }
    memset(line + count, 0, GRIP_LINE_BYTES - count);
}

uint64_t grip_dark_from(const struct grip *card) {
    return card->flags & GRIP_FLASH ? card->flash_since + (uint64_t)BRIEF_FLASH_US * card->mhz : NEVER;
}

static void set_up_picture(struct picture *picture) {
    picture->palette.size = 2;
    for (unsigned phase = 0; phase < BLINK_PHASES; phase++) {
        picture->palette.rgb[0][phase] = PHOSPHOR_DARK;
        picture->palette.rgb[1][phase] = PHOSPHOR_LIT;
    }
    picture->grid = (struct cell_grid){GRIP_CELL, GRIP_CELL, GRIP_TEXT_X % GRIP_CELL, GRIP_TEXT_Y};
    picture_mark_lines(picture, 0, picture->height);
}

static void draw_line(struct picture *picture, unsigned y, const uint8_t *line, uint8_t *shown) {
    if (memcmp(line, shown, GRIP_LINE_BYTES) == 0) {
        return;
    }
    uint8_t *pixels = picture->pixels + (size_t)y * GRIP_WIDTH;
    for (size_t column = 0; column < GRIP_LINE_BYTES; column++) {
        if (line[column] != shown[column]) {
            for (unsigned bit = 0; bit < 8; bit++) {
                pixels[column * 8 + bit] = line[column] >> bit & 1;
            }
        }
    }
    memcpy(shown, line, GRIP_LINE_BYTES);
    picture_mark_lines(picture, y, 1);
}

/* Only for a window on one page that is the same as in the shadow. */
static bool row_has_changed(const struct grip *card, const struct shadow *shadow, unsigned row) {
    const struct grip_window *window = &shadow->window;
    const uint8_t *page = card->video + window->page_offset;
    size_t first =
        (size_t)((window->start + row * window->row_blocks) & window->block_mask) * GRIP_BLOCK_BYTES;
    size_t size = (size_t)GRIP_LINE_BYTES * GRIP_BLOCK_BYTES;
    size_t before_wrap = MIN(size, GRIP_PAGE_SIZE - first);
    return memcmp(page + first, shadow->video + first, before_wrap) != 0 ||
           memcmp(page, shadow->video, size - before_wrap) != 0;
}

/* Brief blanking is left out, as if the phosphor glowed on. So is a scroll that is still being done. */
void grip_draw(const struct grip *card, struct picture *picture) {
    struct grip_window window = grip_window(card);
    bool is_dark = card->z80.cpu.now >= grip_dark_from(card);
    size_t shadow_size = sizeof(struct shadow) + (size_t)window.height * GRIP_LINE_BYTES;
    if (picture_prepare(picture, GRIP_WIDTH, window.height, shadow_size)) {
        set_up_picture(picture);
    } else if (!is_dark && card->flags & GRIP_FLASH && card->moved_in_the_dark) {
        return;
    }
    if (is_dark) {
        window.lines = 0;
    }
    struct shadow *shadow = (struct shadow *)(void *)picture->shadow;
    bool redraws_all = card->shows_both_pages || memcmp(&window, &shadow->window, sizeof window) != 0;
    bool has_changed = true;
    for (unsigned y = 0; y < window.height; y++) {
        unsigned raster_line = y + window.first_line;
        if (!redraws_all && (y == 0 || raster_line % window.row_lines == 0)) {
            has_changed = row_has_changed(card, shadow, raster_line / window.row_lines);
        }
        if (has_changed) {
            uint8_t line[GRIP_LINE_BYTES];
            grip_window_line(card, &window, y, line);
            draw_line(picture, y, line, shadow->lines[y]);
        }
    }
    shadow->window = window;
    memcpy(shadow->video, card->video + window.page_offset, GRIP_PAGE_SIZE);
}
