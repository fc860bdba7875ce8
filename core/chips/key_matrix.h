/* A matrix of switches, and the fingers that press them: it turns the strokes of a keyboard queue into
 * presses, and holds each change until the guest has scanned it. So no stroke is lost, however fast they
 * come and however long the guest is busy elsewhere.
 *
 * A position is row x 8 + bit. Times are CPU cycles. The matrix has no event of its own. */
#pragma once
#include "core/base/keyboard.h"

enum { KEY_MATRIX_MAX_ROWS = 16, KEY_MATRIX_NO_KEY = 0xff };

enum key_modifier { KEY_MODIFIER_SHIFT = 1, KEY_MODIFIER_CONTROL = 2 };

struct key_chord {
    uint8_t position;
    uint8_t modifiers; /* enum key_modifier */
};

/* A change lasts at least so many complete scans, and so long. */
struct key_pace {
    uint8_t scans;
    uint32_t cycles;
};

struct key_matrix_wiring {
    /* The keys for a character; false if there are none, and then it is dropped. */
    bool (*find_chord)(const void *context, uint8_t code, struct key_chord *chord);
    uint8_t (*position_of_key)(uint8_t index); /* KEY_MATRIX_NO_KEY if out of range. */
    unsigned rows;
    uint8_t shift, control; /* Positions. */
    /* A key that programs watch without scanning, or KEY_MATRIX_NO_KEY. Reading its row alone proves
     * nothing about other keys. Pressing it drops the text that waits, which would hold it up. */
    uint8_t break_key;

    struct key_pace modifiers, press, release;
    /* Games read a few rows again and again and never scan. They are shown each change for this long. */
    uint32_t glance_cycles;
};

enum key_phase {
    KEY_PHASE_SETTLED,
    KEY_PHASE_MODIFIERS, /* A character's modifiers go down first, so that no scan sees its key alone. */
    KEY_PHASE_CHORD,
    KEY_PHASE_KEY_DOWN,
    KEY_PHASE_RELEASE,
};

struct key_matrix {
    const struct key_matrix_wiring *wiring;
    const void *context;
    struct keyboard *keyboard;

    uint8_t held[KEY_MATRIX_MAX_ROWS]; /* By key movements. */
    struct key_chord chord;            /* The character being typed, or the key that moved last. */
    enum key_phase phase;

    /* What the guest has seen in this phase. */
    uint64_t changed_at, first_glance_at;
    uint16_t rows_read; /* In the scan under way. */
    uint8_t scans, glances;
};

void key_matrix_init(struct key_matrix *matrix, const struct key_matrix_wiring *wiring, const void *context,
                     struct keyboard *keyboard);
void key_matrix_reset(struct key_matrix *matrix); /* Gives up the character being typed. */

/* Call when strokes have arrived. Returns when to call it again: NEVER unless a pace has cycles. */
uint64_t key_matrix_advance(struct key_matrix *matrix, uint64_t now);

uint8_t key_matrix_row(const struct key_matrix *matrix, unsigned row); /* 1 is pressed. Has no effect. */
/* The guest has just read that row. False if the read was steady: it changed nothing here.
 * Otherwise a board whose paces have cycles calls key_matrix_advance next. */
bool key_matrix_note_read(struct key_matrix *matrix, unsigned row, uint64_t now);
/* For a board that knows by other means that the guest has seen all keys. Call key_matrix_advance next. */
void key_matrix_note_scan(struct key_matrix *matrix);

bool key_matrix_is_typing(const struct key_matrix *matrix); /* The guest has not seen a press yet. */
void key_matrix_transfer(struct key_matrix *matrix, struct state *state);
