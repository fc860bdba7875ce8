/* The alphatronic PC's keyboard: where the keys lie, and which of them give a character. */
#include <string.h>

#include "core/base/memory.h"
#include "core/machines/alphatronic_pc/board.h"

#define AT(row, bit) ((row)*8 + (bit))

enum {
    KEY_SPACE = AT(8, 2),
    KEY_CTRL = AT(9, 6),
    KEY_ESC = AT(9, 7),
    KEY_DEL = AT(10, 1),
    KEY_SHIFT = AT(10, 2),
    KEY_TAB = AT(10, 3),
    KEY_RETURN = AT(10, 4),
    KEY_BREAK = AT(10, 7),
};

enum { CONTROL_CLEARS = 0x60, FIRST_LINE_GRAPHIC = 0xe0 };

/* The keys whose codes depend on the country, in the order of the layouts' strings. */
static const struct {
    uint8_t first, count;
} national_runs[] = {{AT(2, 1), 26}, {AT(6, 0), 16}, {AT(8, 3), 5}};

/* In the country's variant of ASCII. The others have the international layout. */
static const struct layout {
    const char *plain, *shifted;
} layouts[COUNTRY_RESERVED + 1] = {
    [COUNTRY_INTERNATIONAL] = {"abcdefghijklmnopqrstuvwxyz0123456789-^@[]:\\,./;",
                               "ABCDEFGHIJKLMNOPQRSTUVWXYZ_!\"#$%&'()=~`{}*|<>?+"},
    [COUNTRY_GERMAN] = {"abcdefghijklmnopqrstuvwxzy0123456789~'}+#{<,.-|",
                        "ABCDEFGHIJKLMNOPQRSTUVWXZY=!\"@$%&/()?`]*^[>;:_\\"},
    [COUNTRY_FRENCH] = {"qbcdefghijkl,noparstuvzxyw0123456789$!^&#|<./=m",
                        "QBCDEFGHIJKL;NOPARSTUVZXYW@*{\"'(-}_\\)]~`+%>:?[M"},
    [COUNTRY_BRITISH] = {"abcdefghijklmnopqrstuvwxyz0123456789-^@[]:<,./;",
                         "ABCDEFGHIJKLMNOPQRSTUVWXYZ=!\"#$%&'()_~`{}*>\\|?+"},
    [COUNTRY_ITALIAN] = {"abcdefghijkl,nopqrstuvzxyw0123456789$^~&#|<./[m",
                         "ABCDEFGHIJKL;NOPQRSTUVZXYW@*{\"'(-}_\\)]=`+%>:?!M"},
};

/* With SHIFT, these keys give the codes from E0h on. */
static const uint8_t graphic_keys[] = {
    AT(0, 7), AT(1, 1), AT(0, 1), AT(0, 3), AT(0, 0), AT(1, 2), AT(0, 5), AT(1, 6),
    AT(0, 4), AT(0, 6), AT(1, 0), AT(0, 2), AT(9, 0), AT(9, 3), AT(9, 2), AT(9, 1),
};

/* A key without a label takes it from the layout. Names are the international legends. */
static const struct key {
    uint8_t position;
    struct key_spec spec;
} keys[] = {
#define CHARACTER(name, position, code, row, x)                                                              \
    {                                                                                                        \
        position, {                                                                                          \
            name, "", "", KEY_ROLE_CHARACTER, code, NULL, row, x, 4                                          \
        }                                                                                                    \
    }
#define LETTER(name, letter, row, x) CHARACTER(name, AT(2, 1) + #letter[0] - 'A', "Key" #letter, row, x)
#define DIGIT(digit, x) CHARACTER(#digit, AT(6, digit), "Digit" #digit, 1, x)
#define KEYPAD(name, position, label, shifted, code, row, x)                                                 \
    {                                                                                                        \
        position, {                                                                                          \
            "keypad-" name, label, shifted, KEY_ROLE_CHARACTER, "Numpad" code, NULL, row, x, 4               \
        }                                                                                                    \
    }
#define SPECIAL(name, position, label, shifted, code, row, x, width)                                         \
    {                                                                                                        \
        position, {                                                                                          \
            name, label, shifted, KEY_ROLE_SPECIAL, code, code, row, x, width                                \
        }                                                                                                    \
    }
    /* clang-format off */
    SPECIAL("f1", AT(11, 7), "F1", "", "F1", 0, 4, 6), SPECIAL("f2", AT(11, 6), "F2", "", "F2", 0, 10, 6),
    SPECIAL("f3", AT(11, 5), "F3", "", "F3", 0, 16, 6), SPECIAL("f4", AT(11, 4), "F4", "", "F4", 0, 22, 6),
    SPECIAL("f5", AT(11, 3), "F5", "", "F5", 0, 28, 6), SPECIAL("f6", AT(11, 2), "F6", "", "F6", 0, 34, 6),
    SPECIAL("home", AT(10, 6), "HOME", "CLR", "Home", 0, 46, 6),
    SPECIAL("break", KEY_BREAK, "BREAK", "", "Pause", 0, 52, 6),

    {KEY_ESC, {"esc", "ESC", "", KEY_ROLE_CHARACTER, "Escape", NULL, 1, 0, 4}},
    DIGIT(1, 4), DIGIT(2, 8), DIGIT(3, 12), DIGIT(4, 16), DIGIT(5, 20),
    DIGIT(6, 24), DIGIT(7, 28), DIGIT(8, 32), DIGIT(9, 36), DIGIT(0, 40),
    CHARACTER("minus", AT(7, 2), "Minus", 1, 44), CHARACTER("caret", AT(7, 3), "Equal", 1, 48),
    SPECIAL("del", KEY_DEL, "DEL", "INS", "Delete", 1, 52, 6),

    {KEY_TAB, {"tab", "TAB", "", KEY_ROLE_CHARACTER, "Tab", NULL, 2, 0, 6}},
    LETTER("q", Q, 2, 6), LETTER("w", W, 2, 10), LETTER("e", E, 2, 14), LETTER("r", R, 2, 18),
    LETTER("t", T, 2, 22), LETTER("y", Y, 2, 26), LETTER("u", U, 2, 30), LETTER("i", I, 2, 34),
    LETTER("o", O, 2, 38), LETTER("p", P, 2, 42),
    CHARACTER("at", AT(7, 4), "BracketLeft", 2, 46), CHARACTER("left-bracket", AT(7, 5), "BracketRight", 2, 50),
    {AT(9, 4), {"c-key", "©", "", KEY_ROLE_SPECIAL, "End", NULL, 2, 54, 4}},

    {KEY_CTRL, {"ctrl", "CTRL", "", KEY_ROLE_MODIFIER, "ControlLeft", NULL, 3, 0, 7}},
    LETTER("a", A, 3, 7), LETTER("s", S, 3, 11), LETTER("d", D, 3, 15), LETTER("f", F, 3, 19),
    LETTER("g", G, 3, 23), LETTER("h", H, 3, 27), LETTER("j", J, 3, 31), LETTER("k", K, 3, 35),
    LETTER("l", L, 3, 39),
    CHARACTER("semicolon", AT(8, 7), "Semicolon", 3, 43), CHARACTER("colon", AT(7, 7), "Quote", 3, 47),
    CHARACTER("right-bracket", AT(7, 6), "Backslash", 3, 51),

    {KEY_SHIFT, {"shift", "SHIFT", "", KEY_ROLE_MODIFIER, "ShiftLeft", NULL, 4, 0, 5}},
    CHARACTER("backslash", AT(8, 3), "IntlBackslash", 4, 5),
    LETTER("z", Z, 4, 9), LETTER("x", X, 4, 13), LETTER("c", C, 4, 17), LETTER("v", V, 4, 21),
    LETTER("b", B, 4, 25), LETTER("n", N, 4, 29), LETTER("m", M, 4, 33),
    CHARACTER("comma", AT(8, 4), "Comma", 4, 37), CHARACTER("period", AT(8, 5), "Period", 4, 41),
    CHARACTER("slash", AT(8, 6), "Slash", 4, 45),
    {KEY_SHIFT, {"right-shift", "SHIFT", "", KEY_ROLE_MODIFIER, "ShiftRight", NULL, 4, 49, 9}},

    {AT(9, 5), {"lock", "LOCK", "", KEY_ROLE_SPECIAL, "CapsLock", NULL, 5, 0, 5}},
    {AT(10, 5), {"graph", "GRAPH", "", KEY_ROLE_SPECIAL, "F7", "F7", 5, 5, 6}},
    {KEY_SPACE, {"space", "", "", KEY_ROLE_CHARACTER, "Space", NULL, 5, 11, 37}},
    {KEY_RETURN, {"return", "RETURN", "", KEY_ROLE_CHARACTER, "Enter", NULL, 5, 48, 10}},

    SPECIAL("left", AT(9, 2), "←", "", "ArrowLeft", 0, 60, 4), SPECIAL("up", AT(9, 3), "↑", "", "ArrowUp", 0, 64, 4),
    SPECIAL("down", AT(9, 0), "↓", "", "ArrowDown", 0, 68, 4),
    SPECIAL("right", AT(9, 1), "→", "", "ArrowRight", 0, 72, 4),
    KEYPAD("7", AT(0, 7), "7", "┌", "7", 2, 60), KEYPAD("8", AT(1, 0), "8", "┬", "8", 2, 64),
    KEYPAD("9", AT(1, 1), "9", "┐", "9", 2, 68), KEYPAD("minus", AT(1, 5), "-", "/", "Subtract", 2, 72),
    KEYPAD("4", AT(0, 4), "4", "├", "4", 3, 60), KEYPAD("5", AT(0, 5), "5", "┼", "5", 3, 64),
    KEYPAD("6", AT(0, 6), "6", "┤", "6", 3, 68), KEYPAD("plus", AT(1, 4), "+", "*", "Add", 3, 72),
    KEYPAD("1", AT(0, 1), "1", "└", "1", 4, 60), KEYPAD("2", AT(0, 2), "2", "┴", "2", 4, 64),
    KEYPAD("3", AT(0, 3), "3", "┘", "3", 4, 68), KEYPAD("equals", AT(1, 6), "=", "╳", "Multiply", 4, 72),
    KEYPAD("0", AT(0, 0), "0", "─", "0", 5, 60), KEYPAD("point", AT(1, 2), ".", "│", "Decimal", 5, 64),
    {KEY_RETURN, {"keypad-return", "RETURN", "", KEY_ROLE_CHARACTER, "NumpadEnter", NULL, 5, 68, 8}},
    /* clang-format on */
};

static const struct layout *layout_of(enum alphatronic_pc_country country) {
    return &layouts[layouts[country].plain ? country : COUNTRY_INTERNATIONAL];
}

static uint8_t position_in_layout(size_t index) {
    size_t run = 0;
    for (; index >= national_runs[run].count; run++) {
        index -= national_runs[run].count;
    }
    return national_runs[run].first + index;
}

static bool find_in_layout(const struct layout *layout, char code, struct key_chord *chord) {
    for (size_t i = 0; layout->plain[i]; i++) {
        if (layout->plain[i] == code || layout->shifted[i] == code) {
            *chord =
                (struct key_chord){position_in_layout(i), layout->plain[i] == code ? 0 : KEY_MODIFIER_SHIFT};
            return true;
        }
    }
    return false;
}

/* Programs change the codes of the cursor keys, so control codes are typed with CTRL where there is a choice.
 */
static bool find_chord(const void *board, uint8_t code, struct key_chord *chord) {
    const struct alphatronic_pc *pc = board;
    const struct layout *layout = layout_of(pc->country);
    *chord = (struct key_chord){0};
    switch (code) {
    case ' ': chord->position = KEY_SPACE; return true;
    case '\t': chord->position = KEY_TAB; return true;
    case '\r': chord->position = KEY_RETURN; return true;
    case 0x1b: chord->position = KEY_ESC; return true;
    case 0x7f: chord->position = KEY_DEL; return true;
    default: break;
    }
    if (code >= FIRST_LINE_GRAPHIC && code < FIRST_LINE_GRAPHIC + COUNT_OF(graphic_keys)) {
        *chord = (struct key_chord){graphic_keys[code - FIRST_LINE_GRAPHIC], KEY_MODIFIER_SHIFT};
        return true;
    }
    if (code > ' ') {
        return find_in_layout(layout, code, chord);
    }
    for (unsigned column = CONTROL_CLEARS; column > 0; column -= ' ') {
        if (find_in_layout(layout, code + column, chord)) {
            chord->modifiers |= KEY_MODIFIER_CONTROL;
            return true;
        }
    }
    return false;
}

static uint8_t position_of_key(uint8_t index) {
    return index < COUNT_OF(keys) ? keys[index].position : KEY_MATRIX_NO_KEY;
}

/* The original ROM wants two equal scans in a row, and starts afresh if a change falls between them. */
const struct key_matrix_wiring alphatronic_pc_key_wiring = {
    .find_chord = find_chord,
    .position_of_key = position_of_key,
    .rows = 12,
    .shift = KEY_SHIFT,
    .control = KEY_CTRL,
    .break_key = KEY_BREAK,
    .modifiers = {.scans = 1},
    .press = {.scans = 3},
    .release = {.scans = 3},
    .glance_cycles = ALPHATRONIC_PC_HZ / 20,
};

size_t alphatronic_pc_keys(const struct machine_config *config, struct key_spec specs[MACHINE_MAX_KEYS]) {
    const struct layout *layout = layout_of(alphatronic_pc_country_switches(config));
    enum iso646 glyphs = alphatronic_pc_national_glyphs(config);
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        specs[i] = keys[i].spec;
        for (size_t j = 0; layout->plain[j]; j++) {
            if (position_in_layout(j) == keys[i].position) {
                key_spec_add_legends(&specs[i], glyphs, layout->plain[j], layout->shifted[j]);
            }
        }
    }
    return COUNT_OF(keys);
}

int alphatronic_pc_encode_character(const void *board, uint32_t code_point) {
    (void)board;
    for (unsigned code = FIRST_LINE_GRAPHIC; code < FIRST_LINE_GRAPHIC + COUNT_OF(graphic_keys); code++) {
        if (alphatronic_pc_unicode(ISO646_ASCII, code) == code_point) {
            return (int)code;
        }
    }
    return -1;
}
