/* The Z 9001's keys: where they lie, and which of them give a character. */
#include <string.h>

#include "core/base/memory.h"
#include "core/machines/z9001/board.h"

#define AT(row, column) ((row)*8 + (column))

enum { KEY_SHIFT = AT(7, 0), KEY_CONTROL = AT(7, 2), KEY_SPACE = AT(6, 7), KEY_DELETE = AT(5, 5), KEYS = 64 };

/* The codes of rows 0 to 7. FFh is none. */
static const char plain[KEYS + 1] = "0123456789:;,=.?@ABCDEFGHIJKLMNOPQRSTUVWXYZ\x19\x13\x1a^\xff"
                                    "\x08\x09\x0a\x0b\x1b\x0d\x03 \xff\x14\xff\xff\x1c\x1d\xff\xff";
static const char shifted[KEYS + 1] = "_!\"#$%&'()*+<->/\xff"
                                      "abcdefghijklmnopqrstuvwxyz\x18\x1e\x1f\xff\xff"
                                      "\xff\xff\xff\xff\x02\xff\xff\xff\xff\x15\xff\xff\xff\xff\xff\xff";

/* clang-format off */
#define CHARACTER(name, position, label, upper, code, row, x) \
    {position, {name, label, upper, KEY_ROLE_CHARACTER, code, NULL, row, x, 4}}
#define DIGIT(digit, upper, x) CHARACTER(#digit, digit, #digit, upper, "Digit" #digit, 0, x)
#define LETTER(name, letter, code, row, x) \
    CHARACTER(name, AT(2, 0) + (letter) - '@', {letter}, "", "Key" code, row, x)
#define SPECIAL(name, position, label, upper, code, row, x, width) \
    {position, {name, label, upper, KEY_ROLE_SPECIAL, code, code, row, x, width}}
#define MODIFIER(name, position, label, code, row, x, width) \
    {position, {name, label, "", KEY_ROLE_MODIFIER, code, NULL, row, x, width}}
#define SWITCH(name, position) {position, {"joystick" name, "", "", KEY_ROLE_JOYSTICK, NULL, NULL, 0, 0, 0}}
#define JOYSTICK(number, row) \
    SWITCH(number "-left", AT(row, 0)), SWITCH(number "-right", AT(row, 1)), SWITCH(number "-down", AT(row, 2)), \
    SWITCH(number "-up", AT(row, 3)), SWITCH(number "-fire", AT(row, 4))

static const struct key {
    uint8_t position;
    struct key_spec spec;
} keys[] = {
    MODIFIER("ctrl", KEY_CONTROL, "CONTR", "ControlLeft", 0, 0, 7),
    DIGIT(1, "!", 7), DIGIT(2, "\"", 11), DIGIT(3, "#", 15), DIGIT(4, "$", 19), DIGIT(5, "%", 23),
    DIGIT(6, "&", 27), DIGIT(7, "'", 31), DIGIT(8, "(", 35), DIGIT(9, ")", 39), DIGIT(0, "_", 43),
    CHARACTER("at", AT(2, 0), "@", "", "Minus", 0, 47),
    SPECIAL("pause", AT(5, 4), "PAUSE", "CONT", "F4", 0, 51, 7),

    SPECIAL("color", AT(7, 1), "COLOR", "", "F6", 1, 0, 7),
    LETTER("q", 'Q', "Q", 1, 7), LETTER("w", 'W', "W", 1, 11), LETTER("e", 'E', "E", 1, 15),
    LETTER("r", 'R', "R", 1, 19), LETTER("t", 'T', "T", 1, 23), LETTER("z", 'Z', "Y", 1, 27),
    LETTER("u", 'U', "U", 1, 31), LETTER("i", 'I', "I", 1, 35), LETTER("o", 'O', "O", 1, 39),
    LETTER("p", 'P', "P", 1, 43), CHARACTER("caret", AT(5, 6), "^", "", "BracketLeft", 1, 47),
    SPECIAL("ins", KEY_DELETE, "INS", "DEL", "Insert", 1, 51, 7),
    SPECIAL("list", AT(7, 4), "LIST", "", "F1", 1, 59, 7),

    SPECIAL("graphic", AT(7, 3), "GRAPHIC", "", "F7", 2, 0, 7),
    LETTER("a", 'A', "A", 2, 7), LETTER("s", 'S', "S", 2, 11), LETTER("d", 'D', "D", 2, 15),
    LETTER("f", 'F', "F", 2, 19), LETTER("g", 'G', "G", 2, 23), LETTER("h", 'H', "H", 2, 27),
    LETTER("j", 'J', "J", 2, 31), LETTER("k", 'K', "K", 2, 35), LETTER("l", 'L', "L", 2, 39),
    CHARACTER("colon", AT(1, 2), ":", "*", "Semicolon", 2, 43),
    CHARACTER("question", AT(1, 7), "?", "/", "Quote", 2, 47),
    {AT(6, 4), {"esc", "ESC", "CL LN", KEY_ROLE_CHARACTER, "Escape", NULL, 2, 51, 7}},
    SPECIAL("run", AT(7, 5), "RUN", "", "F2", 2, 59, 7),

    LETTER("y", 'Y', "Z", 3, 7), LETTER("x", 'X', "X", 3, 11), LETTER("c", 'C', "C", 3, 15),
    LETTER("v", 'V', "V", 3, 19), LETTER("b", 'B', "B", 3, 23), LETTER("n", 'N', "N", 3, 27),
    LETTER("m", 'M', "M", 3, 31), CHARACTER("comma", AT(1, 4), ",", "<", "Comma", 3, 35),
    CHARACTER("period", AT(1, 6), ".", ">", "Period", 3, 39),
    CHARACTER("semicolon", AT(1, 3), ";", "+", "Slash", 3, 43),
    CHARACTER("equals", AT(1, 5), "=", "-", "Equal", 3, 47),
    SPECIAL("home", AT(5, 3), "⇤", "⇥", "Home", 3, 51, 7),
    SPECIAL("stop", Z9001_STOP_KEY, "STOP", "", "Pause", 3, 59, 7),

    MODIFIER("shift", KEY_SHIFT, "SHIFT", "ShiftLeft", 4, 0, 7),
    SPECIAL("left", AT(6, 0), "←", "", "ArrowLeft", 4, 7, 4),
    SPECIAL("right", AT(6, 1), "→", "", "ArrowRight", 4, 11, 4),
    {KEY_SPACE, {"space", "", "", KEY_ROLE_CHARACTER, "Space", NULL, 4, 15, 21}},
    SPECIAL("up", AT(6, 3), "↑", "", "ArrowUp", 4, 36, 4),
    SPECIAL("down", AT(6, 2), "↓", "", "ArrowDown", 4, 40, 4),
    MODIFIER("right-shift", KEY_SHIFT, "SHIFT", "ShiftRight", 4, 44, 7),
    {AT(7, 6), {"lock", "LOCK", "", KEY_ROLE_SPECIAL, "CapsLock", NULL, 4, 51, 7}},
    {AT(6, 5), {"enter", "ENTER", "", KEY_ROLE_CHARACTER, "Enter", NULL, 4, 59, 7}},

    JOYSTICK("1", 6), JOYSTICK("2", 7),
};
/* clang-format on */

static bool find_chord(const void *board, uint8_t code, struct key_chord *chord) {
    enum { ASCII_DELETE = 0x7f, DELETE = 0x1f, LAST_CONTROL_LETTER = 0x1a };
    (void)board;
    code = code == ASCII_DELETE ? DELETE : code;
    if (code == 0 || code > ASCII_DELETE) {
        return false;
    }
    const char *alone = strchr(plain, code), *with_shift = strchr(shifted, code);
    if (alone || with_shift) {
        *chord =
            (struct key_chord){alone ? alone - plain : with_shift - shifted, alone ? 0 : KEY_MODIFIER_SHIFT};
        return true;
    }
    if (code <= LAST_CONTROL_LETTER) {
        *chord = (struct key_chord){AT(2, 0) + code, KEY_MODIFIER_CONTROL};
    }
    return code <= LAST_CONTROL_LETTER;
}

bool z9001_can_type(uint8_t code) {
    struct key_chord chord;
    return find_chord(NULL, code, &chord);
}

static uint8_t position_of_key(uint8_t index) {
    return index < COUNT_OF(keys) ? keys[index].position : KEY_MATRIX_NO_KEY;
}

/* keyboard.c decides when a change has been seen, and reports that as one scan. */
const struct key_matrix_wiring z9001_key_wiring = {
    .find_chord = find_chord,
    .position_of_key = position_of_key,
    .rows = 8,
    .shift = KEY_SHIFT,
    .control = KEY_CONTROL,
    .break_key = Z9001_STOP_KEY,
    .modifiers = {.scans = 0},
    .press = {.scans = 1},
    .release = {.scans = 1},
};

bool z9001_key_is_joystick(uint8_t index) {
    return index < COUNT_OF(keys) && keys[index].spec.role == KEY_ROLE_JOYSTICK;
}

size_t z9001_keys(const struct machine_config *config, struct key_spec specs[MACHINE_MAX_KEYS]) {
    (void)config;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        specs[i] = keys[i].spec;
    }
    return COUNT_OF(keys);
}
