/* What has been typed and not yet reached the guest, in order.
 *
 * The board takes strokes at the pace at which its guest really reads them, so none is lost however
 * fast they arrive: a matrix holds a key until it has been scanned, an encoder waits for its latch. */
#pragma once
#include "core/base/byte_queue.h"

enum stroke_kind {
    STROKE_CHARACTER, /* `code` is in the machine's character set; the board finds keys that give it. */
    STROKE_KEY_DOWN,  /* `code` is an index into the machine's keys. The board checks its range. */
    STROKE_KEY_UP,
};

struct stroke {
    uint8_t kind; /* enum stroke_kind */
    uint8_t code;
};

enum {
    KEYBOARD_LIMIT = 256 * 1024,               /* Strokes. */
    KEYBOARD_CAPACITY = KEYBOARD_LIMIT + 1024, /* The rest is for releasing keys. */
};

struct keyboard {
    struct byte_queue strokes;
    uint64_t strokes_taken;
};

size_t keyboard_waiting(const struct keyboard *keyboard);
void keyboard_push(struct keyboard *keyboard, struct stroke stroke);
bool keyboard_peek(const struct keyboard *keyboard, struct stroke *stroke); /* False if none waits. */
bool keyboard_peek_last(const struct keyboard *keyboard, struct stroke *stroke);
bool keyboard_take(struct keyboard *keyboard, struct stroke *stroke);
/* Drops the waiting characters. Key movements stay, so that no key is left down. */
void keyboard_cancel_text(struct keyboard *keyboard);
void keyboard_transfer(struct keyboard *keyboard, struct state *state);
