/* The cassette signal of the Z 9001 and the other KC computers. Each symbol is one period of a square wave:
 * 2400 Hz for a 0, 1200 Hz for a 1, 600 Hz for a separator. A block is a leader of ones, a separator, and
 * 130 bytes, each with its lowest bit first and a separator behind it. Pulses are half periods. */
#pragma once
#include "core/base/buffer.h"

struct state;

enum { KC_DATA_SIZE = 128, KC_RECORD_SIZE = 1 + KC_DATA_SIZE, KC_BLOCK_SIZE = KC_RECORD_SIZE + 1 };
enum { KC_LAST_BLOCK = 0xff };
/* In periods. A leader of KC_LONG_LEADER or more begins a file. */
enum { KC_FILE_LEADER = 6000, KC_LONG_LEADER = 1500, KC_TEXT_LEADER = 1024, KC_BLOCK_LEADER = 160 };

uint8_t kc_checksum(const uint8_t block[KC_RECORD_SIZE]);
uint32_t kc_block_pulse(uint16_t leader, const uint8_t block[KC_BLOCK_SIZE], uint32_t index); /* Or 0. */
uint64_t kc_block_microseconds(uint16_t leader, const uint8_t block[KC_BLOCK_SIZE]);

/* Finds blocks in pulses, at the speed that their leader shows. All zeros is a fresh one. */
struct kc_decoder {
    uint16_t previous;      /* Pulse. */
    uint16_t period;        /* Of the leader. */
    uint16_t leader_pulses; /* Saturates. */
    uint16_t pulses;        /* Since the leader. */
    uint8_t block[KC_BLOCK_SIZE];
};

enum kc_finding {
    KC_NOTHING,
    KC_BLOCK,        /* Complete. Its checksum may still be wrong. */
    KC_BROKEN_BLOCK, /* It has a number, and then breaks off. */
};

/* Appends what it finds to `tape`; a broken block gets a wrong checksum. */
enum kc_finding kc_decode(struct kc_decoder *decoder, uint16_t microseconds, struct buffer *tape);
void kc_decoder_transfer(struct kc_decoder *decoder, struct state *state);

/* A whole recording. What is no block, such as a fast loader's own signal, is kept as pulses. */
void kc_read_signal(struct bytes pulses, struct buffer *tape);
