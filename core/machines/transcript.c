#include "core/machines/transcript.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/state.h"

enum { ESCAPE = 0x1b, DELETE = 0x7f, TAB_WIDTH = 8 };

enum escape_phase {
    IN_TEXT,
    AFTER_ESCAPE,
    IN_ANSI_SEQUENCE,
    BEFORE_ROW, /* TeleVideo's ESC = and the VT52's ESC Y. */
    BEFORE_COLUMN,
};

struct transcript {
    uint8_t cells[TRANSCRIPT_ROWS][TRANSCRIPT_COLUMNS];
    uint8_t row;
    uint8_t column; /* TRANSCRIPT_COLUMNS after a full row: the next character wraps. */
    enum escape_phase phase;
};

struct transcript *transcript_create(void) {
    struct transcript *transcript = allocate(sizeof *transcript);
    memset(transcript->cells, ' ', sizeof transcript->cells);
    return transcript;
}

static void feed_line(struct transcript *transcript) {
    if (transcript->row + 1 < TRANSCRIPT_ROWS) {
        transcript->row++;
        return;
    }
    memmove(transcript->cells[0], transcript->cells[1], sizeof transcript->cells - TRANSCRIPT_COLUMNS);
    memset(transcript->cells[transcript->row], ' ', TRANSCRIPT_COLUMNS);
}

static void write_text(struct transcript *transcript, uint8_t code) {
    switch (code) {
    case ESCAPE: transcript->phase = AFTER_ESCAPE; return;
    case '\r': transcript->column = 0; return;
    case '\n': feed_line(transcript); return;
    case '\b': transcript->column -= transcript->column > 0; return;
    case '\t':
        transcript->column = MIN((transcript->column / TAB_WIDTH + 1) * TAB_WIDTH, TRANSCRIPT_COLUMNS);
        return;
    default: break;
    }
    if (code < ' ' || code == DELETE) {
        return;
    }
    if (transcript->column == TRANSCRIPT_COLUMNS) {
        transcript->column = 0;
        feed_line(transcript);
    }
    transcript->cells[transcript->row][transcript->column++] = code;
}

static uint8_t coordinate(uint8_t code, unsigned count) {
    return MIN((unsigned)MAX(code, ' ') - ' ', count - 1);
}

void transcript_write(struct transcript *transcript, struct bytes bytes) {
    for (size_t i = 0; i < bytes.size; i++) {
        uint8_t code = bytes.data[i] & 0x7f;
        switch (transcript->phase) {
        case IN_TEXT: write_text(transcript, code); break;
        case AFTER_ESCAPE:
            transcript->phase = code == '['                  ? IN_ANSI_SEQUENCE
                                : code == '=' || code == 'Y' ? BEFORE_ROW
                                                             : IN_TEXT;
            break;
        case IN_ANSI_SEQUENCE:
            transcript->phase = code >= ' ' && code < '@' ? IN_ANSI_SEQUENCE : IN_TEXT;
            break;
        case BEFORE_ROW:
            transcript->row = coordinate(code, TRANSCRIPT_ROWS);
            transcript->phase = BEFORE_COLUMN;
            break;
        case BEFORE_COLUMN:
            transcript->column = coordinate(code, TRANSCRIPT_COLUMNS);
            transcript->phase = IN_TEXT;
            break;
        }
    }
}

void transcript_read_text(const struct transcript *transcript, enum iso646 national,
                          struct screen_text *text) {
    text->columns = TRANSCRIPT_COLUMNS;
    text->rows = TRANSCRIPT_ROWS;
    for (unsigned row = 0; row < TRANSCRIPT_ROWS; row++) {
        for (unsigned column = 0; column < TRANSCRIPT_COLUMNS; column++) {
            text->cells[row][column] = iso646_to_unicode(national, transcript->cells[row][column]);
        }
    }
}

void transcript_transfer(struct transcript *transcript, struct state *state) {
    state_array(state, "cells", transcript->cells, sizeof transcript->cells);
    STATE_RANGE(state, "row", transcript->row, TRANSCRIPT_ROWS - 1);
    STATE_RANGE(state, "column", transcript->column, TRANSCRIPT_COLUMNS);
    STATE_RANGE(state, "phase", transcript->phase, BEFORE_COLUMN);
}
