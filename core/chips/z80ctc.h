/* Zilog Z80 CTC (U857): four counters and timers. Times are CPU cycles, which also clock the chip.
 *
 * Counts follow from the time, also through a cascade, so only a zero that interrupts costs an event.
 * Not modelled: the choice of edge, since CLK/TRG is given as whole pulses. */
#pragma once
#include "core/base/events.h"
#include "core/base/inspector.h"
#include "core/chips/daisy_chain.h"

enum { Z80CTC_CHANNELS = 4 };

enum z80ctc_control {
    Z80CTC_CONTROL_WORD = 0x01,
    Z80CTC_STOP = 0x02,
    Z80CTC_CONSTANT_FOLLOWS = 0x04,
    Z80CTC_TRIGGERED = 0x08,
    Z80CTC_PRESCALE_256 = 0x20,
    Z80CTC_COUNTER = 0x40,
    Z80CTC_INTERRUPT = 0x80,
};

struct z80ctc_wiring {
    struct event_queue *events;
    struct daisy_chain *chain;
    uint8_t cascades; /* Bit n: ZC/TO n drives CLK/TRG n + 1. */
    void *context;
    /* ZC/TO has pulsed `count` times since the last call, last at `at`. For a channel that interrupts it is
     * called at each zero, otherwise when the chip is next touched. May be NULL. */
    void (*pulsed)(void *context, unsigned channel, uint64_t count, uint64_t at);
};

enum z80ctc_phase { Z80CTC_STOPPED, Z80CTC_AWAITING_TRIGGER, Z80CTC_TIMING, Z80CTC_COUNTING };

struct z80ctc_channel {
    enum z80ctc_phase phase;
    uint8_t control;
    uint8_t constant, count; /* 0 is 256. While timing, zero_at stands for the count. */
    bool expects_constant;
    uint64_t zero_at;
    struct daisy_link link;
};

struct z80ctc {
    struct z80ctc_wiring wiring;
    struct z80ctc_channel channels[Z80CTC_CHANNELS];
    struct event interrupt;
};

void z80ctc_init(struct z80ctc *ctc, struct z80ctc_wiring wiring);
void z80ctc_reset(struct z80ctc *ctc, uint64_t now);
uint8_t z80ctc_read(const struct z80ctc *ctc, unsigned channel, uint64_t now);
/* When a read may next give another value, unless the chip is written or triggered. */
uint64_t z80ctc_steady_until(const struct z80ctc *ctc, unsigned channel, uint64_t now);
void z80ctc_write(struct z80ctc *ctc, unsigned channel, uint8_t value, uint64_t now);
void z80ctc_trigger(struct z80ctc *ctc, unsigned channel, uint64_t now); /* A pulse on CLK/TRG. */
uint64_t z80ctc_period(const struct z80ctc *ctc, unsigned channel);      /* Of ZC/TO; 0 if it has none. */

void z80ctc_transfer(struct z80ctc *ctc, struct state *state);
void z80ctc_inspect(const struct z80ctc *ctc, struct inspector *inspector, uint64_t now);
