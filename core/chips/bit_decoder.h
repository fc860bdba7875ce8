/* The far end of a serial output that a guest drives bit by bit. Frames are 8N1; times are CPU cycles.
 *
 * Like a UART it samples the middle of each bit. It changes to another standard rate when the guest writes
 * the pin ten times in a row at that rate, as a loop does that shifts a frame out. */
#pragma once
#include "core/base/events.h"

enum { BIT_DECODER_CAPACITY = 32, BIT_DECODER_FASTEST_BAUD = 38400 };

struct bit_decoder_wiring { /* Never saved. */
    void *context;
    void (*deliver)(void *context, uint8_t byte);
    void (*condition_changed)(void *context); /* `baud` or `is_break` has. May be NULL. */
    uint32_t clock_hz;
};

struct bit_decoder {
    struct bit_decoder_wiring wiring;
    bool keeps_rate; /* For a printer, which never changes to another. The board sets it; never saved. */
    struct event decision;
    uint32_t baud;
    bool level; /* True is mark. */
    bool is_break;
    uint8_t count; /* Of the writes since a start bit, which is the first of them. */
    struct bit_write {
        uint64_t at;
        bool level;
    } writes[BIT_DECODER_CAPACITY];
};

void bit_decoder_init(struct bit_decoder *decoder, struct bit_decoder_wiring wiring,
                      struct event_queue *events);
/* The pin is at space, which does not count as a break. */
void bit_decoder_reset(struct bit_decoder *decoder, uint32_t baud);
/* Every write counts, also of the level that the pin has. Returns false if it changed nothing. */
bool bit_decoder_write(struct bit_decoder *decoder, bool level, uint64_t now);
void bit_decoder_transfer(struct bit_decoder *decoder, struct state *state);
