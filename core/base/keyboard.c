#include "core/base/keyboard.h"

#include "core/base/state.h"

enum { STROKE_SIZE = 2 };

size_t keyboard_waiting(const struct keyboard *keyboard) {
    return byte_queue_size(&keyboard->strokes) / STROKE_SIZE;
}

void keyboard_push(struct keyboard *keyboard, struct stroke stroke) {
    const uint8_t bytes[STROKE_SIZE] = {stroke.kind, stroke.code};
    byte_queue_push(&keyboard->strokes, (struct bytes){bytes, sizeof bytes});
}

bool keyboard_peek(const struct keyboard *keyboard, struct stroke *stroke) {
    struct bytes waiting = byte_queue_peek(&keyboard->strokes);
    if (waiting.size < STROKE_SIZE) {
        return false;
    }
    *stroke = (struct stroke){waiting.data[0], waiting.data[1]};
    return true;
}

bool keyboard_peek_last(const struct keyboard *keyboard, struct stroke *stroke) {
    struct bytes waiting = byte_queue_peek(&keyboard->strokes);
    if (waiting.size < STROKE_SIZE) {
        return false;
    }
    const uint8_t *last = waiting.data + waiting.size - STROKE_SIZE;
    *stroke = (struct stroke){last[0], last[1]};
    return true;
}

bool keyboard_take(struct keyboard *keyboard, struct stroke *stroke) {
    if (!keyboard_peek(keyboard, stroke)) {
        return false;
    }
    byte_queue_drop(&keyboard->strokes, STROKE_SIZE);
    keyboard->strokes_taken++;
    return true;
}

void keyboard_cancel_text(struct keyboard *keyboard) {
    struct keyboard kept = {.strokes_taken = keyboard->strokes_taken};
    for (struct stroke stroke; keyboard_take(keyboard, &stroke);) {
        if (stroke.kind != STROKE_CHARACTER) {
            keyboard_push(&kept, stroke);
        }
    }
    *keyboard = kept;
}

void keyboard_transfer(struct keyboard *keyboard, struct state *state) {
    byte_queue_transfer(&keyboard->strokes, state, "strokes", KEYBOARD_CAPACITY * STROKE_SIZE);
    state_u64(state, "strokes_taken", &keyboard->strokes_taken);
    struct bytes waiting = byte_queue_peek(&keyboard->strokes);
    state_require(state, waiting.size % STROKE_SIZE == 0, "strokes");
    for (size_t i = 0; i < waiting.size; i += STROKE_SIZE) {
        state_require(state, waiting.data[i] <= STROKE_KEY_UP, "strokes");
    }
}
