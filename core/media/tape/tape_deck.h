/* A cassette recorder that needs no care. With PLAY down, the tape runs only while the machine listens.
 * With RECORD down, what the machine saves is added at the end, on a new cassette if there is none, so
 * nothing is ever overwritten. Both are down at first. The board keeps the time. */
#pragma once
#include "core/media/tape/kc_signal.h"
#include "core/media/tape/tape.h"

enum tape_control {
    TAPE_PLAY,   /* value: 1 down, 0 up. */
    TAPE_RECORD, /* The same. */
    TAPE_WIND,   /* value: an offset, such as a program's. 0 rewinds. */
};

struct tape_deck {
    struct blob *tape; /* NULL if empty. Recording replaces it with another. */
    bool plays, records;
    bool has_recording;    /* Since this tape was inserted. */
    uint32_t offset, step; /* The segment at the head, and the pulse or byte in it. */
    uint64_t microseconds; /* The counter. */

    /* Set by the board: until then the tape counts as moving. */
    uint64_t playing_until, recording_until;

    /* What is being recorded, and is no segment yet. */
    struct kc_decoder decoder;
    struct buffer bytes;
    uint16_t pause_ms;
};

void tape_deck_init(struct tape_deck *deck);
void tape_deck_free(struct tape_deck *deck);
struct bytes tape_deck_tape(const struct tape_deck *deck);
void tape_deck_insert(struct tape_deck *deck, struct blob *tape); /* Takes the reference. NULL ejects. */
bool tape_deck_control(struct tape_deck *deck, unsigned control, uint64_t value, struct failure *failure);
/* The machine begins to load afresh: a tape that has run out is rewound. */
void tape_deck_begin_loading(struct tape_deck *deck);

static inline bool tape_deck_is_moving(const struct tape_deck *deck, uint64_t now) {
    return now < deck->playing_until || now < deck->recording_until;
}

/* For a machine that sees edges: the microseconds to the next one, or 0 if none comes. */
uint32_t tape_deck_next_pulse(struct tape_deck *deck);
void tape_deck_take_pulse(struct tape_deck *deck);
bool tape_deck_record_pulse(struct tape_deck *deck, uint64_t microseconds); /* True within a recording. */

/* For a machine that sees bytes. */
bool tape_deck_has_byte(const struct tape_deck *deck);
uint8_t tape_deck_take_byte(struct tape_deck *deck);
void tape_deck_record_byte(struct tape_deck *deck, uint8_t byte, uint64_t pause_ms);
void tape_deck_end_recording(struct tape_deck *deck);

void tape_deck_transfer(struct tape_deck *deck, struct state *state); /* All but the tape itself. */
