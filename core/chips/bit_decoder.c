#include "core/chips/bit_decoder.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/state.h"

enum { FRAME_BITS = 10, STOP_BIT = FRAME_BITS - 1, SLOWEST_BAUD = 50, RATE_TOLERANCE_PARTS = 7 };

static uint64_t middle_of_bit(const struct bit_decoder *decoder, unsigned bit, uint32_t baud) {
    return decoder->writes[0].at + (uint64_t)(2 * bit + 1) * decoder->wiring.clock_hz / (2 * baud);
}

static void set_condition(struct bit_decoder *decoder, uint32_t baud, bool is_break) {
    decoder->baud = baud;
    decoder->is_break = is_break;
    if (decoder->wiring.condition_changed) {
        decoder->wiring.condition_changed(decoder->wiring.context);
    }
}

static bool suits_rate(const struct bit_decoder *decoder, uint64_t bit_time, uint32_t baud) {
    uint64_t second = decoder->wiring.clock_hz, slack = second / RATE_TOLERANCE_PARTS;
    return bit_time < second && bit_time * baud > second - slack && bit_time * baud < second + slack;
}

/* The rate that the start bit's length suggests, if it is a standard one and not the present one; or 0. */
static uint32_t other_rate(const struct bit_decoder *decoder) {
    static const uint32_t rates[] = {SLOWEST_BAUD, 75,   110,  150,  300,   600,
                                     1200,         2400, 4800, 9600, 19200, BIT_DECODER_FASTEST_BAUD};
    uint64_t bit_time = decoder->writes[1].at - decoder->writes[0].at;
    if (suits_rate(decoder, bit_time, decoder->baud)) {
        return 0;
    }
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        if (suits_rate(decoder, bit_time, rates[i])) {
            return rates[i];
        }
    }
    return 0;
}

/* How many writes from the first on have each begun one bit at that rate. */
static unsigned regular_writes(const struct bit_decoder *decoder, uint32_t baud) {
    unsigned count = 1;
    while (count < decoder->count && decoder->writes[count].at > middle_of_bit(decoder, count - 1, baud) &&
           decoder->writes[count].at < middle_of_bit(decoder, count, baud)) {
        count++;
    }
    return count;
}

/* When the first frame can be read, unless more writes come. */
static uint64_t settle_rate(struct bit_decoder *decoder) {
    if (decoder->keeps_rate) {
        return middle_of_bit(decoder, STOP_BIT, decoder->baud);
    }
    if (decoder->count == 1) {
        return MAX(middle_of_bit(decoder, 1, SLOWEST_BAUD), middle_of_bit(decoder, STOP_BIT, decoder->baud));
    }
    uint32_t rate = other_rate(decoder);
    unsigned regular = rate ? regular_writes(decoder, rate) : 0;
    if (regular >= FRAME_BITS) {
        set_condition(decoder, rate, false);
    }
    uint64_t ends_at = middle_of_bit(decoder, STOP_BIT, decoder->baud);
    bool may_go_on = rate != 0 && regular == decoder->count && regular < FRAME_BITS;
    return may_go_on ? MAX(ends_at, middle_of_bit(decoder, regular, rate)) : ends_at;
}

/* Drops the writes before the next falling edge after write `last`. */
static void find_next_start(struct bit_decoder *decoder, unsigned last) {
    struct bit_write *writes = decoder->writes;
    unsigned next = last + 1;
    while (next < decoder->count && (writes[next].level || !writes[next - 1].level)) {
        next++;
    }
    decoder->count -= next;
    memmove(writes, writes + next, decoder->count * sizeof *writes);
}

static void read_frame(struct bit_decoder *decoder) {
    unsigned bits = 0, last = 0;
    for (unsigned bit = 0; bit < FRAME_BITS && !(bits & 1); bit++) {
        uint64_t middle = middle_of_bit(decoder, bit, decoder->baud);
        while (last + 1 < decoder->count && decoder->writes[last + 1].at < middle) {
            last++;
        }
        bits |= decoder->writes[last].level << bit;
    }
    find_next_start(decoder, last);
    bool is_glitch = bits & 1;
    if (bits == 0) {
        set_condition(decoder, decoder->baud, decoder->count == 0 && !decoder->level);
    } else if (!is_glitch) {
        decoder->wiring.deliver(decoder->wiring.context, bits >> 1 & 0xff);
    }
}

static void decode(void *context, uint64_t now) {
    struct bit_decoder *decoder = context;
    while (decoder->count > 0) {
        uint64_t due = settle_rate(decoder);
        if (due > now) {
            event_schedule(&decoder->decision, due);
            return;
        }
        read_frame(decoder);
    }
    event_cancel(&decoder->decision);
}

void bit_decoder_init(struct bit_decoder *decoder, struct bit_decoder_wiring wiring,
                      struct event_queue *events) {
    decoder->wiring = wiring;
    event_init(&decoder->decision, events, decode, decoder);
}

void bit_decoder_reset(struct bit_decoder *decoder, uint32_t baud) {
    event_cancel(&decoder->decision);
    decoder->level = false;
    decoder->count = 0;
    set_condition(decoder, baud, false);
}

bool bit_decoder_write(struct bit_decoder *decoder, bool level, uint64_t now) {
    bool is_edge = level != decoder->level;
    /* After the first ten, only edges tell anything. */
    bool matters = decoder->count == 0 ? is_edge && !level : is_edge || decoder->count < FRAME_BITS;
    decoder->level = level;
    if (decoder->is_break && level) {
        set_condition(decoder, decoder->baud, false);
    }
    if (matters) {
        decoder->count = MIN(decoder->count + 1, BIT_DECODER_CAPACITY);
        decoder->writes[decoder->count - 1] = (struct bit_write){now, level};
        decode(decoder, now);
    }
    return matters || is_edge;
}

void bit_decoder_transfer(struct bit_decoder *decoder, struct state *state) {
    event_transfer(&decoder->decision, state, "decision");
    STATE_RANGE(state, "baud", decoder->baud, BIT_DECODER_FASTEST_BAUD);
    state_require(state, decoder->baud >= SLOWEST_BAUD, "baud");
    state_bool(state, "level", &decoder->level);
    state_bool(state, "break", &decoder->is_break);
    STATE_RANGE(state, "count", decoder->count, BIT_DECODER_CAPACITY);
    for (unsigned i = 0; i < decoder->count; i++) {
        state_enter_item(state, "write", i);
        STATE_RANGE(state, "at", decoder->writes[i].at, LATEST_TIME);
        state_bool(state, "level", &decoder->writes[i].level);
        state_leave(state);
    }
}
