/* The alphatronic P2's German keyboard: the keys' numbers and places, and which of them give a character. */
#include <stdio.h>

#include "core/base/memory.h"
#include "core/machines/alphatronic_p2/board.h"

enum { KEY_SHIFT = 0x3d, KEY_CTRL = 0x6b, CONTROL_BITS = 0x1f, DEL = 0x7f, ESC = 0x1b };

static const struct key {
    const char *name;
    uint8_t number;
    uint8_t plain, shifted; /* Its characters in DIN 66003; 0 if it has none to type. */
    const char *label;      /* NULL if the characters are the legend. */
    const char *host_code;
    enum key_role role;
    uint8_t row, x, width;
} keys[] = {
#define SIGN(name, number, codes, host, row, x)                                                              \
    { name, number, (codes)[0], (codes)[1], NULL, host, KEY_ROLE_CHARACTER, row, x, 4 }
#define LETTER(small, capital, number, row, x) SIGN(#small, number, #small #capital, "Key" #capital, row, x)
#define DIGIT(digit, shifted, number, x) SIGN(#digit, number, #digit shifted, "Digit" #digit, 1, x)
#define TYPING(name, number, code, label, host, row, x, width)                                               \
    { name, number, code, 0, label, host, KEY_ROLE_CHARACTER, row, x, width }
#define KEYPAD(name, number, label, host, row, x)                                                            \
    TYPING("keypad-" name, number, 0, label, "Numpad" host, row, x, 4)
#define SPECIAL(name, number, label, host, row, x, width)                                                    \
    { name, number, 0, 0, label, host, KEY_ROLE_SPECIAL, row, x, width }
#define MODIFIER(name, number, label, host, row, x, width)                                                   \
    { name, number, 0, 0, label, host, KEY_ROLE_MODIFIER, row, x, width }
    /* clang-format off */
    SPECIAL("f1", 0x7d, "F1", "F1", 0, 4, 6), SPECIAL("f2", 0x78, "F2", "F2", 0, 10, 6),
    SPECIAL("f3", 0x70, "F3", "F3", 0, 16, 6), SPECIAL("f4", 0x68, "F4", "F4", 0, 22, 6),
    SPECIAL("f5", 0x0d, "F5", "F5", 0, 28, 6), SPECIAL("f6", 0x15, "F6", "F6", 0, 34, 6),
    SPECIAL("sm", 0x00, "SM", NULL, 0, 46, 6), SPECIAL("home", 0x3c, "HOME", "Home", 0, 52, 6),
    SPECIAL("left", 0x04, "←", "ArrowLeft", 0, 60, 4), SPECIAL("up", 0x2c, "↑", "ArrowUp", 0, 64, 4),
    SPECIAL("down", 0x1c, "↓", "ArrowDown", 0, 68, 4), SPECIAL("right", 0x14, "→", "ArrowRight", 0, 72, 4),

    TYPING("esc", 0x53, ESC, "ESC", "Escape", 1, 0, 4),
    DIGIT(1, "!", 0x08, 4), DIGIT(2, "\"", 0x10, 8), DIGIT(3, "@", 0x18, 12), DIGIT(4, "$", 0x20, 16),
    DIGIT(5, "%", 0x28, 20), DIGIT(6, "&", 0x30, 24), DIGIT(7, "/", 0x38, 28), DIGIT(8, "(", 0x40, 32),
    DIGIT(9, ")", 0x48, 36), DIGIT(0, "=", 0x50, 40),
    SIGN("sharp-s", 0x58, "~?", "Minus", 1, 44), SIGN("accent", 0x60, "'`", "Equal", 1, 48),
    TYPING("c-key", 0x44, DEL, "C", "Backspace", 1, 52, 6),

    TYPING("tab", 0x59, '\t', "TAB", "Tab", 2, 0, 6),
    LETTER(q, Q, 0x05, 2, 6), LETTER(w, W, 0x01, 2, 10), LETTER(e, E, 0x09, 2, 14), LETTER(r, R, 0x11, 2, 18),
    LETTER(t, T, 0x19, 2, 22), SIGN("z", 0x21, "zZ", "KeyY", 2, 26), LETTER(u, U, 0x29, 2, 30),
    LETTER(i, I, 0x31, 2, 34), LETTER(o, O, 0x39, 2, 38), LETTER(p, P, 0x41, 2, 42),
    SIGN("u-umlaut", 0x49, "}]", "BracketLeft", 2, 46), SIGN("plus", 0x51, "+*", "BracketRight", 2, 50),

    SPECIAL("lock", 0x25, "LOCK", "CapsLock", 3, 0, 7),
    LETTER(a, A, 0x1d, 3, 7), LETTER(s, S, 0x02, 3, 11), LETTER(d, D, 0x0a, 3, 15), LETTER(f, F, 0x12, 3, 19),
    LETTER(g, G, 0x1a, 3, 23), LETTER(h, H, 0x22, 3, 27), LETTER(j, J, 0x2a, 3, 31), LETTER(k, K, 0x32, 3, 35),
    LETTER(l, L, 0x3a, 3, 39), SIGN("o-umlaut", 0x42, "|\\", "Semicolon", 3, 43),
    SIGN("a-umlaut", 0x4a, "{[", "Quote", 3, 47), SIGN("hash", 0x52, "#^", "Backslash", 3, 51),

    MODIFIER("shift", KEY_SHIFT, "SHIFT", "ShiftLeft", 4, 0, 5), SIGN("less", 0x35, "<>", "IntlBackslash", 4, 5),
    SIGN("y", 0x2d, "yY", "KeyZ", 4, 9), LETTER(x, X, 0x03, 4, 13), LETTER(c, C, 0x0b, 4, 17),
    LETTER(v, V, 0x13, 4, 21), LETTER(b, B, 0x1b, 4, 25), LETTER(n, N, 0x23, 4, 29), LETTER(m, M, 0x2b, 4, 33),
    SIGN("comma", 0x33, ",;", "Comma", 4, 37), SIGN("period", 0x3b, ".:", "Period", 4, 41),
    SIGN("minus", 0x43, "-_", "Slash", 4, 45), MODIFIER("right-shift", 0x4b, "SHIFT", "ShiftRight", 4, 49, 9),

    MODIFIER("ctrl", KEY_CTRL, "CTRL", "ControlLeft", 5, 0, 9), TYPING("space", 0x0c, ' ', "", "Space", 5, 9, 39),
    TYPING("return", 0x5a, '\r', "RETURN", "Enter", 5, 48, 10),

    KEYPAD("7", 0x61, "7", "7", 2, 60), KEYPAD("8", 0x79, "8", "8", 2, 64), KEYPAD("9", 0x71, "9", "9", 2, 68),
    KEYPAD("4", 0x62, "4", "4", 3, 60), KEYPAD("5", 0x7a, "5", "5", 3, 64), KEYPAD("6", 0x72, "6", "6", 3, 68),
    KEYPAD("1", 0x5b, "1", "1", 4, 60), KEYPAD("2", 0x63, "2", "2", 4, 64), KEYPAD("3", 0x7b, "3", "3", 4, 68),
    KEYPAD("0", 0x4c, "0", "0", 5, 60), KEYPAD("point", 0x54, ".", "Decimal", 5, 64),
    KEYPAD("divide", 0x69, "/", "Divide", 1, 72), KEYPAD("times", 0x6a, "×", "Multiply", 2, 72),
    KEYPAD("minus", 0x73, "-", "Subtract", 3, 72), KEYPAD("plus", 0x5c, "+", "Add", 4, 72),
    TYPING("keypad-return", 0x45, 0, "ENTER", "NumpadEnter", 5, 68, 8),
    /* clang-format on */
};

static bool find_key(uint8_t code, struct key_chord *chord) {
    for (const struct key *key = keys; key < keys + COUNT_OF(keys) && code != 0; key++) {
        if (key->plain == code || key->shifted == code) {
            *chord = (struct key_chord){key->number, key->plain == code ? 0 : KEY_MODIFIER_SHIFT};
            return true;
        }
    }
    return false;
}

static bool find_chord(const void *context, uint8_t code, struct key_chord *chord) {
    (void)context;
    if (find_key(code, chord)) {
        return true;
    }
    bool is_control = code <= CONTROL_BITS && find_key(code | (code == CONTROL_BITS ? '@' : '`'), chord);
    chord->modifiers |= is_control ? KEY_MODIFIER_CONTROL : 0;
    return is_control;
}

static uint8_t number_of_key(uint8_t index) {
    return index < COUNT_OF(keys) ? keys[index].number : KEY_MATRIX_NO_KEY;
}

const struct key_matrix_wiring alphatronic_p2_key_wiring = {
    .find_chord = find_chord,
    .position_of_key = number_of_key,
    .rows = KEY_MATRIX_MAX_ROWS,
    .shift = KEY_SHIFT,
    .control = KEY_CTRL,
    .break_key = KEY_MATRIX_NO_KEY,
    .modifiers = {.scans = 1},
    .press = {.scans = 1},
    .release = {.scans = 1},
};

size_t alphatronic_p2_keys(const struct machine_config *config, struct key_spec specs[MACHINE_MAX_KEYS]) {
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const struct key *key = &keys[i];
        bool has_host_key = key->role == KEY_ROLE_SPECIAL && key->row == 0;
        specs[i] = (struct key_spec){
            key->name, "",     "",        key->role, key->host_code, has_host_key ? key->host_code : NULL,
            key->row,  key->x, key->width};
        if (key->label) {
            snprintf(specs[i].label, sizeof specs[i].label, "%s", key->label);
        } else {
            key_spec_add_legends(&specs[i], alphatronic_p2_glyphs(config), key->plain, key->shifted);
        }
    }
    return COUNT_OF(keys);
}
