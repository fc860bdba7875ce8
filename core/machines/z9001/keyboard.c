/* The Z 9001's key matrix, and the fingers on it.
 *
 * The OS scans in an interrupt and puts each code into a buffer of one byte, over whatever is there. Being
 * scanned therefore proves nothing. The fingers watch two documented cells of the OS instead: a key is let
 * go once it has been recognised, and the next character waits until the program has fetched the last.
 * Programs that scan for themselves are shown each change for a fixed time. */
#include "core/base/memory.h"
#include "core/machines/z9001/board.h"

enum { CELL_HELD_KEY = 0x24, CELL_KEY_BUFFER = 0x25, DEBOUNCING = 0x7f, ROWS = 8 };

#define TAP Z9001_MS(60)           /* The shortest press by hand, for games that watch the held key. */
#define PRESS Z9001_MS(80)         /* From the first scan, if the OS does not answer. */
#define RELEASE Z9001_MS(150)      /* The same. */
#define UNREAD_KEY Z9001_MS(1000)  /* Then a key pressed by hand overwrites it, as on the real machine. */
#define COLD_START Z9001_MS(1600)  /* Until then, the original OS recognises keys and drops them. */
#define BASIC_START Z9001_MS(1000) /* The module's ROM has put a key of its own into the buffer. */
#define SHORTEST_LOOK Z9001_MS(2)  /* The fingers look less often the longer they have waited. */
#define LONGEST_LOOK Z9001_MS(1000)

/* A line reads low if a closed key joins it to one that is driven low. */
void z9001_keyboard_drive(struct z9001 *kc) {
    uint8_t low_columns = z80pio_driven(&kc->columns) & ~kc->columns.output;
    uint8_t low_rows = z80pio_driven(&kc->rows) & ~kc->rows.output;
    uint8_t columns = 0xff, rows = 0xff;
    for (unsigned row = 0; row < ROWS; row++) {
        uint8_t closed = key_matrix_row(&kc->keys, row);
        rows &= ~((closed & low_columns ? 1 : 0) << row);
        columns &= ~(low_rows >> row & 1 ? closed : 0);
    }
    z80pio_set_pins(&kc->columns, columns);
    z80pio_set_pins(&kc->rows, rows);
}

static bool was_shown_for(const struct z9001 *kc, uint64_t cycles, uint64_t now) {
    return kc->scanned_at != NEVER && now >= kc->scanned_at + cycles;
}

/* Several characters that came together, as opposed to a key that someone has pressed. */
static bool is_text(const struct z9001 *kc, uint64_t stroke_number) {
    return stroke_number <= kc->text_end;
}

static bool a_joystick_moves_next(const struct z9001 *kc) {
    struct stroke next;
    return keyboard_peek(&kc->machine->keyboard, &next) && next.kind != STROKE_CHARACTER &&
           z9001_key_is_joystick(next.code) &&
           z9001_key_wiring.position_of_key(next.code) != kc->keys.chord.position;
}

/* The code that the OS has made of the key that is down, or 0. */
static uint8_t recognised_code(const struct z9001 *kc) {
    uint8_t held = kc->ram[CELL_HELD_KEY];
    return held != DEBOUNCING && kc->scanned_at != NEVER ? held : 0;
}

/* A quick typist lets go for the next key. A key that repeats keeps its full press, for games. */
static bool another_character_waits(const struct z9001 *kc) {
    struct stroke next;
    return keyboard_peek(&kc->machine->keyboard, &next) && next.kind == STROKE_CHARACTER &&
           next.code != recognised_code(kc);
}

static bool phase_is_over(const struct z9001 *kc, uint64_t now) {
    uint64_t age = now - kc->keys.changed_at;
    bool is_recognised = recognised_code(kc) != 0;
    switch (kc->keys.phase) {
    case KEY_PHASE_CHORD:
        return (is_recognised && (age >= TAP || is_text(kc, kc->machine->keyboard.strokes_taken) ||
                                  another_character_waits(kc))) ||
               was_shown_for(kc, PRESS, now);
    case KEY_PHASE_KEY_DOWN: return is_recognised || age >= PRESS || a_joystick_moves_next(kc);
    case KEY_PHASE_RELEASE:
        return (!kc->ram[CELL_HELD_KEY] && kc->rows.interrupts) || age >= RELEASE ||
               a_joystick_moves_next(kc);
    default: return true;
    }
}

static bool next_stroke_may_begin(const struct z9001 *kc, uint64_t now) {
    const struct keyboard *keyboard = &kc->machine->keyboard;
    struct stroke next;
    if (!keyboard_peek(keyboard, &next) || next.kind != STROKE_CHARACTER) {
        return true;
    }
    if (now < kc->machine->reset_at + kc->deaf_cycles) {
        return false;
    }
    bool by_hand = !is_text(kc, keyboard->strokes_taken + 1);
    if (by_hand && next.code == Z9001_STOP_CODE) {
        return true;
    }
    bool is_unread = kc->typed_code && kc->ram[CELL_KEY_BUFFER] == kc->typed_code;
    return !z9001_cassette_is_in_use(kc, now) &&
           (!is_unread || (by_hand && now >= kc->typed_at + UNREAD_KEY));
}

static bool may_move_on(const struct z9001 *kc, uint64_t now) {
    enum key_phase phase = kc->keys.phase;
    return phase_is_over(kc, now) &&
           (phase == KEY_PHASE_MODIFIERS || phase == KEY_PHASE_CHORD || next_stroke_may_begin(kc, now));
}

static bool has_work(const struct z9001 *kc) {
    return kc->keys.phase != KEY_PHASE_SETTLED || keyboard_waiting(&kc->machine->keyboard) > 0;
}

static void move_fingers(struct z9001 *kc, uint64_t now) {
    if (kc->keys.phase == KEY_PHASE_CHORD) {
        kc->typed_code = recognised_code(kc);
        kc->typed_at = now;
    }
    key_matrix_note_scan(&kc->keys);
    key_matrix_advance(&kc->keys, now);
    kc->scanned_at = NEVER;
    z9001_keyboard_drive(kc);
}

static void look(void *board, uint64_t now) {
    struct z9001 *kc = board;
    now = MAX(now, kc->keys.changed_at);
    while (has_work(kc) && may_move_on(kc, now)) {
        move_fingers(kc, now);
    }
    uint64_t pause = MIN(SHORTEST_LOOK + (now - kc->keys.changed_at) / 8, LONGEST_LOOK);
    event_schedule(&kc->look, has_work(kc) ? now + pause : NEVER);
}

uint8_t z9001_keyboard_read(struct z9001 *kc, struct z80pio_port *port) {
    uint64_t now = kc->z80.cpu.now;
    bool is_scan = !kc->is_listening; /* A loader looks only for STOP. */
    if (is_scan && kc->keys.phase != KEY_PHASE_SETTLED && kc->scanned_at == NEVER) {
        kc->scanned_at = now;
    } else {
        cpu_access_is_steady(&kc->z80.cpu, NEVER);
    }
    /* A key that has long been down unseen must not stay there until it repeats. */
    if (is_scan && kc->keys.phase == KEY_PHASE_CHORD && kc->look.due > now + SHORTEST_LOOK) {
        event_schedule(&kc->look, now + SHORTEST_LOOK);
    }
    return z80pio_peek(port);
}

static bool stop_was_pressed(const struct keyboard *keyboard) {
    struct stroke last;
    return keyboard_peek_last(keyboard, &last) && last.kind == STROKE_KEY_DOWN &&
           z9001_key_wiring.position_of_key(last.code) == Z9001_STOP_KEY;
}

void z9001_strokes_changed(struct z9001 *kc) {
    const struct keyboard *keyboard = &kc->machine->keyboard;
    uint64_t strokes = keyboard->strokes_taken + keyboard_waiting(keyboard);
    if (strokes == kc->strokes_seen) {
        return;
    }
    uint64_t now = kc->z80.cpu.now;
    if (strokes > kc->strokes_seen + 1) {
        kc->text_end = strokes;
    }
    if (stop_was_pressed(keyboard)) {
        move_fingers(kc, now); /* The matrix drops the text that would hold it up. */
    }
    kc->strokes_seen = keyboard->strokes_taken + keyboard_waiting(keyboard);
    kc->text_end = MIN(kc->text_end, kc->strokes_seen);
    look(kc, now);
}

void z9001_keyboard_init(struct z9001 *kc) {
    key_matrix_init(&kc->keys, &z9001_key_wiring, kc, &kc->machine->keyboard);
    event_init(&kc->look, &kc->z80.cpu.events, look, kc);
    kc->scanned_at = NEVER;
    const struct machine_config *config = &kc->machine->config;
    kc->deaf_cycles = (config->roms[SOCKET_OS] ? COLD_START : 0) +
                      (machine_config_is(config, "boot", "basic") ? BASIC_START : 0);
}

void z9001_keyboard_reset(struct z9001 *kc) {
    key_matrix_reset(&kc->keys);
    kc->typed_code = 0;
    z9001_keyboard_drive(kc);
}

bool z9001_is_typing(const void *board) {
    const struct z9001 *kc = board;
    return kc->keys.phase == KEY_PHASE_CHORD;
}

void z9001_keyboard_transfer(struct z9001 *kc, struct state *state) {
    state_enter(state, "keys");
    key_matrix_transfer(&kc->keys, state);
    state_leave(state);
    event_transfer(&kc->look, state, "look");
    state_u64(state, "scanned_at", &kc->scanned_at);
    state_u64(state, "typed_at", &kc->typed_at);
    state_u64(state, "strokes_seen", &kc->strokes_seen);
    state_u64(state, "text_end", &kc->text_end);
    state_u8(state, "typed_code", &kc->typed_code);
}
