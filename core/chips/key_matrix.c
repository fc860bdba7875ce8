#include "core/chips/key_matrix.h"

#include "core/base/events.h"
#include "core/base/state.h"

/* A glance is a read of a row that the scan under way has read already. */
enum { ENOUGH_GLANCES = 3, LAST_POSITION = KEY_MATRIX_MAX_ROWS * 8 - 1 };

void key_matrix_init(struct key_matrix *matrix, const struct key_matrix_wiring *wiring, const void *context,
                     struct keyboard *keyboard) {
    *matrix = (struct key_matrix){.wiring = wiring, .context = context, .keyboard = keyboard};
}

void key_matrix_reset(struct key_matrix *matrix) {
    matrix->phase = KEY_PHASE_SETTLED;
}

static uint8_t bit_in_row(uint8_t position, unsigned row) {
    return position / 8 == row ? 1 << position % 8 : 0;
}

static bool shows_chord(const struct key_matrix *matrix) {
    return matrix->phase == KEY_PHASE_MODIFIERS || matrix->phase == KEY_PHASE_CHORD;
}

uint8_t key_matrix_row(const struct key_matrix *matrix, unsigned row) {
    uint8_t keys = matrix->held[row];
    if (!shows_chord(matrix)) {
        return keys;
    }
    uint8_t shift = bit_in_row(matrix->wiring->shift, row);
    uint8_t control = bit_in_row(matrix->wiring->control, row);
    keys &= ~(shift | control);
    keys |= matrix->chord.modifiers & KEY_MODIFIER_SHIFT ? shift : 0;
    keys |= matrix->chord.modifiers & KEY_MODIFIER_CONTROL ? control : 0;
    return keys | (matrix->phase == KEY_PHASE_CHORD ? bit_in_row(matrix->chord.position, row) : 0);
}

static void begin_phase(struct key_matrix *matrix, enum key_phase phase, uint64_t now) {
    matrix->phase = phase;
    matrix->changed_at = now;
    matrix->rows_read = matrix->scans = matrix->glances = 0;
}

static void begin_stroke(struct key_matrix *matrix, struct stroke stroke, uint64_t now) {
    const struct key_matrix_wiring *wiring = matrix->wiring;
    if (stroke.kind == STROKE_CHARACTER) {
        if (wiring->find_chord(matrix->context, stroke.code, &matrix->chord)) {
            begin_phase(matrix, matrix->chord.modifiers ? KEY_PHASE_MODIFIERS : KEY_PHASE_CHORD, now);
        }
        return;
    }
    uint8_t position = wiring->position_of_key(stroke.code);
    bool goes_down = stroke.kind == STROKE_KEY_DOWN;
    if (position != KEY_MATRIX_NO_KEY && (matrix->held[position / 8] >> position % 8 & 1) != goes_down) {
        matrix->held[position / 8] ^= 1 << position % 8;
        matrix->chord = (struct key_chord){.position = position};
        begin_phase(matrix, goes_down ? KEY_PHASE_KEY_DOWN : KEY_PHASE_RELEASE, now);
    }
}

static struct key_pace current_pace(const struct key_matrix *matrix) {
    switch (matrix->phase) {
    case KEY_PHASE_MODIFIERS: return matrix->wiring->modifiers;
    case KEY_PHASE_RELEASE: return matrix->wiring->release;
    default: return matrix->wiring->press;
    }
}

/* In a game, one key's movement must not delay another's. */
static bool another_key_moves_next(const struct key_matrix *matrix) {
    struct stroke next;
    return !shows_chord(matrix) && keyboard_peek(matrix->keyboard, &next) && next.kind != STROKE_CHARACTER &&
           matrix->wiring->position_of_key(next.code) != matrix->chord.position;
}

static bool has_been_seen(const struct key_matrix *matrix, uint64_t now) {
    if (matrix->scans >= current_pace(matrix).scans) {
        return true;
    }
    return matrix->glances >= ENOUGH_GLANCES &&
           (now >= matrix->first_glance_at + matrix->wiring->glance_cycles || another_key_moves_next(matrix));
}

static uint64_t move_on(struct key_matrix *matrix, uint64_t now) {
    for (;;) {
        struct stroke stroke;
        if (matrix->phase == KEY_PHASE_SETTLED) {
            if (!keyboard_take(matrix->keyboard, &stroke)) {
                return NEVER;
            }
            begin_stroke(matrix, stroke, now);
            continue;
        }
        uint64_t due = matrix->changed_at + current_pace(matrix).cycles;
        if (now < due) {
            return due;
        }
        if (!has_been_seen(matrix, now)) {
            return NEVER;
        }
        switch (matrix->phase) {
        case KEY_PHASE_MODIFIERS: begin_phase(matrix, KEY_PHASE_CHORD, now); break;
        case KEY_PHASE_CHORD: begin_phase(matrix, KEY_PHASE_RELEASE, now); break;
        default: begin_phase(matrix, KEY_PHASE_SETTLED, now); break;
        }
    }
}

static bool break_was_pressed(const struct key_matrix *matrix) {
    struct stroke last;
    return matrix->wiring->break_key != KEY_MATRIX_NO_KEY && keyboard_peek_last(matrix->keyboard, &last) &&
           last.kind == STROKE_KEY_DOWN &&
           matrix->wiring->position_of_key(last.code) == matrix->wiring->break_key;
}

uint64_t key_matrix_advance(struct key_matrix *matrix, uint64_t now) {
    if (break_was_pressed(matrix)) {
        keyboard_cancel_text(matrix->keyboard);
        for (struct stroke stroke; keyboard_take(matrix->keyboard, &stroke);) {
            begin_stroke(matrix, stroke, now);
        }
    }
    return move_on(matrix, now);
}

void key_matrix_note_scan(struct key_matrix *matrix) {
    if (matrix->phase != KEY_PHASE_SETTLED) {
        matrix->scans += matrix->scans < UINT8_MAX;
        matrix->rows_read = matrix->glances = 0;
    }
}

/* A typed RETURN shares the break key's row, and must outlast any number of break checks. */
static bool counts_as_glance(const struct key_matrix *matrix, unsigned row) {
    const struct key_matrix_wiring *wiring = matrix->wiring;
    uint8_t moved = matrix->chord.position;
    bool is_watched_alone = moved == wiring->break_key || moved == wiring->shift || moved == wiring->control;
    return row != wiring->break_key / 8 || (!shows_chord(matrix) && is_watched_alone);
}

bool key_matrix_note_read(struct key_matrix *matrix, unsigned row, uint64_t now) {
    if (matrix->phase == KEY_PHASE_SETTLED) {
        return false;
    }
    if (!(matrix->rows_read >> row & 1)) {
        matrix->rows_read |= 1 << row;
        if (matrix->rows_read == (1U << matrix->wiring->rows) - 1) {
            key_matrix_note_scan(matrix);
        }
    } else if (!counts_as_glance(matrix, row)) {
        return false;
    } else if (matrix->glances < ENOUGH_GLANCES && matrix->glances++ == 0) {
        matrix->first_glance_at = now;
    }
    move_on(matrix, now);
    return true;
}

bool key_matrix_is_typing(const struct key_matrix *matrix) {
    bool is_pressing = matrix->phase == KEY_PHASE_CHORD || matrix->phase == KEY_PHASE_KEY_DOWN;
    return matrix->phase == KEY_PHASE_MODIFIERS ||
           (is_pressing && matrix->scans == 0 && matrix->glances == 0);
}

void key_matrix_transfer(struct key_matrix *matrix, struct state *state) {
    state_array(state, "held", matrix->held, sizeof matrix->held);
    STATE_RANGE(state, "position", matrix->chord.position, LAST_POSITION);
    state_u8(state, "modifiers", &matrix->chord.modifiers);
    STATE_RANGE(state, "phase", matrix->phase, KEY_PHASE_RELEASE);
    STATE_RANGE(state, "changed_at", matrix->changed_at, LATEST_TIME);
    STATE_RANGE(state, "first_glance_at", matrix->first_glance_at, LATEST_TIME);
    state_u16(state, "rows_read", &matrix->rows_read);
    state_u8(state, "scans", &matrix->scans);
    state_u8(state, "glances", &matrix->glances);
}
