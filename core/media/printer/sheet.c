#include "core/media/printer/sheet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <uchar.h>

#include "core/base/embedded.h"
#include "core/base/memory.h"

enum {
    PINS = 9,
    GLYPH_COLUMNS = 5,
    CELL_COLUMNS = 6,
    HALF_DOT = MX80_X_PER_INCH / 120,
    OVERHANG = SHEET_TOP_MARGIN + (PINS + 2) * MX80_PIN_PITCH,
    DOTS_PER_INCH_SOLID = 68, /* A pin's dot is a little wider than the pins' pitch of 1/72 inch. */
    STAMP_SIZE = 6,
    STAMP_PHASES = 4,
};

/* The glyphs of core/firmware/mx80/draft.font after ASCII, which ends at 7Fh. */
static const char16_t national_glyphs[] = u"ÄÖÜäöüß§£à°çéùè¨òì¡Ñ¿ñÆØÅæøå¤É¥₧";

struct sheet {
    unsigned dots_per_inch, width, height;
    unsigned inked_height;
    const uint8_t *font;
    uint8_t *ink;
    uint8_t stamps[STAMP_PHASES][STAMP_PHASES][STAMP_SIZE]
                  [STAMP_SIZE]; /* A dot, by its place within a pixel. */
};

static unsigned pixel_rows(const struct sheet *sheet, unsigned height) {
    return height * sheet->dots_per_inch / MX80_Y_PER_INCH;
}

static void make_stamp(struct sheet *sheet, unsigned phase_y, unsigned phase_x) {
    double radius = sheet->dots_per_inch / (2.0 * DOTS_PER_INCH_SOLID);
    for (unsigned y = 0; y < STAMP_SIZE; y++) {
        for (unsigned x = 0; x < STAMP_SIZE; x++) {
            double distance =
                hypot(x - 2.0 - (double)phase_x / STAMP_PHASES, y - 2.0 - (double)phase_y / STAMP_PHASES);
            double cover = fmin(fmax(radius + 0.5 - distance, 0), 1);
            sheet->stamps[phase_y][phase_x][y][x] = lround(cover * SHEET_FULL_INK);
        }
    }
}

struct sheet *sheet_create(unsigned dots_per_inch) {
    struct sheet *sheet = allocate(sizeof *sheet);
    sheet->dots_per_inch = MIN(dots_per_inch, SHEET_MAX_DOTS_PER_INCH);
    sheet->width = SHEET_WIDTH * sheet->dots_per_inch / MX80_X_PER_INCH;
    sheet->height = pixel_rows(sheet, MX80_LONGEST_FORM + OVERHANG);
    sheet->ink = allocate((size_t)sheet->width * sheet->height);
    sheet->font = embedded_find(firmware_files, "mx80/draft.bin")->data;
    for (unsigned phase = 0; phase < STAMP_PHASES * STAMP_PHASES; phase++) {
        make_stamp(sheet, phase / STAMP_PHASES, phase % STAMP_PHASES);
    }
    return sheet;
}

void sheet_destroy(struct sheet *sheet) {
    free(sheet->ink);
    free(sheet);
}

static void strike(struct sheet *sheet, unsigned x, unsigned y) {
    unsigned fine_x = (x + SHEET_LEFT_MARGIN) * sheet->dots_per_inch * STAMP_PHASES / MX80_X_PER_INCH;
    unsigned fine_y = pixel_rows(sheet, (y + SHEET_TOP_MARGIN) * STAMP_PHASES);
    unsigned left = fine_x / STAMP_PHASES - 2;
    unsigned top = fine_y / STAMP_PHASES - 2;
    if (left > sheet->width - STAMP_SIZE || top > sheet->height - STAMP_SIZE) {
        return;
    }
    for (unsigned row = 0; row < STAMP_SIZE; row++) {
        const uint8_t *stamp = sheet->stamps[fine_y % STAMP_PHASES][fine_x % STAMP_PHASES][row];
        uint8_t *ink = &sheet->ink[(size_t)(top + row) * sheet->width + left];
        for (unsigned column = 0; column < STAMP_SIZE; column++) {
            ink[column] = MIN(ink[column] + stamp[column], SHEET_FULL_INK);
        }
    }
    sheet->inked_height = MAX(sheet->inked_height, top + STAMP_SIZE);
}

void sheet_print_dots(struct sheet *sheet, unsigned x, unsigned y, uint8_t pins) {
    for (unsigned pin = 0; pin < 8; pin++) {
        if (pins << pin & 0x80) {
            strike(sheet, x, y + pin * MX80_PIN_PITCH);
        }
    }
}

static void strike_in_style(struct sheet *sheet, unsigned x, unsigned y, unsigned style) {
    for (unsigned pass = 0; pass <= !!(style & MX80_DOUBLE_STRIKE); pass++) {
        strike(sheet, x, y + pass);
        if (style & MX80_EMPHASISED) {
            strike(sheet, x + HALF_DOT, y + pass);
        }
    }
}

static const uint8_t *glyph_of(const struct sheet *sheet, unsigned code_point) {
    unsigned code = MIN(code_point, 0x7f);
    for (unsigned i = 0; code_point > 0x7f && national_glyphs[i]; i++) {
        code = national_glyphs[i] == code_point ? 0x80 + i : code;
    }
    return &sheet->font[(code - ' ') * PINS];
}

void sheet_print_character(struct sheet *sheet, const struct mx80_character *character) {
    const uint8_t *glyph = glyph_of(sheet, character->code_point);
    unsigned style = character->style;
    unsigned repeats = style & MX80_WIDE ? 2 : 1;
    unsigned step = character->width / (CELL_COLUMNS * repeats);
    bool half_height = style & (MX80_SUPERSCRIPT | MX80_SUBSCRIPT);
    unsigned top = character->y + (style & MX80_SUBSCRIPT ? 4 * MX80_PIN_PITCH : 0);
    for (unsigned pin = 0; pin < PINS; pin++) {
        unsigned left = character->x + (style & MX80_ITALIC ? (PINS - 1 - pin) * step / 4 : 0);
        unsigned y = top + pin * MX80_PIN_PITCH / (half_height ? 2 : 1);
        for (unsigned column = 0; glyph[pin] && column < GLYPH_COLUMNS * repeats; column++) {
            if (glyph[pin] << column / repeats & 0x80) {
                strike_in_style(sheet, left + column * step, y, style);
            }
        }
    }
    for (unsigned x = 0; style & MX80_UNDERLINED && x < character->width; x += step) {
        strike_in_style(sheet, character->x + x, character->y + (PINS - 1) * MX80_PIN_PITCH, style);
    }
}

struct sheet_pixels sheet_pixels(const struct sheet *sheet, unsigned height) {
    return (struct sheet_pixels){sheet->width, MIN(MAX(pixel_rows(sheet, height), 1), sheet->height),
                                 sheet->ink};
}

void sheet_turn(struct sheet *sheet, unsigned height) {
    size_t inked = (size_t)sheet->inked_height * sheet->width;
    size_t gone = MIN((size_t)pixel_rows(sheet, height) * sheet->width, inked);
    memmove(sheet->ink, sheet->ink + gone, inked - gone);
    memset(sheet->ink + inked - gone, 0, gone);
    sheet->inked_height -= gone / sheet->width;
}

struct sheet_counter {
    size_t done, last_inked;
};

static bool count_sheet(void *context, struct mx80_sheet sheet) {
    struct sheet_counter *counter = context;
    counter->done++;
    counter->last_inked = sheet.has_ink ? counter->done : counter->last_inked;
    return true;
}

size_t printout_sheet_count(struct printout printout) {
    struct sheet_counter counter = {.last_inked = 1};
    mx80_play(printout, &(struct mx80_paper){.context = &counter, .sheet_done = count_sheet});
    return counter.last_inked;
}
