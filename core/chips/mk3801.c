#include "core/chips/mk3801.h"

#include "core/base/inspector.h"
#include "core/base/memory.h"
#include "core/base/state.h"

enum {
    CHANNEL_TRANSMIT_EMPTY = 1 << 10,
    CHANNEL_RECEIVE_ERROR = 1 << 11,
    CHANNEL_RECEIVE_FULL = 1 << 12,
    TIMER_CHANNELS = 1 << 13 | 1 << 8 | 1 << 5 | 1 << 4,
};

enum { PVR_POINTER = 0x07, PVR_IN_SERVICE = 0x08, PVR_VECTOR = 0xe0 };
enum { TIMER_COUNTS_EVENTS = 8, TCDC_FORCE_B_LOW = 0x08, TCDC_FORCE_A_LOW = 0x80 };
enum { UCR_EVEN = 0x02, UCR_PARITY = 0x04, UCR_STOP_BITS = 0x18, UCR_DIVIDE_BY_16 = 0x80 };
enum { RSR_ENABLE = 0x01, RSR_WRITABLE = 0x03, RSR_BREAK = 0x08, RSR_FULL = 0x80 };
enum { TSR_ENABLE = 0x01, TSR_LOOPBACK = 0x06, TSR_BREAK = 0x08, TSR_WRITABLE = 0x2f, TSR_EMPTY = 0x80 };

static const uint16_t timer_channels[MK3801_TIMERS] = {1 << 13, 1 << 8, 1 << 5, 1 << 4};
static const uint8_t timer_pins[MK3801_TIMERS] = {1 << 4, 1 << 3};

static uint16_t channels_of_pins(uint8_t pins) {
    return (pins & 0x0f) | (pins & 0x30) << 2 | (pins & 0xc0) << 8;
}

static uint8_t pins_of_channels(uint16_t channels) {
    return (channels & 0x0f) | (channels >> 2 & 0x30) | (channels >> 8 & 0xc0);
}

/* Interrupts */

/* The channel that may interrupt, or -1. */
static int requesting_channel(const struct mk3801 *sti) {
    unsigned requests = sti->pending & sti->unmasked;
    int channel = requests ? 31 - __builtin_clz(requests) : -1;
    return channel >= 0 && sti->in_service >> channel == 0 ? channel : -1;
}

static void drive_interrupt(const struct mk3801 *sti) {
    sti->wiring.interrupt(sti->wiring.context, requesting_channel(sti) >= 0);
}

static void raise_channels(struct mk3801 *sti, uint16_t channels) {
    if (channels & sti->enabled) { /* Mostly none, and a store would hold up the loads that follow. */
        sti->pending |= channels & sti->enabled;
    }
}

/* Timers */

/* 0 unless the timer counts time. */
static uint32_t cycles_per_count(const struct mk3801 *sti, const struct mk3801_timer *timer) {
    static const uint8_t prescalers[16] = {0, 4, 10, 16, 50, 64, 100, 200};
    return prescalers[timer->control & 15] >> (sti->wiring.timer_hz > sti->wiring.cpu_hz);
}

static uint32_t counts_of(uint8_t data) {
    return data ? data : 256;
}

static uint32_t timer_period(const struct mk3801 *sti, const struct mk3801_timer *timer) {
    return cycles_per_count(sti, timer) * counts_of(timer->data);
}

static uint64_t next_time_out(const struct mk3801 *sti, const struct mk3801_timer *timer, uint64_t now) {
    uint32_t period = timer_period(sti, timer);
    if (period == 0) {
        return NEVER;
    }
    return timer->expires_at > now ? timer->expires_at : now + period - (now - timer->expires_at) % period;
}

static struct mk3801_reading read_timer(const struct mk3801 *sti, enum mk3801_timer_name name, uint64_t now) {
    const struct mk3801_timer *timer = &sti->timers[name];
    uint32_t step = cycles_per_count(sti, timer);
    if (step == 0) {
        return (struct mk3801_reading){timer->count, NEVER};
    }
    uint64_t left = next_time_out(sti, timer, now) - now - 1;
    return (struct mk3801_reading){left / step + 1, now + left % step + 1};
}

static void write_timer_data(struct mk3801 *sti, enum mk3801_timer_name name, uint8_t value, uint64_t now) {
    struct mk3801_timer *timer = &sti->timers[name];
    timer->expires_at = next_time_out(sti, timer, now);
    timer->data = value;
    if (timer->control == 0) {
        timer->count = value;
    }
}

static void write_timer_control(struct mk3801 *sti, enum mk3801_timer_name name, uint8_t code, uint64_t now) {
    struct mk3801_timer *timer = &sti->timers[name];
    if (code != timer->control) {
        timer->count = read_timer(sti, name, now).value;
        timer->control = code;
        uint32_t step = cycles_per_count(sti, timer);
        timer->expires_at = step ? now + (uint64_t)step * counts_of(timer->count) : NEVER;
    }
}

static void count_edges(struct mk3801 *sti, uint8_t edges) {
    for (unsigned name = MK3801_TIMER_A; name <= MK3801_TIMER_B; name++) {
        struct mk3801_timer *timer = &sti->timers[name];
        if (timer->control == TIMER_COUNTS_EVENTS && edges & timer_pins[name] && --timer->count == 0) {
            timer->count = timer->data;
            raise_channels(sti, timer_channels[name]);
        }
    }
}

uint32_t mk3801_output_millihertz(const struct mk3801 *sti, enum mk3801_timer_name timer) {
    static const uint8_t force_bits[MK3801_TIMERS] = {TCDC_FORCE_A_LOW, TCDC_FORCE_B_LOW};
    uint32_t period = timer_period(sti, &sti->timers[timer]);
    return period && !(sti->forced_low & force_bits[timer]) ? sti->wiring.cpu_hz * UINT64_C(500) / period : 0;
}

/* Pins, and what is due next */

static struct mk3801_reading read_pins(const struct mk3801 *sti, uint8_t wanted, uint64_t now) {
    if (wanted == 0) {
        return (struct mk3801_reading){0, NEVER};
    }
    struct mk3801_reading pins = sti->wiring.pins(sti->wiring.context, wanted & ~sti->directions, now);
    pins.value = ((pins.value & ~sti->directions) | (sti->outputs & sti->directions)) & wanted;
    return pins;
}

static inline uint8_t watched_pins(const struct mk3801 *sti) {
    uint8_t pins = pins_of_channels(sti->enabled & ~sti->pending);
    for (unsigned name = MK3801_TIMER_A; name <= MK3801_TIMER_B; name++) {
        pins |= sti->timers[name].control == TIMER_COUNTS_EVENTS ? timer_pins[name] : 0;
    }
    return pins;
}

/* Takes the present as the start of watching, and asks to be called when something can happen. */
static void watch_from(struct mk3801 *sti, struct mk3801_reading pins, uint64_t now) {
    uint64_t due = pins.steady_until;
    sti->levels = pins.value;
    for (unsigned name = 0; name < MK3801_TIMERS && sti->enabled & TIMER_CHANNELS; name++) {
        struct mk3801_timer *timer = &sti->timers[name];
        if (sti->enabled & ~sti->pending & timer_channels[name]) {
            timer->expires_at = next_time_out(sti, timer, now);
            due = MIN(due, timer->expires_at);
        }
    }
    if (due != sti->due.due) {
        event_schedule(&sti->due, due);
    }
    drive_interrupt(sti);
}

static void watch(struct mk3801 *sti, uint64_t now) {
    watch_from(sti, read_pins(sti, watched_pins(sti), now), now);
}

/* The edge detectors see each pin through its bit of AER, so changing AER can make an edge. */
static void notice_edges(struct mk3801 *sti, uint8_t edges_before, uint8_t watched, uint8_t levels) {
    uint8_t edges = (sti->levels ^ edges_before) & ~(levels ^ sti->active_edges) & watched;
    if (edges) {
        raise_channels(sti, channels_of_pins(edges));
        count_edges(sti, edges);
    }
    sti->levels = levels;
}

static void notice_time_outs(struct mk3801 *sti, uint64_t now) {
    for (unsigned name = 0; name < MK3801_TIMERS && sti->enabled & TIMER_CHANNELS; name++) {
        if (sti->timers[name].expires_at <= now) {
            raise_channels(sti, timer_channels[name]);
        }
    }
}

static void look_for_edges(struct mk3801 *sti, uint8_t edges_before, uint64_t now) {
    uint8_t watched = watched_pins(sti);
    notice_edges(sti, edges_before, watched, read_pins(sti, watched, now).value);
}

/* Brings the pending bits up to `now`, which the CPU may have passed `due` to reach. */
static void catch_up(struct mk3801 *sti, uint64_t now) {
    notice_time_outs(sti, now);
    look_for_edges(sti, sti->active_edges, now);
}

/* Catches up and watches on. One reading of the pins serves both, unless an edge has ended a pin's watch. */
__attribute__((flatten)) void mk3801_pins_changed(struct mk3801 *sti, uint64_t now) {
    notice_time_outs(sti, now);
    uint8_t watched = watched_pins(sti);
    struct mk3801_reading pins = read_pins(sti, watched, now);
    notice_edges(sti, sti->active_edges, watched, pins.value);
    watch_from(sti, watched == watched_pins(sti) ? pins : read_pins(sti, watched_pins(sti), now), now);
}

static void on_due(void *context, uint64_t now) {
    mk3801_pins_changed(context, now);
}

uint8_t mk3801_acknowledge(struct mk3801 *sti, uint64_t now) {
    int channel = requesting_channel(sti);
    if (channel < 0) {
        return 0xff;
    }
    if (sti->due.due <= now) {
        catch_up(sti, now);
    }
    sti->pending &= ~(1 << channel);
    if (sti->pointer_and_vector & PVR_IN_SERVICE) {
        sti->in_service |= 1 << channel;
    }
    watch(sti, now);
    return (sti->pointer_and_vector & PVR_VECTOR) | channel << 1;
}

void mk3801_reti(struct mk3801 *sti) {
    if (sti->in_service) {
        sti->in_service &= ~(0x80000000U >> __builtin_clz(sti->in_service));
        drive_interrupt(sti);
    }
}

/* USART */

/* 0 while the clock stands or the mode is synchronous. */
static uint32_t half_bit_cycles(const struct mk3801 *sti, enum mk3801_timer_name clock) {
    uint32_t divisor = sti->usart_control & UCR_DIVIDE_BY_16 ? 16 : 1;
    return sti->usart_control & UCR_STOP_BITS ? timer_period(sti, &sti->timers[clock]) * divisor : 0;
}

static uint32_t nominal_baud(const struct mk3801 *sti) {
    static const uint32_t usual[] = {50, 75, 110, 150, 300, 600, 1200, 2400, 4800, 9600, 19200, 38400};
    uint32_t half_bit = half_bit_cycles(sti, MK3801_TIMER_C);
    uint32_t baud = half_bit ? sti->wiring.cpu_hz / (2 * half_bit) : 0;
    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        if (baud * 100 >= usual[i] * 97 && baud * 100 <= usual[i] * 103) {
            return usual[i];
        }
    }
    return baud;
}

static struct serial_format usart_format(const struct mk3801 *sti) {
    uint8_t control = sti->usart_control;
    enum serial_parity parity = control & UCR_EVEN ? SERIAL_PARITY_EVEN : SERIAL_PARITY_ODD;
    return (struct serial_format){
        .baud = nominal_baud(sti),
        .data_bits = 8 - (control >> 5 & 3),
        .parity = control & UCR_PARITY ? parity : SERIAL_PARITY_NONE,
        .stop_half_bits = MAX(2, 1 + ((control & UCR_STOP_BITS) >> 3)),
    };
}

static void start_frame(struct mk3801 *sti, struct event *event, enum mk3801_timer_name clock, uint64_t now) {
    uint64_t half_bit = half_bit_cycles(sti, clock);
    if (half_bit && !event_is_scheduled(event)) {
        event_schedule(event, now + half_bit * serial_format_half_bits(sti->wiring.line->format));
    }
}

static bool is_looped_back(const struct mk3801 *sti) {
    return (sti->transmitter_status & TSR_LOOPBACK) == TSR_LOOPBACK;
}

static bool can_receive(const struct mk3801 *sti) {
    return sti->receiver_status & RSR_ENABLE && !is_looped_back(sti) &&
           serial_line_has_incoming(sti->wiring.line);
}

static void start_receiver(struct mk3801 *sti, uint64_t now) {
    if (can_receive(sti) && sti->wiring.line->guest_signals & SERIAL_RTS) {
        start_frame(sti, &sti->frame_received, MK3801_TIMER_D, now);
    }
}

static void start_transmitter(struct mk3801 *sti, uint64_t now) {
    if (!sti->is_shifting && (sti->transmitter_status & (TSR_ENABLE | TSR_EMPTY)) == TSR_ENABLE) {
        sti->transmit_shift = sti->transmit_buffer;
        sti->is_shifting = true;
        sti->transmitter_status |= TSR_EMPTY;
        raise_channels(sti, CHANNEL_TRANSMIT_EMPTY);
    }
    if (sti->is_shifting && (sti->wiring.line->peer_signals & SERIAL_CTS || is_looped_back(sti))) {
        start_frame(sti, &sti->frame_sent, MK3801_TIMER_C, now);
    }
}

static void fill_receive_buffer(struct mk3801 *sti, uint8_t byte) {
    sti->received = byte;
    sti->receiver_status |= RSR_FULL;
    raise_channels(sti, CHANNEL_RECEIVE_FULL);
}

/* A byte that would overrun the buffer stays on the line, and starts again when UDR has been read. */
static void on_frame_received(void *context, uint64_t now) {
    struct mk3801 *sti = context;
    if (can_receive(sti) && !(sti->receiver_status & RSR_FULL)) {
        fill_receive_buffer(sti, serial_line_take(sti->wiring.line));
        start_receiver(sti, now);
        drive_interrupt(sti);
    }
}

static void on_frame_sent(void *context, uint64_t now) {
    struct mk3801 *sti = context;
    if (!is_looped_back(sti)) {
        serial_line_send(sti->wiring.line, sti->transmit_shift);
    } else if (sti->receiver_status & RSR_ENABLE) {
        fill_receive_buffer(sti, sti->transmit_shift & 0xff >> (8 - sti->wiring.line->format.data_bits));
    }
    sti->is_shifting = false;
    start_transmitter(sti, now);
    drive_interrupt(sti);
}

void mk3801_line_changed(struct mk3801 *sti, uint64_t now) {
    bool is_break = sti->wiring.line->peer_signals & SERIAL_BREAK && sti->receiver_status & RSR_ENABLE;
    if (is_break != ((sti->receiver_status & RSR_BREAK) != 0)) {
        sti->receiver_status ^= RSR_BREAK;
        raise_channels(sti, CHANNEL_RECEIVE_ERROR);
    }
    start_receiver(sti, now);
    start_transmitter(sti, now);
    drive_interrupt(sti);
}

static void configure_line(struct mk3801 *sti, uint64_t now) {
    struct serial_line *line = sti->wiring.line;
    line->format = usart_format(sti);
    line->guest_signals &= ~SERIAL_BREAK;
    line->guest_signals |= sti->transmitter_status & TSR_BREAK ? SERIAL_BREAK : 0;
    mk3801_line_changed(sti, now);
}

/* Registers */

void mk3801_init(struct mk3801 *sti, struct mk3801_wiring wiring, struct event_queue *events) {
    *sti = (struct mk3801){.wiring = wiring, .transmitter_status = TSR_EMPTY};
    for (unsigned name = 0; name < MK3801_TIMERS; name++) {
        sti->timers[name].expires_at = NEVER;
    }
    event_init(&sti->due, events, on_due, sti);
    event_init(&sti->frame_received, events, on_frame_received, sti);
    event_init(&sti->frame_sent, events, on_frame_sent, sti);
}

void mk3801_reset(struct mk3801 *sti, uint64_t now) {
    for (unsigned name = 0; name < MK3801_TIMERS; name++) {
        write_timer_control(sti, name, 0, now);
    }
    sti->enabled = sti->pending = sti->in_service = sti->unmasked = 0;
    sti->pointer_and_vector = sti->active_edges = sti->directions = sti->outputs = sti->sync_character = 0;
    sti->forced_low = sti->usart_control = sti->receiver_status = 0;
    sti->transmitter_status |= TSR_EMPTY;
    sti->is_shifting = false;
    event_cancel(&sti->frame_received);
    event_cancel(&sti->frame_sent);
    configure_line(sti, now);
    watch(sti, now);
}

static enum mk3801_register resolve(const struct mk3801 *sti, enum mk3801_register port) {
    enum mk3801_register indirect = MK3801_SCR + (sti->pointer_and_vector & PVR_POINTER);
    return port == MK3801_IDR ? indirect : port;
}

/* Of each pair of interrupt registers, the odd one holds channels 15 to 8. */
static uint8_t half_of(uint16_t pair, enum mk3801_register name) {
    return name & 1 ? pair >> 8 : pair & 0xff;
}

static uint16_t with_half(uint16_t pair, enum mk3801_register name, uint8_t value) {
    return name & 1 ? (pair & 0x00ff) | value << 8 : (pair & 0xff00) | value;
}

static uint8_t stored_value(const struct mk3801 *sti, enum mk3801_register name) {
    const struct mk3801_timer *timers = sti->timers;
    switch (name) {
    case MK3801_IPRB:
    case MK3801_IPRA: return half_of(sti->pending, name);
    case MK3801_ISRB:
    case MK3801_ISRA: return half_of(sti->in_service, name);
    case MK3801_IMRB:
    case MK3801_IMRA: return half_of(sti->unmasked, name);
    case MK3801_IERB:
    case MK3801_IERA: return half_of(sti->enabled, name);
    case MK3801_PVR: return sti->pointer_and_vector;
    case MK3801_TABC: return timers[MK3801_TIMER_A].control << 4 | timers[MK3801_TIMER_B].control;
    case MK3801_TCDC:
        return timers[MK3801_TIMER_C].control << 4 | timers[MK3801_TIMER_D].control | sti->forced_low;
    case MK3801_UCR: return sti->usart_control;
    case MK3801_RSR: return sti->receiver_status;
    case MK3801_TSR: return sti->transmitter_status;
    case MK3801_SCR: return sti->sync_character;
    case MK3801_AER: return sti->active_edges;
    case MK3801_DDR: return sti->directions;
    default: return sti->received;
    }
}

/* The timer whose data register this is, or MK3801_TIMERS. */
static enum mk3801_timer_name timer_of(enum mk3801_register name) {
    switch (name) {
    case MK3801_TADR: return MK3801_TIMER_A;
    case MK3801_TBDR: return MK3801_TIMER_B;
    case MK3801_TCDR: return MK3801_TIMER_C;
    case MK3801_TDDR: return MK3801_TIMER_D;
    default: return MK3801_TIMERS;
    }
}

struct mk3801_reading mk3801_read(struct mk3801 *sti, enum mk3801_register port, uint64_t now) {
    enum mk3801_register name = resolve(sti, port);
    if (name == MK3801_GPIP) {
        return read_pins(sti, 0xff, now);
    }
    if (timer_of(name) != MK3801_TIMERS) {
        return read_timer(sti, timer_of(name), now);
    }
    if (name == MK3801_UDR && sti->receiver_status & RSR_FULL) {
        sti->receiver_status &= ~RSR_FULL;
        start_receiver(sti, now);
        return (struct mk3801_reading){sti->received, now};
    }
    return (struct mk3801_reading){stored_value(sti, name), NEVER};
}

/* False if the register has nothing to do with pins and interrupts. */
static bool write_interrupt_register(struct mk3801 *sti, enum mk3801_register name, uint8_t value,
                                     uint64_t now) {
    uint8_t edges_before = sti->active_edges;
    switch (name) {
    case MK3801_IPRB:
    case MK3801_IPRA: sti->pending &= with_half(0xffff, name, value); return true;
    case MK3801_ISRB:
    case MK3801_ISRA: sti->in_service &= with_half(0xffff, name, value); return true;
    case MK3801_IMRB:
    case MK3801_IMRA: sti->unmasked = with_half(sti->unmasked, name, value); return true;
    case MK3801_IERB:
    case MK3801_IERA:
        sti->enabled = with_half(sti->enabled, name, value);
        sti->pending &= sti->enabled;
        return true;
    case MK3801_PVR:
        sti->pointer_and_vector = value;
        sti->in_service = value & PVR_IN_SERVICE ? sti->in_service : 0;
        return true;
    case MK3801_GPIP: sti->outputs = value; break;
    case MK3801_AER: sti->active_edges = value; break;
    case MK3801_DDR: sti->directions = value; break;
    default: return false;
    }
    look_for_edges(sti, edges_before, now);
    return true;
}

static void write_timer_or_usart(struct mk3801 *sti, enum mk3801_register name, uint8_t value, uint64_t now) {
    switch (name) {
    case MK3801_TABC:
        write_timer_control(sti, MK3801_TIMER_A, value >> 4, now);
        write_timer_control(sti, MK3801_TIMER_B, value & 15, now);
        break;
    case MK3801_TCDC:
        write_timer_control(sti, MK3801_TIMER_C, value >> 4 & 7, now);
        write_timer_control(sti, MK3801_TIMER_D, value & 7, now);
        sti->forced_low = value & (TCDC_FORCE_A_LOW | TCDC_FORCE_B_LOW);
        break;
    case MK3801_UCR: sti->usart_control = value; break;
    case MK3801_RSR:
        sti->receiver_status = value & RSR_ENABLE ? sti->receiver_status & ~RSR_WRITABLE : 0;
        sti->receiver_status |= value & RSR_WRITABLE;
        break;
    case MK3801_TSR:
        sti->transmitter_status = (sti->transmitter_status & TSR_EMPTY) | (value & TSR_WRITABLE);
        break;
    case MK3801_UDR:
        sti->transmit_buffer = value;
        sti->transmitter_status &= ~TSR_EMPTY;
        break;
    case MK3801_SCR: sti->sync_character = value; break;
    default: write_timer_data(sti, timer_of(name), value, now);
    }
    configure_line(sti, now);
}

void mk3801_write(struct mk3801 *sti, enum mk3801_register port, uint8_t value, uint64_t now) {
    enum mk3801_register name = resolve(sti, port);
    if (!write_interrupt_register(sti, name, value, now)) {
        write_timer_or_usart(sti, name, value, now);
    }
    watch(sti, now);
}

void mk3801_transfer(struct mk3801 *sti, struct state *state) {
    state_u16(state, "enabled", &sti->enabled);
    state_u16(state, "pending", &sti->pending);
    state_u16(state, "in_service", &sti->in_service);
    state_u16(state, "unmasked", &sti->unmasked);
    state_u8(state, "pointer_and_vector", &sti->pointer_and_vector);
    state_u8(state, "active_edges", &sti->active_edges);
    state_u8(state, "directions", &sti->directions);
    state_u8(state, "outputs", &sti->outputs);
    state_u8(state, "sync_character", &sti->sync_character);
    state_u8(state, "levels", &sti->levels);
    state_u8(state, "forced_low", &sti->forced_low);
    for (unsigned name = 0; name < MK3801_TIMERS; name++) {
        struct mk3801_timer *timer = &sti->timers[name];
        state_enter_item(state, "timer", name);
        STATE_RANGE(state, "control", timer->control, 15);
        state_u8(state, "data", &timer->data);
        state_u8(state, "count", &timer->count);
        state_u64(state, "expires_at", &timer->expires_at);
        state_leave(state);
    }
    state_u8(state, "usart_control", &sti->usart_control);
    state_u8(state, "receiver_status", &sti->receiver_status);
    state_u8(state, "transmitter_status", &sti->transmitter_status);
    state_u8(state, "received", &sti->received);
    state_u8(state, "transmit_buffer", &sti->transmit_buffer);
    state_u8(state, "transmit_shift", &sti->transmit_shift);
    state_bool(state, "is_shifting", &sti->is_shifting);
    event_transfer(&sti->due, state, "due");
    event_transfer(&sti->frame_received, state, "frame_received");
    event_transfer(&sti->frame_sent, state, "frame_sent");
}

void mk3801_inspect(const struct mk3801 *sti, struct inspector *inspector, uint64_t now) {
    static const char *const timer_names[MK3801_TIMERS] = {"Timer A", "Timer B", "Timer C", "Timer D"};
    inspect_field(inspector, "Interrupts", "enabled %04Xh, unmasked %04Xh, pending %04Xh, in service %04Xh",
                  sti->enabled, sti->unmasked, sti->pending, sti->in_service);
    inspect_field(inspector, "Vectors", "from %02Xh", sti->pointer_and_vector & PVR_VECTOR);
    inspect_field(inspector, "Pins", "%02Xh, rising edges %02Xh, outputs %02Xh",
                  read_pins(sti, 0xff, now).value, sti->active_edges, sti->directions);
    for (unsigned name = 0; name < MK3801_TIMERS; name++) {
        uint32_t period = timer_period(sti, &sti->timers[name]);
        inspect_field(inspector, timer_names[name], "at %u of %u, %u time-outs a second",
                      counts_of(read_timer(sti, name, now).value), counts_of(sti->timers[name].data),
                      period ? sti->wiring.cpu_hz / period : 0);
    }
    struct serial_format format = usart_format(sti);
    inspect_field(inspector, "USART", "%u baud, %u bits, parity %c", format.baud, format.data_bits,
                  "NOE"[format.parity]);
    inspect_field(inspector, "Receiver", "%s, buffer %s", sti->receiver_status & RSR_ENABLE ? "on" : "off",
                  sti->receiver_status & RSR_FULL ? "full" : "empty");
    inspect_field(inspector, "Transmitter", "%s, buffer %s",
                  sti->transmitter_status & TSR_ENABLE ? "on" : "off",
                  sti->transmitter_status & TSR_EMPTY ? "empty" : "full");
}
