#include "core/media/printer/printout_text.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"

/* Of two characters in one place a reader sees the letter, not the stroke that underlines or cancels it. */
static bool is_stroke(uint16_t code_point) {
    return code_point == '_' || code_point == '-';
}

void text_line_add(struct text_line *line, const struct mx80_character *character) {
    unsigned index = MIN(character->x / TEXT_LINE_SLOT_WIDTH, TEXT_LINE_SLOTS - 1);
    struct mx80_character *slot = &line->slots[index];
    if (character->code_point != ' ' && (slot->width == 0 || is_stroke(slot->code_point))) {
        *slot = *character;
        line->end = MAX(line->end, index + 1);
    }
}

void text_line_flush(struct text_line *line,
                     void (*take)(void *context, const struct mx80_character *character), void *context) {
    unsigned x = 0;
    for (unsigned i = 0; i < line->end; i++) {
        const struct mx80_character *character = &line->slots[i];
        if (character->width == 0 ||
            character->x + character->width / 2U < x) { /* Bold by a shifted second pass. */
            continue;
        }
        struct mx80_character blank = *character;
        blank.code_point = ' ';
        for (blank.x = x; blank.x + blank.width / 2 <= character->x; blank.x += blank.width) {
            take(context, &blank);
        }
        take(context, character);
        x = character->x + character->width;
    }
    memset(line->slots, 0, line->end * sizeof line->slots[0]);
    line->end = 0;
}

struct text_paper {
    struct text_line line;
    struct buffer *text;
};

static void append_character(void *context, const struct mx80_character *character) {
    utf8_append(context, character->code_point);
}

static void add_character(void *context, const struct mx80_character *character) {
    struct text_paper *paper = context;
    text_line_add(&paper->line, character);
}

static void end_line(void *context) {
    struct text_paper *paper = context;
    text_line_flush(&paper->line, append_character, paper->text);
    buffer_append_u8(paper->text, '\n');
}

static void end_form(void *context) {
    struct text_paper *paper = context;
    if (paper->line.end > 0) {
        end_line(paper);
    }
    buffer_append_u8(paper->text, '\f');
}

void printout_to_text(struct printout printout, struct buffer *text) {
    struct text_paper *paper = allocate(sizeof *paper);
    paper->text = text;
    mx80_play(printout,
              &(struct mx80_paper){
                  .context = paper, .character = add_character, .line_fed = end_line, .form_fed = end_form});
    text_line_flush(&paper->line, append_character, text);
    free(paper);
}
