/* Epson MX-80 F/T III: turns the bytes that a guest printed into strokes of the head and feeds of the paper.
 * A printout is kept as its raw bytes, and every view of it is made by playing them again. */
#pragma once
#include "core/base/unicode.h"

enum {
    MX80_X_PER_INCH = 720,
    MX80_Y_PER_INCH = 216,
    MX80_LINE_WIDTH = 8 * MX80_X_PER_INCH,
    MX80_LONGEST_FORM = 22 * MX80_Y_PER_INCH,
    MX80_PIN_PITCH = MX80_Y_PER_INCH / 72,
};

struct printout {
    struct bytes bytes;
    enum iso646 national; /* The printer's DIP switches, set to suit the machine. */
};

enum mx80_style {
    MX80_WIDE = 1 << 0,
    MX80_EMPHASISED = 1 << 1,
    MX80_DOUBLE_STRIKE = 1 << 2,
    MX80_UNDERLINED = 1 << 3,
    MX80_ITALIC = 1 << 4,
    MX80_SUPERSCRIPT = 1 << 5,
    MX80_SUBSCRIPT = 1 << 6,
};

/* x counts from the left stop, and y from the top of the sheet to the top pin. */
struct mx80_character {
    uint16_t code_point;
    uint16_t x, y, width;
    uint8_t style;
};

struct mx80_sheet {
    unsigned height;
    unsigned fed; /* How much of it has come out of the printer. */
    bool has_ink;
};

/* Any of these may be NULL. */
struct mx80_paper {
    void *context;
    void (*character)(void *context, const struct mx80_character *character);
    void (*dots)(void *context, unsigned x, unsigned y, uint8_t pins); /* Bit 7 is the top pin. */
    void (*line_fed)(void *context);
    void (*form_fed)(void *context);
    /* The perforation has passed, or the printout is over. Returning false ends the playing. */
    bool (*sheet_done)(void *context, struct mx80_sheet sheet);
};

void mx80_play(struct printout printout, const struct mx80_paper *paper);
