#include "core/chips/z80ctc.h"

#include "core/base/memory.h"
#include "core/base/state.h"

enum { VECTOR_MASK = 0xf8, FULL_COUNT = 256 };

/* Evenly spaced pulses. */
struct train {
    uint64_t first, period;
};

static const struct train silence = {NEVER, 0};

static unsigned span_of(uint8_t count) {
    return count ? count : FULL_COUNT;
}

static uint64_t prescaler(const struct z80ctc_channel *channel) {
    return channel->control & Z80CTC_PRESCALE_256 ? 256 : 16;
}

static uint64_t pulses_by(struct train train, uint64_t now) {
    return now < train.first ? 0 : 1 + (now - train.first) / train.period;
}

static struct train output_of(const struct z80ctc_channel *channel, struct train input) {
    uint64_t period = prescaler(channel) * span_of(channel->constant);
    if (channel->phase == Z80CTC_TIMING) {
        return (struct train){channel->zero_at, period};
    }
    if (channel->phase == Z80CTC_STOPPED || input.first == NEVER) {
        return silence;
    }
    if (channel->phase == Z80CTC_AWAITING_TRIGGER) {
        return (struct train){input.first + period, period};
    }
    return (struct train){input.first + (span_of(channel->count) - 1) * input.period,
                          input.period * span_of(channel->constant)};
}

static struct train input_of(const struct z80ctc *ctc, unsigned index) {
    struct train train = silence;
    for (unsigned i = 0; i < index; i++) {
        train = ctc->wiring.cascades >> i & 1 ? output_of(&ctc->channels[i], train) : silence;
    }
    return train;
}

static struct train zeros_of(const struct z80ctc *ctc, unsigned index) {
    return output_of(&ctc->channels[index], input_of(ctc, index));
}

/* Returns how often it has reached zero on the way. */
static uint64_t move_channel(struct z80ctc_channel *channel, struct train input, uint64_t now) {
    struct train output = output_of(channel, input);
    uint64_t zeros = pulses_by(output, now);
    if (channel->phase == Z80CTC_COUNTING) {
        channel->count = span_of(channel->count) + zeros * span_of(channel->constant) - pulses_by(input, now);
    } else if (channel->phase == Z80CTC_TIMING || (channel->phase != Z80CTC_STOPPED && input.first <= now)) {
        channel->phase = Z80CTC_TIMING;
        channel->zero_at = output.first + zeros * output.period;
    }
    return zeros;
}

static void report_zeros(struct z80ctc *ctc, unsigned index, uint64_t count, uint64_t at) {
    struct z80ctc_channel *channel = &ctc->channels[index];
    channel->link.requests |= (channel->control & Z80CTC_INTERRUPT) != 0;
    if (ctc->wiring.pulsed) {
        ctc->wiring.pulsed(ctc->wiring.context, index, count, at);
    }
}

static void catch_up(struct z80ctc *ctc, uint64_t now) {
    struct train input = silence;
    for (unsigned i = 0; i < Z80CTC_CHANNELS; i++) {
        struct train output = output_of(&ctc->channels[i], input);
        uint64_t zeros = move_channel(&ctc->channels[i], input, now);
        if (zeros > 0) {
            report_zeros(ctc, i, zeros, output.first + (zeros - 1) * output.period);
        }
        input = ctc->wiring.cascades >> i & 1 ? output : silence;
    }
}

static void settle(struct z80ctc *ctc) {
    uint64_t due = NEVER;
    for (unsigned i = 0; i < Z80CTC_CHANNELS; i++) {
        if (ctc->channels[i].control & Z80CTC_INTERRUPT) {
            uint64_t zero_at = zeros_of(ctc, i).first;
            due = MIN(due, zero_at);
        }
    }
    if (due != ctc->interrupt.due) {
        event_schedule(&ctc->interrupt, due);
    }
    daisy_chain_update(ctc->wiring.chain);
}

static void reach_zero(void *context, uint64_t now) {
    catch_up(context, now);
    settle(context);
}

void z80ctc_init(struct z80ctc *ctc, struct z80ctc_wiring wiring) {
    *ctc = (struct z80ctc){.wiring = wiring};
    event_init(&ctc->interrupt, wiring.events, reach_zero, ctc);
    for (unsigned i = 0; i < Z80CTC_CHANNELS; i++) {
        ctc->channels[i].link.vector = 2 * i;
        daisy_chain_add(wiring.chain, &ctc->channels[i].link);
    }
}

void z80ctc_reset(struct z80ctc *ctc, uint64_t now) {
    catch_up(ctc, now);
    for (unsigned i = 0; i < Z80CTC_CHANNELS; i++) {
        ctc->channels[i] = (struct z80ctc_channel){.link.vector = ctc->channels[i].link.vector};
    }
    settle(ctc);
}

static uint8_t count_of(const struct z80ctc_channel *channel, uint64_t now) {
    return channel->phase == Z80CTC_TIMING
               ? (channel->zero_at - now + prescaler(channel) - 1) / prescaler(channel)
               : channel->count;
}

uint8_t z80ctc_read(const struct z80ctc *ctc, unsigned channel, uint64_t now) {
    struct z80ctc_channel present = ctc->channels[channel];
    move_channel(&present, input_of(ctc, channel), now);
    return count_of(&present, now);
}

uint64_t z80ctc_steady_until(const struct z80ctc *ctc, unsigned channel, uint64_t now) {
    struct train input = input_of(ctc, channel);
    switch (ctc->channels[channel].phase) {
    case Z80CTC_STOPPED: return NEVER;
    case Z80CTC_TIMING: return now;
    case Z80CTC_AWAITING_TRIGGER: return MAX(input.first, now);
    default: return input.first + pulses_by(input, now) * input.period;
    }
}

static void run_from_count(struct z80ctc_channel *channel, uint64_t now) {
    channel->phase = channel->control & Z80CTC_COUNTER ? Z80CTC_COUNTING : Z80CTC_TIMING;
    channel->zero_at = now + prescaler(channel) * span_of(channel->count);
}

/* A running channel takes the new constant at its next zero. */
static void write_constant(struct z80ctc_channel *channel, uint8_t value, uint64_t now) {
    channel->expects_constant = false;
    channel->constant = value;
    if (channel->phase == Z80CTC_STOPPED || channel->phase == Z80CTC_AWAITING_TRIGGER) {
        channel->count = value;
        run_from_count(channel, now);
        if (channel->phase == Z80CTC_TIMING && (channel->control & Z80CTC_TRIGGERED)) {
            channel->phase = Z80CTC_AWAITING_TRIGGER;
        }
    }
}

static void write_control(struct z80ctc_channel *channel, uint8_t value, uint64_t now) {
    bool changes_clock = (channel->control ^ value) & (Z80CTC_COUNTER | Z80CTC_PRESCALE_256);
    channel->count = count_of(channel, now);
    channel->control = value;
    channel->expects_constant = value & Z80CTC_CONSTANT_FOLLOWS;
    channel->link.requests &= (value & Z80CTC_INTERRUPT) != 0;
    if (value & Z80CTC_STOP) {
        channel->phase = Z80CTC_STOPPED;
    } else if (changes_clock && channel->phase >= Z80CTC_TIMING) {
        run_from_count(channel, now);
    }
}

void z80ctc_write(struct z80ctc *ctc, unsigned channel, uint8_t value, uint64_t now) {
    catch_up(ctc, now);
    if (ctc->channels[channel].expects_constant) {
        write_constant(&ctc->channels[channel], value, now);
    } else if (value & Z80CTC_CONTROL_WORD) {
        write_control(&ctc->channels[channel], value, now);
    } else if (channel == 0) {
        for (unsigned i = 0; i < Z80CTC_CHANNELS; i++) {
            ctc->channels[i].link.vector = (value & VECTOR_MASK) | 2 * i;
        }
    }
    settle(ctc);
}

void z80ctc_trigger(struct z80ctc *ctc, unsigned channel, uint64_t now) {
    catch_up(ctc, now);
    for (unsigned i = channel; i < Z80CTC_CHANNELS; i++) {
        if (move_channel(&ctc->channels[i], (struct train){now, 1}, now) == 0) {
            break;
        }
        report_zeros(ctc, i, 1, now);
        if (!(ctc->wiring.cascades >> i & 1)) {
            break;
        }
    }
    settle(ctc);
}

uint64_t z80ctc_period(const struct z80ctc *ctc, unsigned channel) {
    return zeros_of(ctc, channel).period;
}

void z80ctc_transfer(struct z80ctc *ctc, struct state *state) {
    for (unsigned i = 0; i < Z80CTC_CHANNELS; i++) {
        struct z80ctc_channel *channel = &ctc->channels[i];
        state_enter_item(state, "channel", i);
        STATE_RANGE(state, "phase", channel->phase, Z80CTC_COUNTING);
        state_u8(state, "control", &channel->control);
        state_u8(state, "constant", &channel->constant);
        state_u8(state, "count", &channel->count);
        state_bool(state, "expects_constant", &channel->expects_constant);
        STATE_RANGE(state, "zero_at", channel->zero_at, LATEST_TIME);
        daisy_link_transfer(&channel->link, state);
        state_leave(state);
    }
    if (state_is_loading(state)) {
        settle(ctc);
    }
}

void z80ctc_inspect(const struct z80ctc *ctc, struct inspector *inspector, uint64_t now) {
    static const char *const names[] = {"Channel 0", "Channel 1", "Channel 2", "Channel 3"};
    static const char *const phases[] = {"stopped", "timer awaiting its trigger", "timer", "counter"};
    for (unsigned i = 0; i < Z80CTC_CHANNELS; i++) {
        const struct z80ctc_channel *channel = &ctc->channels[i];
        inspect_field(inspector, names[i], "%s, at %u of %u, control %02Xh, interrupt %02Xh %s",
                      phases[channel->phase], z80ctc_read(ctc, i, now), span_of(channel->constant),
                      channel->control, channel->link.vector,
                      channel->control & Z80CTC_INTERRUPT ? daisy_link_describe(&channel->link) : "off");
    }
}
