#include "core/chips/bit_sender.h"

#include "core/base/memory.h"
#include "core/base/state.h"

enum { FRAME_BITS = 10, STOP_BIT = FRAME_BITS - 1, LONGEST_POLL_BITS = 2 };

static bool is_sending(const struct bit_sender *sender) {
    return event_is_scheduled(&sender->edge);
}

static bool is_break(const struct bit_sender *sender) {
    return sender->wiring.line->peer_signals & SERIAL_BREAK;
}

static bool has_offer(const struct bit_sender *sender) {
    const struct serial_line *line = sender->wiring.line;
    return !is_sending(sender) && !is_break(sender) && line->guest_signals & SERIAL_RTS &&
           serial_line_has_incoming(line);
}

static uint64_t start_of_bit(const struct bit_sender *sender, unsigned bit) {
    return sender->started_at + ((uint64_t)bit * sender->wiring.clock_hz + sender->baud - 1) / sender->baud;
}

static unsigned bit_at(const struct bit_sender *sender, uint64_t now) {
    return MIN((now - sender->started_at) * sender->baud / sender->wiring.clock_hz, FRAME_BITS);
}

static bool is_space_bit(const struct bit_sender *sender, unsigned bit) {
    return bit < STOP_BIT && !(sender->byte << 1 >> bit & 1);
}

static bool is_space(const struct bit_sender *sender, uint64_t now) {
    return is_sending(sender) ? is_space_bit(sender, bit_at(sender, now)) : is_break(sender);
}

void bit_sender_line_changed(struct bit_sender *sender, uint64_t now) {
    bool offers = has_offer(sender);
    if (!offers) {
        sender->poll_counts_until = 0;
    }
    if (sender->wiring.interrupt) {
        sender->wiring.interrupt(sender->wiring.context, offers || is_space(sender, now));
    }
}

static void await_next_edge(void *context, uint64_t now) {
    struct bit_sender *sender = context;
    unsigned bit = bit_at(sender, now), next = bit + 1;
    while (next < FRAME_BITS && is_space_bit(sender, next) == is_space_bit(sender, bit)) {
        next++;
    }
    if (bit < FRAME_BITS) {
        event_schedule(&sender->edge, MAX(start_of_bit(sender, next), now + 1));
    }
    bit_sender_line_changed(sender, now);
}

static void start_frame(struct bit_sender *sender, uint64_t now) {
    sender->byte = serial_line_take(sender->wiring.line);
    sender->baud = MIN(MAX(sender->wiring.line->format.baud, 1), sender->wiring.clock_hz);
    sender->started_at = now;
    await_next_edge(sender, now);
}

void bit_sender_init(struct bit_sender *sender, struct bit_sender_wiring wiring, struct event_queue *events) {
    *sender = (struct bit_sender){.wiring = wiring, .baud = 1};
    event_init(&sender->edge, events, await_next_edge, sender);
}

void bit_sender_acknowledge(struct bit_sender *sender, uint64_t now) {
    if (has_offer(sender)) {
        start_frame(sender, now);
    }
}

/* The pin shares its port with CTS, so a single read, or a loop while CTS is off, is no wish for a byte. */
struct bit_sender_pin bit_sender_read(struct bit_sender *sender, uint64_t now) {
    const struct serial_line *line = sender->wiring.line;
    if (!has_offer(sender) || !(line->peer_signals & SERIAL_CTS)) {
        return (struct bit_sender_pin){is_space(sender, now), sender->edge.due};
    }
    if (now < sender->poll_counts_until) {
        start_frame(sender, now);
    } else {
        sender->poll_counts_until =
            now + LONGEST_POLL_BITS * sender->wiring.clock_hz / MAX(line->format.baud, 1);
    }
    return (struct bit_sender_pin){is_sending(sender), now};
}

void bit_sender_transfer(struct bit_sender *sender, struct state *state) {
    event_transfer(&sender->edge, state, "edge");
    state_u8(state, "byte", &sender->byte);
    STATE_RANGE(state, "baud", sender->baud, sender->wiring.clock_hz);
    state_require(state, sender->baud > 0, "baud");
    STATE_RANGE(state, "started_at", sender->started_at, LATEST_TIME);
    STATE_RANGE(state, "poll_counts_until", sender->poll_counts_until, LATEST_TIME);
}
