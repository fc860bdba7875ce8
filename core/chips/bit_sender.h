/* The far end of a serial input that a guest samples bit by bit. Frames are 8N1; times are CPU cycles.
 *
 * The guest has no UART to catch a byte, so the sender waits for it. While RTS is on, a waiting byte is
 * offered: it requests the start-bit interrupt, and its frame begins when the guest accepts that, or polls
 * the pin. From then on it runs at the line's baud rate, whatever the guest does. */
#pragma once
#include "core/base/events.h"
#include "core/base/serial_line.h"

struct bit_sender_wiring { /* Never saved. */
    void *context;
    void (*interrupt)(void *context, bool level); /* True for space. NULL if the pin is only polled. */
    struct serial_line *line;
    uint32_t clock_hz;
};

struct bit_sender_pin {
    bool is_space;
    uint64_t steady_until; /* Not later than the time of the reading, if that has changed something. */
};

struct bit_sender {
    struct bit_sender_wiring wiring;
    struct event edge; /* Scheduled while a frame runs. */
    uint8_t byte;
    uint32_t baud;
    uint64_t started_at;
    uint64_t poll_counts_until; /* The guest has read the pin since the offer; a second read is polling. */
};

void bit_sender_init(struct bit_sender *sender, struct bit_sender_wiring wiring, struct event_queue *events);
void bit_sender_line_changed(struct bit_sender *sender, uint64_t now); /* Its bytes or signals. */
void bit_sender_acknowledge(struct bit_sender *sender, uint64_t now);
struct bit_sender_pin bit_sender_read(struct bit_sender *sender, uint64_t now);
void bit_sender_transfer(struct bit_sender *sender, struct state *state);
