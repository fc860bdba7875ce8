#include "protocol/com_port.h"

enum command {
    SIGNATURE,
    SET_BAUD_RATE,
    SET_DATA_SIZE,
    SET_PARITY,
    SET_STOP_SIZE,
    SET_CONTROL,
    NOTIFY_LINE_STATE,
    NOTIFY_MODEM_STATE,
    FLOW_SUSPEND,
    FLOW_RESUME,
    SET_LINE_STATE_MASK,
    SET_MODEM_STATE_MASK,
    PURGE_DATA,
    FROM_SERVER = 100,
};

/* The values of SET_CONTROL. Each query is followed by its possible answers. */
enum control {
    OUTBOUND_QUERY,
    OUTBOUND_NONE,
    OUTBOUND_XON_XOFF,
    OUTBOUND_HARDWARE,
    BREAK_QUERY,
    DTR_QUERY = 7,
    RTS_QUERY = 10,
    INBOUND_QUERY = 13,
    INBOUND_NONE,
    INBOUND_XON_XOFF,
    INBOUND_HARDWARE,
    OUTBOUND_DCD,
    INBOUND_DTR,
    OUTBOUND_DSR,
};

enum { SWITCH_ON = 1, SWITCH_OFF = 2 }; /* Added to a query. */
enum { PURGE_FROM_GUEST = 1, PURGE_TO_GUEST = 2 };
enum { MODEM_CTS = 0x10, MODEM_DSR = 0x20, MODEM_CARRIER = 0x80, MODEM_DELTA_SHIFT = 4, LINE_BREAK = 0x10 };

/* For a query before either end has set anything. */
static const struct com_settings usual = {9600, 8, COM_PARITY_NONE, COM_STOP_ONE};

struct com_settings com_settings_of(struct serial_format format) {
    if (format.baud == 0) {
        return (struct com_settings){0};
    }
    enum com_stop stop = format.stop_half_bits == 4   ? COM_STOP_TWO
                         : format.stop_half_bits == 3 ? COM_STOP_ONE_AND_A_HALF
                                                      : COM_STOP_ONE;
    return (struct com_settings){format.baud, format.data_bits, COM_PARITY_NONE + format.parity, stop};
}

struct com_settings com_settings_complete(struct com_settings settings, struct com_settings defaults) {
    return (struct com_settings){settings.baud ?: defaults.baud, settings.data_bits ?: defaults.data_bits,
                                 settings.parity ?: defaults.parity, settings.stop ?: defaults.stop};
}

static bool differ(uint32_t a, uint32_t b) {
    return a != 0 && b != 0 && a != b;
}

bool com_settings_conflict(struct com_settings a, struct com_settings b) {
    return differ(a.baud, b.baud) || differ(a.data_bits, b.data_bits) || differ(a.parity, b.parity) ||
           differ(a.stop, b.stop);
}

void com_port_init(struct com_port *port) {
    *port = (struct com_port){.outbound_flow = OUTBOUND_NONE,
                              .inbound_flow = INBOUND_NONE,
                              .dtr = true,
                              .rts = true,
                              .modem_mask = 0xff,
                              .guest_signals = SERIAL_RTS | SERIAL_DTR};
}

uint8_t com_port_signals(const struct com_port *port) {
    /* With hardware flow control, RTS is the port's and not the client's. */
    bool rts = port->rts || port->inbound_flow == INBOUND_HARDWARE;
    return (rts ? SERIAL_CTS : 0) | (port->dtr ? SERIAL_DSR : 0) | (port->holds_break ? SERIAL_BREAK : 0);
}

static uint8_t work_switch(bool *is_on, uint8_t query, uint8_t value) {
    if (value != query) {
        *is_on = value == query + SWITCH_ON;
    }
    return query + (*is_on ? SWITCH_ON : SWITCH_OFF);
}

static uint8_t control(struct com_port *port, uint8_t value, struct com_actions *actions) {
    actions->sends_break |= value == BREAK_QUERY + SWITCH_ON && !port->holds_break;
    switch (value) {
    case OUTBOUND_NONE ... OUTBOUND_HARDWARE:
        port->inbound_flow = INBOUND_QUERY + value; /* These three set both directions. */
        return port->outbound_flow = value;
    case OUTBOUND_DCD:
    case OUTBOUND_DSR:
        port->inbound_flow = INBOUND_DTR; /* So do these, and DTR is the wire that answers both. */
        return port->outbound_flow = value;
    case INBOUND_NONE ... INBOUND_HARDWARE:
    case INBOUND_DTR: return port->inbound_flow = value;
    case INBOUND_QUERY: return port->inbound_flow;
    case BREAK_QUERY ... BREAK_QUERY + SWITCH_OFF: return work_switch(&port->holds_break, BREAK_QUERY, value);
    case DTR_QUERY ... DTR_QUERY + SWITCH_OFF: return work_switch(&port->dtr, DTR_QUERY, value);
    case RTS_QUERY ... RTS_QUERY + SWITCH_OFF: return work_switch(&port->rts, RTS_QUERY, value);
    default: return port->outbound_flow;
    }
}

/* The carrier is always on: C-Kermit does nothing without it, and a guest drops DTR at every reset. */
static uint8_t modem_state(uint8_t guest_signals) {
    return MODEM_CARRIER | (guest_signals & SERIAL_RTS ? MODEM_CTS : 0) |
           (guest_signals & SERIAL_DTR ? MODEM_DSR : 0);
}

static uint8_t line_state(const struct com_port *port) {
    return (port->guest_signals & SERIAL_BREAK ? LINE_BREAK : 0) & port->line_mask;
}

static void say(struct buffer *message, enum command command, uint8_t value) {
    buffer_append(message, (uint8_t[]){FROM_SERVER + command, value}, 2);
}

static struct com_settings in_force(const struct com_port *port) {
    return com_settings_complete(port->client, com_settings_complete(port->guest, usual));
}

static void set_baud_rate(struct com_port *port, struct reader *value, struct buffer *message) {
    uint32_t baud = __builtin_bswap32(reader_u32(value));
    if (baud != 0 && !value->overrun) {
        port->client.baud = baud;
    }
    buffer_append_u8(message, FROM_SERVER + SET_BAUD_RATE);
    buffer_append_u32(message, __builtin_bswap32(in_force(port).baud));
}

/* 0 is a query, and so is any other value that is out of range. */
static void set_within(uint32_t *setting, uint8_t value, uint8_t lowest, uint8_t highest) {
    if (value >= lowest && value <= highest) {
        *setting = value;
    }
}

static void answer_with_byte(struct com_port *port, enum command command, uint8_t value,
                             struct com_actions *actions, struct buffer *message) {
    switch (command) {
    case SET_DATA_SIZE:
        set_within(&port->client.data_bits, value, 5, 8);
        value = in_force(port).data_bits;
        break;
    case SET_PARITY:
        set_within(&port->client.parity, value, COM_PARITY_NONE, COM_PARITY_SPACE);
        value = in_force(port).parity;
        break;
    case SET_STOP_SIZE:
        set_within(&port->client.stop, value, COM_STOP_ONE, COM_STOP_ONE_AND_A_HALF);
        value = in_force(port).stop;
        break;
    case SET_CONTROL: value = control(port, value, actions); break;
    case NOTIFY_LINE_STATE: value = line_state(port); break;
    case NOTIFY_MODEM_STATE: value = modem_state(port->guest_signals) & port->modem_mask; break;
    case SET_LINE_STATE_MASK: port->line_mask = value; break;
    case SET_MODEM_STATE_MASK: port->modem_mask = value; break;
    case PURGE_DATA:
        value = value <= (PURGE_FROM_GUEST | PURGE_TO_GUEST) ? value : 0;
        actions->purges_from_guest |= (value & PURGE_FROM_GUEST) != 0;
        actions->purges_to_guest |= (value & PURGE_TO_GUEST) != 0;
        break;
    default: return;
    }
    say(message, command, value);
}

void com_port_answer(struct com_port *port, struct bytes command, struct com_actions *actions,
                     struct buffer *message) {
    struct reader reader = {.rest = command};
    uint8_t code = reader_u8(&reader);
    if (code == SIGNATURE) {
        if (command.size == 1) { /* With text, it is the client's own. */
            buffer_append_u8(message, FROM_SERVER + SIGNATURE);
            buffer_append_text(message, "lab80");
        }
    } else if (code == SET_BAUD_RATE) {
        set_baud_rate(port, &reader, message);
    } else if (code == FLOW_SUSPEND || code == FLOW_RESUME) {
        port->is_suspended = code == FLOW_SUSPEND;
    } else {
        answer_with_byte(port, code, reader_u8(&reader), actions, message);
    }
}

bool com_port_notice(struct com_port *port, struct buffer *message) {
    if (port->is_suspended) {
        return false;
    }
    if ((port->guest_signals ^ port->told_signals) & SERIAL_BREAK) {
        port->told_signals ^= SERIAL_BREAK;
        if (line_state(port) != 0) {
            say(message, NOTIFY_LINE_STATE, line_state(port));
            return true;
        }
    }
    uint8_t state = modem_state(port->guest_signals);
    uint8_t changed = port->has_told ? state ^ modem_state(port->told_signals) : 0;
    uint8_t deltas = changed >> MODEM_DELTA_SHIFT;
    bool is_news = ((port->has_told ? changed | deltas : state) & port->modem_mask) != 0;
    port->has_told = true;
    port->told_signals = port->guest_signals;
    if (is_news) {
        say(message, NOTIFY_MODEM_STATE, (state | deltas) & port->modem_mask);
    }
    return is_news;
}
