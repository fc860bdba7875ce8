/* Tapes of the Z 9001: KC-TAP, KCC, SSS and ZBS files, and what their blocks mean. */
#pragma once
#include "core/media/tape/kc_signal.h"
#include "core/media/tape/tape.h"

/* The header block of a system file. */
enum {
    KC_NAME_SIZE = 8,
    KC_TYPE_SIZE = 3,
    KC_HEADER_LOAD = 0x11,
    KC_HEADER_END = 0x13,
    KC_HEADER_START = 0x15,
    KC_HEADER_USED = 0x18,
};

/* A BASIC file begins with its type three times, its name, and for a program its length. */
enum { KC_BASIC_PROGRAM = 0xd3, KC_BASIC_HEAD_SIZE = 3 + KC_NAME_SIZE };

extern const struct tape_family kc_tapes;

static inline unsigned kc_word(const uint8_t *bytes) {
    return bytes[0] | bytes[1] << 8;
}

bool kc_begins_basic_file(const uint8_t *data);
bool kc_begins_program(const uint8_t *data);
bool kc_begins_listing(const uint8_t *data);
size_t kc_data_blocks(const uint8_t *header); /* The fewest that its addresses call for. */
void kc_list(struct bytes tape, struct tape_listing *listing);
