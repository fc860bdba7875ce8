#include "core/chips/i8257.h"

#include "core/base/inspector.h"
#include "core/base/state.h"

enum {
    PORT_CONTROL = 0x08,
    COUNT_MASK = 0x3fff,
    DIRECTION_SHIFT = 14,
    MODE_STOP_AT_END = 0x40,
    MODE_AUTOLOAD = 0x80,
    STATUS_UPDATING = 0x10,
    AUTOLOAD_CHANNEL = 2, /* Is reloaded from the channel after it. */
};

void i8257_reset(struct i8257 *dma) {
    dma->mode = dma->status = 0;
    dma->high_byte_is_next = false;
}

static uint16_t *register_at(struct i8257 *dma, unsigned port) {
    struct i8257_channel *channel = &dma->channels[port / 2 % I8257_CHANNELS];
    return port & 1 ? &channel->count : &channel->address;
}

static unsigned next_shift(struct i8257 *dma) {
    dma->high_byte_is_next = !dma->high_byte_is_next;
    return dma->high_byte_is_next ? 0 : 8;
}

uint8_t i8257_read(struct i8257 *dma, unsigned port) {
    if (port & PORT_CONTROL) {
        uint8_t status = dma->status;
        dma->status &= STATUS_UPDATING;
        return status;
    }
    return *register_at(dma, port) >> next_shift(dma);
}

static void set_byte(uint16_t *word, unsigned shift, uint8_t value) {
    *word = (*word & ~(0xff << shift)) | value << shift;
}

void i8257_write(struct i8257 *dma, unsigned port, uint8_t value) {
    if (port & PORT_CONTROL) {
        dma->mode = value;
        dma->high_byte_is_next = false;
        if (!(value & MODE_AUTOLOAD)) {
            dma->status &= ~STATUS_UPDATING;
        }
        return;
    }
    unsigned shift = next_shift(dma);
    set_byte(register_at(dma, port), shift, value);
    if (port / 2 == AUTOLOAD_CHANNEL && (dma->mode & MODE_AUTOLOAD)) {
        set_byte(register_at(dma, port + 2), shift, value);
    }
}

bool i8257_request(struct i8257 *dma, unsigned channel, struct i8257_cycle *cycle) {
    if (!(dma->mode >> channel & 1)) {
        return false;
    }
    struct i8257_channel *registers = &dma->channels[channel];
    *cycle = (struct i8257_cycle){
        .address = registers->address++,
        .direction = registers->count >> DIRECTION_SHIFT,
        .is_last = (registers->count & COUNT_MASK) == 0,
    };
    registers->count = (registers->count & ~COUNT_MASK) | ((registers->count - 1) & COUNT_MASK);
    if (channel == AUTOLOAD_CHANNEL) {
        dma->status &= ~STATUS_UPDATING;
    }
    if (cycle->is_last) {
        dma->status |= 1 << channel;
        if (channel == AUTOLOAD_CHANNEL && (dma->mode & MODE_AUTOLOAD)) {
            *registers = dma->channels[AUTOLOAD_CHANNEL + 1];
            dma->status |= STATUS_UPDATING;
        } else if (dma->mode & MODE_STOP_AT_END) {
            dma->mode &= ~(1 << channel);
        }
    }
    return true;
}

void i8257_transfer(struct i8257 *dma, struct state *state) {
    for (unsigned i = 0; i < I8257_CHANNELS; i++) {
        state_enter_item(state, "channel", i);
        state_u16(state, "address", &dma->channels[i].address);
        state_u16(state, "count", &dma->channels[i].count);
        state_leave(state);
    }
    state_u8(state, "mode", &dma->mode);
    state_u8(state, "status", &dma->status);
    state_bool(state, "high_byte_is_next", &dma->high_byte_is_next);
}

void i8257_inspect(const struct i8257 *dma, struct inspector *inspector) {
    static const char *const names[I8257_CHANNELS] = {"Channel 0", "Channel 1", "Channel 2", "Channel 3"};
    static const char *const directions[] = {"verified", "to memory", "from memory", "in no valid direction"};
    for (unsigned i = 0; i < I8257_CHANNELS; i++) {
        const struct i8257_channel *channel = &dma->channels[i];
        inspect_field(inspector, names[i], "%s, %u bytes %s at %04Xh", dma->mode >> i & 1 ? "on" : "off",
                      (channel->count & COUNT_MASK) + 1U, directions[channel->count >> DIRECTION_SHIFT],
                      channel->address);
    }
    inspect_field(inspector, "At the end", "%s%s", dma->mode & MODE_STOP_AT_END ? "stops" : "goes on",
                  dma->mode & MODE_AUTOLOAD ? "; channel 2 reloads" : "");
}
