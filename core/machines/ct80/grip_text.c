/* The card has only a bitmap, so its screen text is whatever looks like a glyph of our ROM. */
#include <string.h>

#include "core/base/embedded.h"
#include "core/base/memory.h"
#include "core/machines/ct80/grip_video.h"

enum { GLYPHS = 256, LINE_PIECES_END = 0x10, SMALL_GLYPHS = 95, SMALL_HEIGHT = 5, SUBSCRIPT_LINE = 3 };
enum { TABLE_BITS = 12, TABLE_SIZE = 1 << TABLE_BITS };

/* A shape is the top 8 lines of a cell, one in each byte from the lowest. The ninth line and column are
 * left out: they hold the underline, and the ends of line pieces. */
#define EACH_LINE(bits) (UINT64_C(0x0101010101010101) * (bits))

struct glyph_table {
    uint64_t shapes[TABLE_SIZE]; /* 0 in a free slot. */
    uint16_t characters[TABLE_SIZE];
};

static uint16_t character_of_glyph(unsigned glyph) {
    static const uint16_t symbols[] = u"▒╰╭╮╯└┌┐┘┼│─┤├┬┴←↑→↓≤≥≠≈∞√∫€■●◆♥";
    static const uint16_t greek[] = u"ΓΔΘΛΞΠΣΦΨΩαβγδεζηθικλνξπρςστυφχψω";
    if (glyph < ' ') {
        return symbols[glyph];
    }
    return glyph >= 0x7f && glyph < 0xa0 ? greek[glyph - 0x7f] : glyph;
}

static size_t find_slot(const struct glyph_table *table, uint64_t shape) {
    size_t slot = shape * UINT64_C(0x9e3779b97f4a7c15) >> (64 - TABLE_BITS);
    while (table->shapes[slot] != 0 && table->shapes[slot] != shape) {
        slot = (slot + 1) % TABLE_SIZE;
    }
    return slot;
}

/* Of two characters that look alike, the first one added is read. */
static void add_shape(struct glyph_table *table, uint64_t shape, uint16_t character) {
    size_t slot = find_slot(table, shape);
    if (table->shapes[slot] == 0) {
        table->shapes[slot] = shape;
        table->characters[slot] = character;
    }
}

static uint64_t shape_of(const uint8_t *lines, unsigned count) {
    uint64_t shape = 0;
    for (unsigned line = 0; line < count; line++) {
        shape |= (uint64_t)lines[line] << 8 * line;
    }
    return shape;
}

static uint64_t moved_right(uint64_t shape) {
    return shape << 1 & EACH_LINE(0xfe);
}

static uint64_t moved_left(uint64_t shape) {
    return shape >> 1 & EACH_LINE(0x7f);
}

/* The typefaces, as core/firmware/grip/glyphs.s derives them. */
static uint64_t normal(uint64_t shape) {
    return shape;
}

static uint64_t narrow(uint64_t shape) {
    return shape & (moved_left(shape) | ~moved_right(shape));
}

static uint64_t bold(uint64_t shape) {
    return shape | (moved_right(shape) & ~moved_left(shape));
}

static uint64_t with_top_moved_right(uint64_t shape, unsigned lines) {
    uint64_t top = (UINT64_C(1) << 8 * lines) - 1;
    return (moved_right(shape) & top) | (shape & ~top);
}

static uint64_t italic(uint64_t shape) {
    return with_top_moved_right(with_top_moved_right(narrow(shape), 5), 2);
}

static void fill_table(struct glyph_table *table) {
    static uint64_t (*const typefaces[])(uint64_t) = {normal, narrow, bold, italic};
    const uint8_t *font = embedded_find(firmware_files, "grip/font.bin")->data;
    const uint8_t *small_font = embedded_find(firmware_files, "grip/small_font.bin")->data;
    memset(table->shapes, 0, sizeof table->shapes);
    for (size_t face = 0; face < COUNT_OF(typefaces); face++) {
        for (size_t i = 0; i < GLYPHS; i++) {
            size_t glyph = (i + ' ') % GLYPHS;
            if (face == 0 || glyph >= LINE_PIECES_END) {
                add_shape(table, typefaces[face](shape_of(font + glyph * GRIP_CELL, 8)),
                          character_of_glyph(glyph));
            }
        }
    }
    for (size_t glyph = 0; glyph < SMALL_GLYPHS; glyph++) {
        uint64_t superscript = moved_right(shape_of(small_font + glyph * SMALL_HEIGHT, SMALL_HEIGHT));
        add_shape(table, superscript, ' ' + glyph);
        add_shape(table, superscript << 8 * SUBSCRIPT_LINE, ' ' + glyph);
    }
}

/* Graphics and user-defined symbols read as blanks. */
static uint32_t recognise(const struct glyph_table *table, uint64_t shape) {
    if (shape == 0 || ~shape == 0) {
        return ' ';
    }
    size_t slot = find_slot(table, shape);
    if (table->shapes[slot] == 0) {
        slot = find_slot(table, ~shape);
    }
    return table->shapes[slot] ? table->characters[slot] : ' ';
}

void grip_read_text(const struct grip *card, struct screen_text *text) {
    struct glyph_table table;
    fill_table(&table);
    struct grip_window window = grip_window(card);
    text->columns = GRIP_TEXT_COLUMNS;
    text->rows = GRIP_TEXT_ROWS;
    for (unsigned row = 0; row < GRIP_TEXT_ROWS; row++) {
        uint64_t shapes[GRIP_TEXT_COLUMNS] = {0};
        for (unsigned y = 0; y < 8; y++) {
            uint8_t line[GRIP_LINE_BYTES];
            grip_window_line(card, &window, GRIP_TEXT_Y + row * GRIP_CELL + y, line);
            for (unsigned column = 0; column < GRIP_TEXT_COLUMNS; column++) {
                unsigned x = GRIP_TEXT_X + column * GRIP_CELL;
                uint8_t pixels = (line[x / 8] | line[x / 8 + 1] << 8) >> x % 8;
                shapes[column] |= (uint64_t)pixels << 8 * y;
            }
        }
        for (unsigned column = 0; column < GRIP_TEXT_COLUMNS; column++) {
            text->cells[row][column] = recognise(&table, shapes[column]);
        }
    }
}
