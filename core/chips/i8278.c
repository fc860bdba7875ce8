#include "core/chips/i8278.h"

#include <string.h>

#include "core/base/events.h"
#include "core/base/state.h"

/* Bits 7 to 5 of a command. */
enum { COMMAND_SHIFT = 5, SET_MODE = 0, READ_FIFO = 2, READ_DISPLAY = 3, CLEAR = 5 };
enum { MODE_REPORTS_RELEASES = 0x01, CLEAR_FIFO = 0x02 };

void i8278_init(struct i8278 *controller, const struct key_matrix_wiring *wiring, const void *context,
                struct keyboard *keyboard) {
    *controller = (struct i8278){0};
    key_matrix_init(&controller->matrix, wiring, context, keyboard);
}

void i8278_reset(struct i8278 *controller) {
    key_matrix_reset(&controller->matrix);
    *controller = (struct i8278){.matrix = controller->matrix};
}

/* Enters the keys that have gone down, or up. False if the FIFO had no room for all. */
static bool enter_movements(struct i8278 *controller, bool down) {
    for (unsigned row = 0; row < KEY_MATRIX_MAX_ROWS; row++) {
        uint8_t keys = key_matrix_row(&controller->matrix, row);
        unsigned moved = (keys ^ controller->reported[row]) & (down ? keys : ~keys);
        for (; moved; moved &= moved - 1) {
            unsigned bit = __builtin_ctz(moved);
            if (controller->count == I8278_FIFO_SIZE) {
                return false;
            }
            controller->reported[row] ^= 1 << bit;
            if (down || controller->mode & MODE_REPORTS_RELEASES) {
                controller->fifo[controller->count++] = (row * 8 + bit) | (down ? 0 : I8278_RELEASED);
            }
        }
    }
    return true;
}

static bool keys_may_move(const struct i8278 *controller) {
    const struct key_matrix *matrix = &controller->matrix;
    return controller->count == 0 && !controller->output_is_full &&
           (matrix->phase != KEY_PHASE_SETTLED || keyboard_waiting(matrix->keyboard) > 0);
}

/* Releases come first, so that a character is not shifted by a key that goes up with it. */
static void scan(struct i8278 *controller) {
    while (keys_may_move(controller)) {
        key_matrix_advance(&controller->matrix, LATEST_TIME); /* Its paces take no time. */
        if (enter_movements(controller, false) && enter_movements(controller, true)) {
            key_matrix_note_scan(&controller->matrix);
        }
    }
}

static void fill_output(struct i8278 *controller) {
    if (controller->reads_fifo && !controller->output_is_full && controller->count > 0) {
        controller->output = controller->fifo[0];
        controller->output_is_full = true;
        memmove(controller->fifo, controller->fifo + 1, --controller->count);
    }
}

bool i8278_is_steady(const struct i8278 *controller, enum i8278_port port) {
    return port == I8278_DATA ? !controller->output_is_full
                              : controller->is_polled && !keys_may_move(controller);
}

uint8_t i8278_read(struct i8278 *controller, enum i8278_port port) {
    if (port == I8278_DATA) {
        uint8_t entry = controller->output;
        controller->output_is_full = false;
        fill_output(controller);
        return entry;
    }
    /* One look between two commands is no search for keys, and the next command may empty the FIFO. */
    if (controller->is_polled || controller->reads_fifo) {
        scan(controller);
        fill_output(controller);
    }
    controller->is_polled = true;
    return controller->count << I8278_COUNT_SHIFT | (controller->output_is_full ? I8278_OUTPUT_FULL : 0);
}

void i8278_write(struct i8278 *controller, enum i8278_port port, uint8_t value) {
    controller->is_polled = false;
    if (port == I8278_DATA) {
        return;
    }
    switch (value >> COMMAND_SHIFT) {
    case SET_MODE: controller->mode = value; break;
    case READ_FIFO: controller->reads_fifo = true; break;
    case READ_DISPLAY: controller->reads_fifo = false; break;
    case CLEAR: controller->count = value & CLEAR_FIFO ? 0 : controller->count; break;
    default: break;
    }
    fill_output(controller);
}

bool i8278_is_typing(const struct i8278 *controller) {
    bool holds_press = controller->output_is_full && !(controller->output & I8278_RELEASED);
    for (unsigned i = 0; i < controller->count; i++) {
        holds_press = holds_press || !(controller->fifo[i] & I8278_RELEASED);
    }
    return holds_press || key_matrix_is_typing(&controller->matrix);
}

void i8278_transfer(struct i8278 *controller, struct state *state) {
    state_enter(state, "matrix");
    key_matrix_transfer(&controller->matrix, state);
    state_leave(state);
    state_array(state, "reported", controller->reported, sizeof controller->reported);
    state_u8(state, "mode", &controller->mode);
    state_bool(state, "reads_fifo", &controller->reads_fifo);
    state_bool(state, "polled", &controller->is_polled);
    state_array(state, "fifo", controller->fifo, sizeof controller->fifo);
    STATE_RANGE(state, "count", controller->count, I8278_FIFO_SIZE);
    state_u8(state, "output", &controller->output);
    state_bool(state, "output_full", &controller->output_is_full);
}

void i8278_inspect(const struct i8278 *controller, struct inspector *inspector) {
    inspect_field(inspector, "Reports", "%s",
                  controller->mode & MODE_REPORTS_RELEASES ? "presses and releases" : "presses");
    inspect_field(inspector, "FIFO", "%u entries", controller->count);
    inspect_field(inspector, "Output", "%02Xh, %s", controller->output,
                  controller->output_is_full ? "unread" : "read");
}
