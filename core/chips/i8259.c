#include "core/chips/i8259.h"

#include "core/base/inspector.h"
#include "core/base/state.h"

enum { LEVELS = 8, LAST_LEVEL = 7, NO_LEVEL = LEVELS, CALL_OPCODE = 0xcd, POLL_HIT = 0x80 };

enum {
    ICW1_NEEDS_ICW4 = 0x01,
    ICW1_SINGLE = 0x02,
    ICW1_INTERVAL_4 = 0x04,
    ICW1_LEVEL_TRIGGERED = 0x08,
    ICW1_MARK = 0x10,
    ICW4_AUTOMATIC_END = 0x02,
    OCW2_END = 0x20,
    OCW2_SPECIFIC = 0x40,
    OCW2_ROTATE = 0x80,
    OCW3_IN_SERVICE = 0x01,
    OCW3_SELECTS_REGISTER = 0x02,
    OCW3_POLL = 0x04,
    OCW3_MARK = 0x08,
    OCW3_SPECIAL_MASK = 0x20,
    OCW3_SELECTS_MASK_MODE = 0x40,
};

void i8259_init(struct i8259 *pic) {
    *pic = (struct i8259){.mask = 0xff};
}

void i8259_set_input(struct i8259 *pic, unsigned level, bool high) {
    uint8_t bit = 1 << level;
    if (high) {
        pic->requested |= bit & ~pic->inputs;
        pic->inputs |= bit;
    } else {
        /* Also with edge triggering, a request has to last until it is acknowledged. */
        pic->requested &= ~bit;
        pic->inputs &= ~bit;
    }
}

static uint8_t requests(const struct i8259 *pic) {
    return pic->icw1 & ICW1_LEVEL_TRIGGERED ? pic->inputs : pic->requested;
}

static uint8_t blocking_levels(const struct i8259 *pic) {
    return pic->special_mask ? pic->in_service & ~pic->mask : pic->in_service;
}

static unsigned most_urgent(const struct i8259 *pic, uint8_t levels) {
    if (levels == 0) {
        return NO_LEVEL;
    }
    unsigned twice = levels << LEVELS | levels;
    return (pic->highest + __builtin_ctz(twice >> pic->highest)) % LEVELS;
}

static unsigned winning_level(const struct i8259 *pic) {
    uint8_t blocking = blocking_levels(pic);
    unsigned level = most_urgent(pic, (requests(pic) & ~pic->mask) | blocking);
    return blocking >> level & 1 ? NO_LEVEL : level;
}

bool i8259_is_requesting(const struct i8259 *pic) {
    return pic->expects == I8259_EXPECTS_MASK && winning_level(pic) != NO_LEVEL;
}

static void make_lowest(struct i8259 *pic, unsigned level) {
    pic->highest = (level + 1) % LEVELS;
}

static unsigned begin_service(struct i8259 *pic) {
    unsigned level = winning_level(pic);
    if (level != NO_LEVEL) {
        pic->requested &= ~(1 << level);
        pic->in_service |= 1 << level;
    }
    return level;
}

static void end_service(struct i8259 *pic, unsigned level, bool rotates) {
    if (level != NO_LEVEL) {
        pic->in_service &= ~(1 << level);
        if (rotates) {
            make_lowest(pic, level);
        }
    }
}

static uint16_t vector_of(const struct i8259 *pic, unsigned level) {
    uint8_t low =
        pic->icw1 & ICW1_INTERVAL_4 ? (pic->icw1 & 0xe0) | level << 2 : (pic->icw1 & 0xc0) | level << 3;
    return pic->icw2 << 8 | low;
}

uint8_t i8259_acknowledge(struct i8259 *pic) {
    if (pic->acknowledged_bytes++ == 0) {
        pic->acknowledged_level = begin_service(pic);
        return CALL_OPCODE;
    }
    /* A request that has gone away gets the vector of level 7. */
    uint16_t vector =
        vector_of(pic, pic->acknowledged_level == NO_LEVEL ? LAST_LEVEL : pic->acknowledged_level);
    if (pic->acknowledged_bytes == 2) {
        return vector & 0xff;
    }
    pic->acknowledged_bytes = 0;
    if (pic->icw4 & ICW4_AUTOMATIC_END) {
        end_service(pic, pic->acknowledged_level, pic->rotates_at_automatic_end);
    }
    return vector >> 8;
}

uint8_t i8259_read(struct i8259 *pic, enum i8259_port port) {
    if (pic->polls) {
        pic->polls = false;
        unsigned level = begin_service(pic);
        return level == NO_LEVEL ? LAST_LEVEL : POLL_HIT | level;
    }
    if (port == I8259_MASK) {
        return pic->mask;
    }
    return pic->reads_in_service ? pic->in_service : requests(pic);
}

static void write_ocw2(struct i8259 *pic, uint8_t value) {
    bool rotates = value & OCW2_ROTATE;
    unsigned level = value & OCW2_SPECIFIC ? value % LEVELS : most_urgent(pic, blocking_levels(pic));
    if (value & OCW2_END) {
        end_service(pic, level, rotates);
    } else if (!(value & OCW2_SPECIFIC)) {
        pic->rotates_at_automatic_end = rotates;
    } else if (rotates) {
        make_lowest(pic, level);
    }
}

static void write_ocw3(struct i8259 *pic, uint8_t value) {
    pic->polls = value & OCW3_POLL;
    if (value & OCW3_SELECTS_REGISTER) {
        pic->reads_in_service = value & OCW3_IN_SERVICE;
    }
    if (value & OCW3_SELECTS_MASK_MODE) {
        pic->special_mask = value & OCW3_SPECIAL_MASK;
    }
}

static void write_mask_port(struct i8259 *pic, uint8_t value) {
    enum i8259_expects after_icw3 = pic->icw1 & ICW1_NEEDS_ICW4 ? I8259_EXPECTS_ICW4 : I8259_EXPECTS_MASK;
    switch (pic->expects) {
    case I8259_EXPECTS_MASK: pic->mask = value; break;
    case I8259_EXPECTS_ICW2:
        pic->icw2 = value;
        pic->expects = pic->icw1 & ICW1_SINGLE ? after_icw3 : I8259_EXPECTS_ICW3;
        break;
    case I8259_EXPECTS_ICW3: pic->expects = after_icw3; break;
    case I8259_EXPECTS_ICW4:
        pic->icw4 = value;
        pic->expects = I8259_EXPECTS_MASK;
        break;
    }
}

void i8259_write(struct i8259 *pic, enum i8259_port port, uint8_t value) {
    if (port == I8259_MASK) {
        write_mask_port(pic, value);
    } else if (value & ICW1_MARK) {
        *pic = (struct i8259){.expects = I8259_EXPECTS_ICW2, .icw1 = value, .inputs = pic->inputs};
    } else if (value & OCW3_MARK) {
        write_ocw3(pic, value);
    } else {
        write_ocw2(pic, value);
    }
}

void i8259_transfer(struct i8259 *pic, struct state *state) {
    STATE_RANGE(state, "expects", pic->expects, I8259_EXPECTS_ICW4);
    state_u8(state, "icw1", &pic->icw1);
    state_u8(state, "icw2", &pic->icw2);
    state_u8(state, "icw4", &pic->icw4);
    state_u8(state, "inputs", &pic->inputs);
    state_u8(state, "requested", &pic->requested);
    state_u8(state, "in_service", &pic->in_service);
    state_u8(state, "mask", &pic->mask);
    STATE_RANGE(state, "highest", pic->highest, LAST_LEVEL);
    state_bool(state, "reads_in_service", &pic->reads_in_service);
    state_bool(state, "polls", &pic->polls);
    state_bool(state, "special_mask", &pic->special_mask);
    state_bool(state, "rotates_at_automatic_end", &pic->rotates_at_automatic_end);
    STATE_RANGE(state, "acknowledged_level", pic->acknowledged_level, NO_LEVEL);
    STATE_RANGE(state, "acknowledged_bytes", pic->acknowledged_bytes, 2);
}

static void inspect_levels(struct inspector *inspector, const char *name, uint8_t levels) {
    char text[2 * LEVELS + 1] = "";
    unsigned length = 0;
    for (unsigned level = 0; level < LEVELS; level++) {
        if (levels >> level & 1) {
            text[length++] = ' ';
            text[length++] = (char)('0' + level);
        }
    }
    inspect_field(inspector, name, "%s", levels ? text + 1 : "none");
}

void i8259_inspect(const struct i8259 *pic, struct inspector *inspector) {
    inspect_field(inspector, "Vectors", "from %04Xh, every %u bytes", vector_of(pic, 0),
                  pic->icw1 & ICW1_INTERVAL_4 ? 4 : 8);
    inspect_field(inspector, "Triggered by", "%s", pic->icw1 & ICW1_LEVEL_TRIGGERED ? "level" : "edge");
    inspect_levels(inspector, "Enabled", ~pic->mask);
    inspect_levels(inspector, "Requested", requests(pic));
    inspect_levels(inspector, "In service", pic->in_service);
    inspect_field(inspector, "Highest priority", "%u", pic->highest);
}
