/* Mostek MK3801 STI: eight interrupt pins, four timers, an asynchronous USART and their Z80 vectors.
 *
 * Times are CPU cycles. Timer C clocks the transmitter and timer D the receiver. A timer or a pin costs
 * events only while its interrupt is enabled and not already pending, and only reading UDR changes the chip.
 * Not modelled: synchronous mode, pulse width mode (the timer stands), and line errors other than break. */
#pragma once
#include "core/base/events.h"
#include "core/base/serial_line.h"

struct inspector;

enum mk3801_register {
    MK3801_IDR,
    MK3801_GPIP,
    MK3801_IPRB,
    MK3801_IPRA,
    MK3801_ISRB,
    MK3801_ISRA,
    MK3801_IMRB,
    MK3801_IMRA,
    MK3801_PVR,
    MK3801_TABC,
    MK3801_TBDR,
    MK3801_TADR,
    MK3801_UCR,
    MK3801_RSR,
    MK3801_TSR,
    MK3801_UDR,
    /* Behind IDR, in the order of PVR's pointer. */
    MK3801_SCR,
    MK3801_TDDR,
    MK3801_TCDR,
    MK3801_AER,
    MK3801_IERB,
    MK3801_IERA,
    MK3801_DDR,
    MK3801_TCDC,
};

enum mk3801_timer_name { MK3801_TIMER_A, MK3801_TIMER_B, MK3801_TIMER_C, MK3801_TIMER_D, MK3801_TIMERS };

/* A value, and the time before which only a write, an event or the outside can change it. */
struct mk3801_reading {
    uint8_t value;
    uint64_t steady_until;
};

struct mk3801_wiring { /* Never saved. */
    void *context;
    /* The levels of I7 to I0. Only the bits of `wanted` matter. */
    struct mk3801_reading (*pins)(const void *context, uint8_t wanted, uint64_t now);
    void (*interrupt)(void *context, bool level);
    /* The far end sends while the line's guest RTS is on, and the transmitter waits for its CTS. */
    struct serial_line *line;
    uint32_t cpu_hz, timer_hz; /* The timers' clock is the CPU's, or twice that. */
};

struct mk3801_timer {
    uint8_t control, data;
    uint8_t count;       /* While it does not count time. */
    uint64_t expires_at; /* While it does: one of its time-outs, perhaps long past. */
};

struct mk3801 {
    struct mk3801_wiring wiring;
    uint16_t enabled, pending, in_service, unmasked; /* Bit n is channel n. */
    uint8_t pointer_and_vector, active_edges, directions, outputs, sync_character;
    uint8_t levels; /* Of the pins that are watched, when last looked at. */
    uint8_t forced_low;
    struct mk3801_timer timers[MK3801_TIMERS];

    uint8_t usart_control, receiver_status, transmitter_status;
    uint8_t received, transmit_buffer, transmit_shift;
    bool is_shifting;

    struct event due, frame_received, frame_sent;
};

void mk3801_init(struct mk3801 *sti, struct mk3801_wiring wiring, struct event_queue *events);
void mk3801_reset(struct mk3801 *sti, uint64_t now);
/* `port` is 0 to 15. A read with an effect is steady until `now`. */
struct mk3801_reading mk3801_read(struct mk3801 *sti, enum mk3801_register port, uint64_t now);
void mk3801_write(struct mk3801 *sti, enum mk3801_register port, uint8_t value, uint64_t now);
uint8_t mk3801_acknowledge(struct mk3801 *sti, uint64_t now); /* Gives the vector. */
void mk3801_reti(struct mk3801 *sti);

void mk3801_pins_changed(struct mk3801 *sti, uint64_t now); /* Otherwise than `pins` foretold. */
void mk3801_line_changed(struct mk3801 *sti, uint64_t now); /* Incoming bytes, RTS, CTS or break. */
uint32_t mk3801_output_millihertz(const struct mk3801 *sti,
                                  enum mk3801_timer_name timer); /* 0 if it stands. */

void mk3801_transfer(struct mk3801 *sti, struct state *state);
void mk3801_inspect(const struct mk3801 *sti, struct inspector *inspector, uint64_t now);
