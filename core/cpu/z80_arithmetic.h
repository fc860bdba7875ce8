/* The Z80's arithmetic and its flags. It follows operands.h. */
#pragma once
#include "core/cpu/opcodes.h"

enum {
    FLAG_C = 0x01,
    FLAG_N = 0x02,
    FLAG_PV = 0x04,
    FLAG_X = 0x08,
    FLAG_H = 0x10,
    FLAG_Y = 0x20,
    FLAG_Z = 0x40,
    FLAG_S = 0x80,
    FLAGS_XY = FLAG_X | FLAG_Y, /* Undocumented: mostly copies of these bits of the result. */
    FLAGS_SZP = FLAG_S | FLAG_Z | FLAG_PV,
};

#define RESULT_FLAGS(n) (((n) & (FLAG_S | FLAGS_XY)) | ((n) == 0 ? FLAG_Z : 0))
#define LOGIC_FLAGS(n) (RESULT_FLAGS(n) | (__builtin_parity(n) ? 0 : FLAG_PV))
#define INCREMENT_FLAGS(n) (RESULT_FLAGS(n) | ((n) % 16 == 0 ? FLAG_H : 0) | ((n) == 0x80 ? FLAG_PV : 0))
#define DECREMENT_FLAGS(n)                                                                                   \
    (RESULT_FLAGS(n) | ((n) % 16 == 15 ? FLAG_H : 0) | ((n) == 0x7F ? FLAG_PV : 0) | FLAG_N)
/* From the carries into bits 4 to 8. */
#define CARRY_FLAGS(n)                                                                                       \
    (((n)&1 ? FLAG_H : 0) | (((n) >> 3 ^ (n) >> 4) & 1 ? FLAG_PV : 0) | ((n) >> 4 & FLAG_C))

static const uint8_t result_flags[256] = BYTE_TABLE(RESULT_FLAGS);
static const uint8_t logic_flags[256] = BYTE_TABLE(LOGIC_FLAGS);
static const uint8_t increment_flags[256] = BYTE_TABLE(INCREMENT_FLAGS);
static const uint8_t decrement_flags[256] = BYTE_TABLE(DECREMENT_FLAGS);
static const uint8_t carry_flags[256] = BYTE_TABLE(CARRY_FLAGS);

ALWAYS_INLINE void set_flags(struct step *step, unsigned flags) {
    step->f = flags;
    step->sets_flags = true;
}

ALWAYS_INLINE uint8_t add(struct step *step, unsigned left, unsigned right, unsigned carry) {
    unsigned sum = left + right + carry;
    set_flags(step, result_flags[sum & 0xFF] | carry_flags[(left ^ right ^ sum) >> 4 & 0xFF]);
    return sum;
}

ALWAYS_INLINE uint8_t subtract(struct step *step, unsigned left, unsigned right, unsigned borrow) {
    unsigned rest = left - right - borrow;
    set_flags(step, result_flags[rest & 0xFF] | carry_flags[(left ^ right ^ rest) >> 4 & 0xFF] | FLAG_N);
    return rest;
}

ALWAYS_INLINE void set_logic_result(struct step *step, uint8_t result, unsigned more_flags) {
    step->a = result;
    set_flags(step, logic_flags[result] | more_flags);
}

ALWAYS_INLINE void calculate(struct step *step, unsigned operation, uint8_t value) {
    switch (operation) {
    case ALU_ADD: step->a = add(step, step->a, value, 0); break;
    case ALU_ADC: step->a = add(step, step->a, value, step->f & FLAG_C); break;
    case ALU_SUB: step->a = subtract(step, step->a, value, 0); break;
    case ALU_SBC: step->a = subtract(step, step->a, value, step->f & FLAG_C); break;
    case ALU_AND: set_logic_result(step, step->a & value, FLAG_H); break;
    case ALU_XOR: set_logic_result(step, step->a ^ value, 0); break;
    case ALU_OR: set_logic_result(step, step->a | value, 0); break;
    default:
        subtract(step, step->a, value, 0);
        step->f = (step->f & ~FLAGS_XY) | (value & FLAGS_XY);
        break;
    }
}

/* INC, or DEC for an odd opcode. */
ALWAYS_INLINE uint8_t count_by_one(struct step *step, unsigned opcode, uint8_t value) {
    uint8_t result = opcode & 1 ? value - 1 : value + 1;
    set_flags(step, (step->f & FLAG_C) | (opcode & 1 ? decrement_flags : increment_flags)[result]);
    return result;
}

/* The shifts, RES and SET after a CB prefix. */
ALWAYS_INLINE uint8_t change_bits(struct step *step, unsigned opcode, uint8_t value) {
    if (OPCODE_X(opcode) == 0) {
        uint8_t shifted = shift(OPCODE_Y(opcode), value, step->f & FLAG_C);
        set_flags(step, logic_flags[shifted] | shifted_out(OPCODE_Y(opcode), value));
        return shifted;
    }
    unsigned bit = 1U << OPCODE_Y(opcode);
    return OPCODE_X(opcode) == 2 ? value & ~bit : value | bit;
}

ALWAYS_INLINE void test_bit(struct step *step, unsigned bit, uint8_t value, uint8_t xy_source) {
    unsigned flags = logic_flags[value & 1U << bit] & FLAGS_SZP;
    set_flags(step, flags | (step->f & FLAG_C) | FLAG_H | (xy_source & FLAGS_XY));
}
