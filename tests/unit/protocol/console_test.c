/* The console's decoder, and its painter as libvterm understands it. */
#include <string.h>
#include <vterm.h>

#include "core/base/memory.h"
#include "core/base/unicode.h"
#include "protocol/console/input.h"
#include "protocol/console/painter.h"
#include "tests/support/unit.h"

static void describe(const struct terminal_event *event, struct buffer *text) {
    static const char *const kinds[] = {
        [TERMINAL_LONG_PASTE] = "long",    [TERMINAL_NOT_UTF8] = "bad",
        [TERMINAL_READY] = "ready",        [TERMINAL_HAS_SIXEL] = "sixel",
        [TERMINAL_WINDOW_CELLS] = "cells", [TERMINAL_WINDOW_PIXELS] = "window",
        [TERMINAL_CELL_PIXELS] = "cell"};
    if (event->kind == TERMINAL_CHARACTER) {
        utf8_append(text, event->character);
    } else if (event->kind == TERMINAL_KEY) {
        buffer_printf(text, "<%s%s>", event->is_shifted ? "Shift+" : "", event->key);
    } else if (event->kind == TERMINAL_PASTE) {
        buffer_printf(text, "(%.*s)", (int)event->text.size, (const char *)event->text.data);
    } else {
        buffer_printf(text, event->width ? "<%s %ux%u>" : "<%s>", kinds[event->kind], event->width,
                      event->height);
    }
}

static void assert_decoded(const char *sent, const char *expected) {
    struct terminal_decoder decoder = {0};
    struct terminal_event event;
    struct buffer text = {0};
    for (struct bytes rest = bytes_of_text(sent);
         terminal_decode(&decoder, &rest, &event) || terminal_decoder_give_up(&decoder, &event);) {
        describe(&event, &text);
    }
    assert_string_equal(buffer_text(&text), expected);
    buffer_free(&text);
    terminal_decoder_free(&decoder);
}

TEST(keys_are_known_as_xterm_rxvt_and_linux_send_them) {
    assert_decoded("\033[A\033OB\033[1;2C\033[1;5D", "<ArrowUp><ArrowDown><Shift+ArrowRight><ArrowLeft>");
    assert_decoded("\033OP\033[12~\033[[C\033[15;2~\033[24~", "<F1><F2><F3><Shift+F5><F12>");
    assert_decoded("\033[H\033[1~\033[7~\033[3~\x7f\b\033OM", "<Home><Home><Home><Delete><Backspace>\b\r");
    assert_decoded("ü€\r\n\n\033x\033\033[A\033", "ü€\r\n\033x\033<ArrowUp>\033");
}

TEST(answers_and_pastes_are_no_keys) {
    assert_decoded("\033[?62;1;2;6;4;9c\033[?4;6c\033[?64;22;44c", "<sixel>");
    assert_decoded("\033[?1;2;4cx", "x"); /* tmux 3.5 */
    assert_decoded("\033[0n\033[8;24;80t\033[4;480;800t\033[6;20;10t\033[6;0;0t",
                   "<ready><cells 80x24><window 800x480><cell 10x20>");
    assert_decoded("\033[?2;0;640;384S\033[?2;0;1000;384S\033[?2;3;0S", "<window 640x384>");
    assert_decoded("\033[200~a\x1c\033[A\033[20\033[201~b", "(a\x1c\033[A\033[20)b");
}

TEST(what_is_broken_costs_only_itself) {
    assert_decoded("\033[12\ra\033[99999999999999999999~b\033[<0;1;1Mc\033[", "\rabc");
    assert_decoded("\xfc"
                   "a\xc3"
                   "b\xed\xa0\x80\xc0\x9b",
                   "<bad>a<bad>b<bad><bad>");
    assert_decoded("\033[200~no end", "(no end)");
    struct buffer flood = {0};
    buffer_append_text(&flood, "\033[200~");
    buffer_fill(&flood, 'x', TERMINAL_PASTE_LIMIT + 1);
    buffer_append_text(&flood, "\033[201~y");
    assert_decoded(buffer_text(&flood), "<long>y");
    buffer_free(&flood);
}

static unsigned below(uint32_t *seed, unsigned limit) {
    *seed = *seed * 1664525 + 1013904223;
    return (*seed >> 8) % limit;
}

static void scribble(struct canvas *canvas, uint32_t *seed) {
    static const uint32_t characters[] = {' ',  ' ',     ' ',  'a',  'b',   U'ä',
                                          U'─', 0x1fb00, 0x1b, 0x9b, 0x301, U'漢'};
    struct cell_style style = {0};
    if (below(seed, 2)) {
        style =
            (struct cell_style){below(seed, 3) * 4, below(seed, 3) * 2, below(seed, 2) ? below(seed, 64) : 0};
    }
    unsigned row = below(seed, canvas->rows), column = below(seed, canvas->columns),
             kinds = 1 + below(seed, COUNT_OF(characters));
    for (unsigned count = below(seed, 2 * canvas->columns); count-- > 0; column += 1 + below(seed, 8) / 6) {
        canvas_put(canvas, column, row, characters[below(seed, kinds)], style);
    }
}

static void move_rows(struct canvas *canvas, uint32_t *seed) {
    unsigned from = below(seed, canvas->rows), to = below(seed, canvas->rows);
    unsigned count = 1 + below(seed, canvas->rows - MAX(from, to));
    memmove(canvas_row(canvas, to), canvas_row(canvas, from), sizeof(struct cell) * count * canvas->columns);
}

static uint8_t colour_of(VTermColor colour) {
    return colour.type & VTERM_COLOR_DEFAULT_MASK ? COLOUR_DEFAULT : COLOUR_BLACK + colour.indexed.idx;
}

static void assert_shown(VTerm *terminal, const struct canvas *wanted) {
    struct canvas shown = canvas_create(wanted->columns, wanted->rows);
    for (unsigned i = 0; i < wanted->columns * wanted->rows; i++) {
        VTermScreenCell cell;
        VTermPos place = {.row = (int)(i / wanted->columns), .col = (int)(i % wanted->columns)};
        vterm_screen_get_cell(vterm_obtain_screen(terminal), place, &cell);
        uint8_t attributes = cell.attrs.bold * CELL_BOLD | cell.attrs.italic * CELL_ITALIC |
                             cell.attrs.underline * CELL_UNDERLINE | cell.attrs.blink * CELL_BLINK |
                             cell.attrs.reverse * CELL_INVERSE;
        attributes |= wanted->cells[i].style.attributes & CELL_DIM; /* libvterm has none. */
        canvas_put(&shown, place.col, place.row, cell.chars[0] ?: ' ',
                   (struct cell_style){colour_of(cell.fg), colour_of(cell.bg), attributes});
        assert_memory_equal(&shown.cells[i], &wanted->cells[i], sizeof(struct cell));
    }
    VTermPos cursor;
    vterm_state_get_cursorpos(vterm_obtain_state(terminal), &cursor);
    assert_true(!wanted->cursor.is_shown ||
                (cursor.row == wanted->cursor.row && cursor.col == wanted->cursor.column));
    canvas_free(&shown);
}

TEST(a_terminal_shows_each_canvas_and_an_unchanged_one_costs_nothing) {
    for (uint32_t round = 0; round < 60; round++) {
        uint32_t seed = round;
        struct canvas canvas =
            canvas_create(1 + below(&seed, round ? 50 : 1), 1 + below(&seed, round ? 14 : 1));
        /* In a single column, libvterm still wraps after a carriage return. */
        VTerm *terminal = vterm_new((int)canvas.rows, (int)MAX(canvas.columns + round % 2, 2));
        vterm_set_utf8(terminal, true);
        vterm_screen_reset(vterm_obtain_screen(terminal), true);
        struct painter painter = {0};
        for (unsigned frame = 0; frame < 60; frame++) {
            for (unsigned changes = below(&seed, 4); changes-- > 0;) {
                (below(&seed, 3) ? scribble : move_rows)(&canvas, &seed);
            }
            canvas.cursor = (struct screen_cursor){below(&seed, 2), below(&seed, canvas.columns),
                                                   below(&seed, canvas.rows)};
            struct buffer output = {0};
            painter_paint(&painter, &canvas, NULL, &output);
            vterm_input_write(terminal, buffer_text(&output), output.size);
            assert_shown(terminal, &canvas);
            output.size = 0;
            painter_paint(&painter, &canvas, NULL, &output);
            assert_int_equal(output.size, 0);
            buffer_free(&output);
        }
        painter_forget(&painter);
        vterm_free(terminal);
        canvas_free(&canvas);
    }
}

TEST(a_scroll_costs_little_more_than_its_new_row) {
    struct canvas canvas = canvas_create(80, 24);
    struct painter painter = {0};
    struct buffer output = {0};
    for (unsigned first = 0; first < 2; first++) {
        for (unsigned i = 0; i < 80 * 24; i++) {
            canvas.cells[i].character = '!' + (i + 80 * first) * 7 % 89;
        }
        output.size = 0;
        painter_paint(&painter, &canvas, NULL, &output);
    }
    assert_in_range(output.size, 80, 80 + 24);
    buffer_free(&output);
    painter_forget(&painter);
    canvas_free(&canvas);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_are_known_as_xterm_rxvt_and_linux_send_them),
        cmocka_unit_test(answers_and_pastes_are_no_keys),
        cmocka_unit_test(what_is_broken_costs_only_itself),
        cmocka_unit_test(a_terminal_shows_each_canvas_and_an_unchanged_one_costs_nothing),
        cmocka_unit_test(a_scroll_costs_little_more_than_its_new_row),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
