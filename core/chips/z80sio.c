#include "core/chips/z80sio.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/state.h"

enum { WR_INTERRUPTS = 1, WR_VECTOR = 2, WR_RECEIVER = 3, WR_FORMAT = 4, WR_TRANSMITTER = 5 };
enum { RR_STATUS, RR_ERRORS, RR_VECTOR, ALL_SENT = 0x01 };
enum { POINTER_MASK = 0x07, COMMAND_SHIFT = 3 };
enum { RESET_SIGNALS = 2, RESET_CHANNEL = 3, INTERRUPT_ON_NEXT = 4, RESET_TX_INTERRUPT = 5, RETURN = 7 };
enum { ON_SIGNALS = 0x01, ON_TX = 0x02, STATUS_IN_VECTOR = 0x04, ON_FIRST_RX = 0x08, ON_EVERY_RX = 0x10 };
enum { RX_ENABLE = 0x01, AUTO_ENABLES = 0x20 };
enum { PARITY = 0x01, EVEN = 0x02 };
enum { RTS = 0x02, TX_ENABLE = 0x08, SEND_BREAK = 0x10, DTR = 0x80 };
enum { VECTOR_STATUS = 0x0e, VECTOR_CHANNEL_A = 0x08, VECTOR_NO_SOURCE = 0x06 };

static const uint8_t data_bits[] = {5, 7, 6, 8};

static uint64_t bit_cycles(const struct z80sio_channel *channel) {
    static const uint8_t factors[] = {1, 16, 32, 64};
    return (uint64_t)channel->clock_cycles * factors[channel->registers[WR_FORMAT] >> 6];
}

static struct serial_format format_of(const struct z80sio_channel *channel) {
    uint8_t format = channel->registers[WR_FORMAT];
    unsigned stop = format >> 2 & 3;
    enum serial_parity parity = format & EVEN ? SERIAL_PARITY_EVEN : SERIAL_PARITY_ODD;
    bool only_receives = !(channel->registers[WR_TRANSMITTER] & TX_ENABLE);
    return (struct serial_format){
        .baud = stop && channel->clock_cycles ? channel->sio->cpu_hz / bit_cycles(channel) : 0,
        .data_bits = data_bits[only_receives ? channel->registers[WR_RECEIVER] >> 6
                                             : channel->registers[WR_TRANSMITTER] >> 5 & 3],
        .parity = format & PARITY ? parity : SERIAL_PARITY_NONE,
        .stop_half_bits = MAX(2, stop + 1),
    };
}

static uint64_t frame_cycles(const struct z80sio_channel *channel) {
    return bit_cycles(channel) * serial_format_half_bits(format_of(channel)) / 2;
}

static uint8_t live_signals(const struct z80sio_channel *channel) {
    uint8_t peer = channel->line ? channel->line->peer_signals : 0;
    return (peer & SERIAL_CTS ? Z80SIO_CTS : 0) | (peer & SERIAL_DSR ? Z80SIO_DCD : 0) |
           (peer & SERIAL_BREAK ? Z80SIO_BREAK : 0);
}

static bool is_allowed(const struct z80sio_channel *channel, uint8_t signal) {
    return channel->line && channel->clock_cycles &&
           (!(channel->registers[WR_RECEIVER] & AUTO_ENABLES) || (live_signals(channel) & signal));
}

static bool may_receive(const struct z80sio_channel *channel) {
    return (channel->registers[WR_RECEIVER] & RX_ENABLE) && is_allowed(channel, Z80SIO_DCD) &&
           serial_line_has_incoming(channel->line);
}

static uint8_t vector_with(const struct z80sio *sio, uint8_t status) {
    const uint8_t *registers = sio->channels[1].registers;
    return registers[WR_INTERRUPTS] & STATUS_IN_VECTOR ? (registers[WR_VECTOR] & ~VECTOR_STATUS) | status
                                                       : registers[WR_VECTOR];
}

static void update_interrupts(struct z80sio *sio) {
    static const uint8_t statuses[Z80SIO_SOURCES] = {0x04, 0x00, 0x02};
    for (unsigned i = 0; i < Z80SIO_CHANNELS; i++) {
        struct z80sio_channel *channel = &sio->channels[i];
        uint8_t enabled = channel->registers[WR_INTERRUPTS];
        channel->links[Z80SIO_RECEIVER].requests =
            channel->rx_ready &&
            ((enabled & ON_EVERY_RX) || ((enabled & ON_FIRST_RX) && channel->awaits_first));
        channel->links[Z80SIO_TRANSMITTER].requests = channel->tx_emptied && (enabled & ON_TX);
        channel->links[Z80SIO_SIGNALS].requests = channel->signals_changed && (enabled & ON_SIGNALS);
        for (unsigned source = 0; source < Z80SIO_SOURCES; source++) {
            channel->links[source].vector = vector_with(sio, statuses[source] | (i ? 0 : VECTOR_CHANNEL_A));
        }
    }
    daisy_chain_update(sio->chain);
}

static void configure_line(const struct z80sio_channel *channel) {
    uint8_t outputs = channel->registers[WR_TRANSMITTER];
    if (channel->line) {
        channel->line->format = format_of(channel);
        channel->line->guest_signals = (outputs & RTS ? SERIAL_RTS : 0) | (outputs & DTR ? SERIAL_DTR : 0) |
                                       (outputs & SEND_BREAK ? SERIAL_BREAK : 0);
    }
}

/* Starts whatever can start. */
void z80sio_line_changed(struct z80sio_channel *channel, uint64_t now) {
    if (!may_receive(channel)) {
        channel->rx_ready = false;
        event_cancel(&channel->received);
    } else if (!channel->rx_ready && !event_is_scheduled(&channel->received)) {
        event_schedule(&channel->received, now + frame_cycles(channel));
    }
    if (channel->tx_full && !event_is_scheduled(&channel->sent) &&
        (channel->registers[WR_TRANSMITTER] & TX_ENABLE) && is_allowed(channel, Z80SIO_CTS)) {
        channel->tx_shift = channel->tx_data;
        channel->tx_full = false;
        channel->tx_emptied = channel->registers[WR_INTERRUPTS] & ON_TX;
        event_schedule(&channel->sent, now + frame_cycles(channel));
    }
    if (!channel->signals_changed && channel->signals != live_signals(channel)) {
        channel->signals = live_signals(channel);
        channel->signals_changed = true;
    }
    update_interrupts(channel->sio);
}

static void finish_receiving(void *context, uint64_t now) {
    struct z80sio_channel *channel = context;
    channel->rx_ready = true;
    channel->rx_ready_at = now;
    z80sio_line_changed(channel, now);
}

static void finish_sending(void *context, uint64_t now) {
    struct z80sio_channel *channel = context;
    if (channel->line && !(channel->registers[WR_TRANSMITTER] & SEND_BREAK)) {
        serial_line_send(channel->line, channel->tx_shift);
    }
    z80sio_line_changed(channel, now);
}

void z80sio_init(struct z80sio *sio, struct z80sio_wiring wiring) {
    *sio = (struct z80sio){.cpu_hz = wiring.cpu_hz, .chain = wiring.chain};
    for (unsigned i = 0; i < Z80SIO_CHANNELS; i++) {
        struct z80sio_channel *channel = &sio->channels[i];
        channel->sio = sio;
        channel->line = wiring.lines[i];
        event_init(&channel->received, wiring.events, finish_receiving, channel);
        event_init(&channel->sent, wiring.events, finish_sending, channel);
        for (unsigned source = 0; source < Z80SIO_SOURCES; source++) {
            channel->links[source].is_level = true;
            daisy_chain_add(wiring.chain, &channel->links[source]);
        }
    }
}

static void take_note_of_signals(struct z80sio_channel *channel) {
    channel->signals = live_signals(channel);
    channel->signals_changed = false;
}

static void reset_channel(struct z80sio_channel *channel) {
    uint8_t vector = channel->registers[WR_VECTOR];
    memset(channel->registers, 0, sizeof channel->registers);
    channel->registers[WR_VECTOR] = vector;
    channel->pointer = 0;
    channel->tx_full = channel->tx_emptied = false;
    channel->awaits_first = true;
    take_note_of_signals(channel);
    event_cancel(&channel->sent);
    for (unsigned source = 0; source < Z80SIO_SOURCES; source++) {
        daisy_link_reset(&channel->links[source]);
    }
}

void z80sio_reset(struct z80sio *sio, uint64_t now) {
    for (unsigned i = 0; i < Z80SIO_CHANNELS; i++) {
        reset_channel(&sio->channels[i]);
        z80sio_set_clock(&sio->channels[i], sio->channels[i].clock_cycles, now);
    }
}

void z80sio_set_clock(struct z80sio_channel *channel, uint32_t cycles, uint64_t now) {
    channel->clock_cycles = cycles;
    configure_line(channel);
    z80sio_line_changed(channel, now);
}

uint8_t z80sio_read_data(struct z80sio_channel *channel, uint64_t now) {
    if (channel->rx_ready && may_receive(channel)) {
        channel->rx_data = serial_line_take(channel->line);
        channel->rx_ready = channel->awaits_first = false;
        /* The next character has been on its way since this one was complete. */
        event_schedule(&channel->received,
                       MAX(channel->rx_ready_at + frame_cycles(channel), now + bit_cycles(channel)));
        z80sio_line_changed(channel, now);
    }
    return channel->rx_data;
}

/* The first link that requests, or else that is in service. */
static struct daisy_link *find_link(struct z80sio *sio, bool requesting) {
    for (unsigned i = 0; i < Z80SIO_CHANNELS * Z80SIO_SOURCES; i++) {
        struct daisy_link *link = &sio->channels[i / Z80SIO_SOURCES].links[i % Z80SIO_SOURCES];
        if (requesting ? link->requests : link->in_service) {
            return link;
        }
    }
    return NULL;
}

uint8_t z80sio_read_control(struct z80sio_channel *channel) {
    const struct daisy_link *pending = find_link(channel->sio, true);
    unsigned selected = channel->pointer;
    channel->pointer = 0;
    if (selected == RR_ERRORS) {
        return channel->tx_full || event_is_scheduled(&channel->sent) ? 0 : ALL_SENT;
    }
    if (selected == RR_VECTOR) {
        return pending ? pending->vector : vector_with(channel->sio, VECTOR_NO_SOURCE);
    }
    return (channel->rx_ready ? Z80SIO_RX_READY : 0) | (channel->tx_full ? 0 : Z80SIO_TX_READY) |
           (pending && channel == channel->sio->channels ? Z80SIO_INTERRUPT_PENDING : 0) | channel->signals;
}

void z80sio_write_data(struct z80sio_channel *channel, uint8_t value, uint64_t now) {
    channel->tx_data = value;
    channel->tx_full = true;
    channel->tx_emptied = false;
    z80sio_line_changed(channel, now);
}

static void obey(struct z80sio_channel *channel, unsigned command) {
    struct daisy_link *served = find_link(channel->sio, false);
    switch (command) {
    case RESET_SIGNALS: take_note_of_signals(channel); break;
    case RESET_CHANNEL: reset_channel(channel); break;
    case INTERRUPT_ON_NEXT: channel->awaits_first = true; break;
    case RESET_TX_INTERRUPT: channel->tx_emptied = false; break;
    case RETURN:
        if (served && channel == channel->sio->channels) {
            served->in_service = false;
        }
        break;
    default: break;
    }
}

void z80sio_write_control(struct z80sio_channel *channel, uint8_t value, uint64_t now) {
    if (channel->pointer == 0) {
        obey(channel, value >> COMMAND_SHIFT & 7);
        channel->pointer = value & POINTER_MASK;
    } else {
        channel->registers[channel->pointer] = value;
        channel->pointer = 0;
    }
    configure_line(channel);
    z80sio_line_changed(channel, now);
}

void z80sio_transfer(struct z80sio *sio, struct state *state) {
    for (unsigned i = 0; i < Z80SIO_CHANNELS; i++) {
        struct z80sio_channel *channel = &sio->channels[i];
        state_enter_item(state, "channel", i);
        state_u32(state, "clock_cycles", &channel->clock_cycles);
        state_array(state, "registers", channel->registers, sizeof channel->registers);
        STATE_RANGE(state, "pointer", channel->pointer, POINTER_MASK);
        state_u8(state, "rx_data", &channel->rx_data);
        state_u8(state, "tx_data", &channel->tx_data);
        state_u8(state, "tx_shift", &channel->tx_shift);
        state_u8(state, "signals", &channel->signals);
        state_bool(state, "rx_ready", &channel->rx_ready);
        state_bool(state, "tx_full", &channel->tx_full);
        state_bool(state, "tx_emptied", &channel->tx_emptied);
        state_bool(state, "signals_changed", &channel->signals_changed);
        state_bool(state, "awaits_first", &channel->awaits_first);
        STATE_RANGE(state, "rx_ready_at", channel->rx_ready_at, LATEST_TIME);
        event_transfer(&channel->received, state, "received");
        event_transfer(&channel->sent, state, "sent");
        for (unsigned source = 0; source < Z80SIO_SOURCES; source++) {
            state_enter_item(state, "source", source);
            daisy_link_transfer(&channel->links[source], state);
            state_leave(state);
        }
        state_leave(state);
    }
}

void z80sio_inspect(const struct z80sio_channel *channel, struct inspector *inspector) {
    const uint8_t *registers = channel->registers;
    struct serial_format format = format_of(channel);
    inspect_field(inspector, "Format", "%u baud, %u%c%g", format.baud, format.data_bits, "NOE"[format.parity],
                  format.stop_half_bits / 2.0);
    inspect_field(inspector, "Receiver", "%s, %s, interrupt %s",
                  registers[WR_RECEIVER] & RX_ENABLE ? "on" : "off",
                  channel->rx_ready ? "holds a character" : "empty",
                  daisy_link_describe(&channel->links[Z80SIO_RECEIVER]));
    inspect_field(inspector, "Transmitter", "%s, %s, interrupt %s",
                  registers[WR_TRANSMITTER] & TX_ENABLE ? "on" : "off",
                  channel->tx_full ? "holds a character" : "empty",
                  daisy_link_describe(&channel->links[Z80SIO_TRANSMITTER]));
    inspect_field(inspector, "Signals", "RTS %s, DTR %s, CTS %s, DCD %s",
                  registers[WR_TRANSMITTER] & RTS ? "on" : "off",
                  registers[WR_TRANSMITTER] & DTR ? "on" : "off",
                  channel->signals & Z80SIO_CTS ? "on" : "off", channel->signals & Z80SIO_DCD ? "on" : "off");
}
