#pragma once
#include "core/media/printer/mx80.h"

/* UTF-8 with LF and form feeds. Overprinted characters appear once, and pictures not at all. */
void printout_to_text(struct printout printout, struct buffer *text);

/* One printed line, with what was overprinted merged: the PDF's selectable text uses it too. */
enum { TEXT_LINE_SLOT_WIDTH = 6, TEXT_LINE_SLOTS = MX80_LINE_WIDTH / TEXT_LINE_SLOT_WIDTH + 1 };

struct text_line {
    struct mx80_character slots[TEXT_LINE_SLOTS]; /* By x; a width of 0 marks an empty one. */
    unsigned end;                                 /* After the last slot in use. */
};

void text_line_add(struct text_line *line, const struct mx80_character *character);
/* Hands over each character from left to right, with blanks for the gaps between, and empties the line. */
void text_line_flush(struct text_line *line,
                     void (*take)(void *context, const struct mx80_character *character), void *context);
