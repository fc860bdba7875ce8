/* What the tube shows of GRIP-1's video RAM. Shared by the card, its picture and its screen text. */
#pragma once
#include "core/machines/ct80/grip_card.h"

enum { GRIP_WIDTH = 768, GRIP_HEIGHT = 280, GRIP_LINE_BYTES = GRIP_WIDTH / 8, GRIP_BLOCK_BYTES = 8 };

/* The text grid of our ROM: the status line, then 30 rows. */
enum { GRIP_CELL = 9, GRIP_TEXT_X = 24, GRIP_TEXT_Y = 1, GRIP_TEXT_COLUMNS = 80, GRIP_TEXT_ROWS = 31 };

struct grip_window {
    unsigned height;
    unsigned first_line, lines; /* Of those that the 6845 shows. The rest of the picture is dark. */
    unsigned row_lines, row_blocks;
    unsigned start, block_mask, page_offset;
};

struct grip_window grip_window(const struct grip *card);
/* Line `y` of the picture; bit 0 of the first byte is the leftmost pixel. */
void grip_window_line(const struct grip *card, const struct grip_window *window, unsigned y,
                      uint8_t line[GRIP_LINE_BYTES]);
/* From when on FLASH has been up so long that the picture is dark, in the card's cycles; or NEVER. */
uint64_t grip_dark_from(const struct grip *card);
