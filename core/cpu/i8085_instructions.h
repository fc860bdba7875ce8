/* The 8085's instructions that need nothing but registers, memory and ports. It follows careful.h or
 * sprint.h. Opcode fetches and accesses count their own T-states; spend() adds the internal ones. */
#pragma once
#include "core/cpu/i8085.h"

#define REGISTERS(step) (&((struct i8085 *)(step)->cpu)->registers)

#include "core/cpu/operands.h"

enum {
    FLAG_CY = 0x01,
    FLAG_V = 0x02,
    FLAG_P = 0x04,
    FLAG_ALWAYS_CLEAR = 0x08,
    FLAG_AC = 0x10,
    FLAG_K = 0x20, /* V xor the sign: "less than" after a signed comparison. */
    FLAG_Z = 0x40,
    FLAG_S = 0x80,
    FLAGS_CY_V_K = FLAG_CY | FLAG_V | FLAG_K,
};

enum { OVERFLOW_RESTART_ADDRESS = 0x40 };

/* Both tables have a share in K, so they are combined by xor. The second is for the carries into bits 4 to 8.
 */
#define RESULT_FLAGS(n)                                                                                      \
    (((n)&0x80 ? FLAG_S | FLAG_K : 0) | ((n) == 0 ? FLAG_Z : 0) | (__builtin_parity(n) ? 0 : FLAG_P))
#define CARRY_FLAGS(n)                                                                                       \
    (((n)&1 ? FLAG_AC : 0) | (((n) >> 3 ^ (n) >> 4) & 1 ? FLAG_V | FLAG_K : 0) | ((n) >> 4 & FLAG_CY))

static const uint8_t result_flags[256] = BYTE_TABLE(RESULT_FLAGS);
static const uint8_t carry_flags[256] = BYTE_TABLE(CARRY_FLAGS);

ALWAYS_INLINE unsigned flags_of_sum(unsigned left, unsigned right, unsigned sum) {
    return result_flags[sum & 0xFF] ^ carry_flags[(left ^ right ^ sum) >> 4 & 0xFF];
}

ALWAYS_INLINE void change_flags(struct step *step, unsigned which, unsigned flags) {
    step->f = (step->f & ~which) | (flags & which);
}

ALWAYS_INLINE uint8_t add(struct step *step, uint8_t left, uint8_t right, unsigned carry) {
    unsigned sum = left + right + carry;
    step->f = flags_of_sum(left, right, sum);
    return sum;
}

/* It adds the complement, and only CY is turned into a borrow. */
ALWAYS_INLINE uint8_t subtract(struct step *step, uint8_t left, uint8_t right, unsigned borrow) {
    uint8_t rest = add(step, left, ~right, borrow ^ 1);
    step->f ^= FLAG_CY;
    return rest;
}

ALWAYS_INLINE void set_logic_result(struct step *step, uint8_t result, unsigned more_flags) {
    step->a = result;
    step->f = result_flags[result] | more_flags;
}

ALWAYS_INLINE void calculate(struct step *step, unsigned operation, uint8_t value) {
    switch (operation) {
    case ALU_AND: set_logic_result(step, step->a & value, FLAG_AC); break;
    case ALU_XOR: set_logic_result(step, step->a ^ value, 0); break;
    case ALU_OR: set_logic_result(step, step->a | value, 0); break;
    case ALU_CP: subtract(step, step->a, value, 0); break;
    default: {
        unsigned carry = operation == ALU_ADC || operation == ALU_SBC ? step->f & FLAG_CY : 0;
        step->a =
            operation <= ALU_ADC ? add(step, step->a, value, carry) : subtract(step, step->a, value, carry);
    }
    }
}

/* INR, or DCR for an odd opcode. */
ALWAYS_INLINE uint8_t count_by_one(struct step *step, unsigned opcode, uint8_t value) {
    unsigned addend = opcode & 1 ? 0xFF : 1;
    change_flags(step, ~FLAG_CY, flags_of_sum(value, addend, value + addend));
    return value + addend;
}

/* Loads and exchanges */

INSTRUCTION(load_from_memory) {
    return load_from(step, OPCODE_Y(opcode), step->hl);
}

INSTRUCTION(store_register) {
    return write_byte(step, step->hl, get_register(step, OPCODE_Z(opcode)));
}

INSTRUCTION(store_immediate) {
    return write_byte(step, step->hl, fetch_byte(step));
}

INSTRUCTION(load_a) {
    return load_from(step, OPERAND_A, address_for_a(step, opcode));
}

INSTRUCTION(store_a) {
    return write_byte(step, address_for_a(step, opcode), step->a);
}

/* (nn) for LHLD and SHLD, (DE) for LHLX and SHLX. */
ALWAYS_INLINE uint16_t address_for_hl(struct step *step, unsigned opcode) {
    return OPCODE_X(opcode) == 0 ? fetch_word(step) : REGISTERS(step)->de;
}

INSTRUCTION(load_hl) {
    uint16_t value;
    if (!read_word(step, address_for_hl(step, opcode), &value)) {
        return false;
    }
    step->hl = value;
    return true;
}

INSTRUCTION(store_hl) {
    return write_word(step, address_for_hl(step, opcode), step->hl);
}

/* LDHI and LDSI. */
INSTRUCTION(load_de_with_offset) {
    REGISTERS(step)->de = get_pair(step, OPCODE_PAIR(opcode)) + fetch_byte(step);
    spend(step, 3);
    return true;
}

INSTRUCTION(push_pair) {
    spend(step, 2);
    return push_pair_or_af(step, OPCODE_PAIR(opcode));
}

INSTRUCTION(pop_pair) {
    bool done = pop_pair_or_af(step, OPCODE_PAIR(opcode));
    step->f &= OPCODE_PAIR(opcode) == PAIR_AF ? ~FLAG_ALWAYS_CLEAR : ~0;
    return done;
}

INSTRUCTION(exchange_stack_top) {
    uint16_t sp = REGISTERS(step)->sp, value;
    if (!read_word(step, sp, &value) || !write_word_high_first(step, sp, step->hl)) {
        return false;
    }
    step->hl = value;
    return true;
}

/* Arithmetic */

INSTRUCTION(calculate_operand) {
    uint8_t value;
    if (OPCODE_X(opcode) == 3) {
        value = fetch_byte(step);
    } else if (OPCODE_Z(opcode) != OPERAND_MEMORY) {
        value = get_register(step, OPCODE_Z(opcode));
    } else if (!read_byte(step, step->hl, &value)) {
        return false;
    }
    calculate(step, OPCODE_Y(opcode), value);
    return true;
}

INSTRUCTION(count_register) {
    set_register(step, OPCODE_Y(opcode), count_by_one(step, opcode, get_register(step, OPCODE_Y(opcode))));
    return true;
}

INSTRUCTION(count_memory) {
    uint8_t value;
    return read_byte(step, step->hl, &value) && write_byte(step, step->hl, count_by_one(step, opcode, value));
}

/* K tells that the pair has wrapped round. */
INSTRUCTION(count_pair) {
    unsigned result = get_pair(step, OPCODE_PAIR(opcode)) + (opcode & 010 ? -1 : 1);
    spend(step, 2);
    set_pair(step, OPCODE_PAIR(opcode), result);
    change_flags(step, FLAG_K, result > 0xFFFF ? FLAG_K : 0);
    return true;
}

INSTRUCTION(add_pair) {
    unsigned right = get_pair(step, OPCODE_PAIR(opcode)), sum = step->hl + right;
    spend(step, 6);
    change_flags(step, FLAGS_CY_V_K, flags_of_sum(step->hl >> 8, right >> 8, sum >> 8));
    step->hl = sum & 0xFFFF;
    return true;
}

INSTRUCTION(subtract_bc) {
    uint16_t bc = REGISTERS(step)->bc;
    uint8_t low = subtract(step, step->hl, bc, 0);
    step->hl = low | subtract(step, step->hl >> 8, bc >> 8, step->f & FLAG_CY) << 8;
    change_flags(step, FLAG_Z, step->hl == 0 ? FLAG_Z : 0);
    spend(step, 6);
    return true;
}

INSTRUCTION(decimal_adjust) {
    unsigned carry = (step->f & FLAG_CY) | (step->a > 0x99);
    bool adjusts_low_digit = (step->f & FLAG_AC) || (step->a & 0x0F) > 9;
    step->a = add(step, step->a, (carry ? 0x60 : 0) | (adjusts_low_digit ? 0x06 : 0), 0);
    change_flags(step, FLAG_CY, carry);
    return true;
}

INSTRUCTION(complement) {
    step->a ^= 0xFF;
    return true;
}

/* STC and CMC. */
INSTRUCTION(change_carry) {
    change_flags(step, FLAG_CY, opcode & 010 ? ~step->f : FLAG_CY);
    return true;
}

/* A rotation to the left overflows like adding A to itself. */
INSTRUCTION(rotate_a) {
    unsigned old = step->a, carry = shifted_out(OPCODE_Y(opcode), old);
    step->a = shift(OPCODE_Y(opcode), old, step->f & FLAG_CY);
    unsigned flags =
        opcode & 010 ? result_flags[step->a] | carry : flags_of_sum(old, old, carry << 8 | step->a);
    change_flags(step, FLAGS_CY_V_K, flags);
    return true;
}

INSTRUCTION(shift_hl_right) {
    spend(step, 3);
    change_flags(step, FLAG_CY, step->hl);
    step->hl = step->hl >> 1 | (step->hl & 0x8000);
    return true;
}

INSTRUCTION(rotate_de_left) {
    unsigned shifted = REGISTERS(step)->de << 1 | (step->f & FLAG_CY);
    spend(step, 6);
    change_flags(step, FLAG_CY | FLAG_V, carry_flags[shifted >> 12]);
    REGISTERS(step)->de = shifted;
    return true;
}

/* Jumps, calls and returns */

/* A jump or call that is not taken does not fetch the high byte of its address. */
ALWAYS_INLINE bool pass_address(struct step *step) {
    fetch_byte(step);
    skip_byte(step);
    return true;
}

ALWAYS_INLINE bool jump_if(struct step *step, bool taken) {
    if (!taken) {
        return pass_address(step);
    }
    jump(step, fetch_word(step));
    return true;
}

INSTRUCTION(jump_absolute) {
    return jump_if(step, is_taken(step, opcode));
}

/* JNK and JK. */
INSTRUCTION(jump_on_k) {
    return jump_if(step, !(step->f & FLAG_K) == !(opcode & 040));
}

INSTRUCTION(jump_to_hl) {
    spend(step, 2);
    jump(step, step->hl);
    return true;
}

ALWAYS_INLINE bool call_to(struct step *step, uint16_t address) {
    uint16_t next = get_pc(step);
    jump(step, address);
    return push(step, next);
}

INSTRUCTION(call) {
    spend(step, 2);
    return is_taken(step, opcode) ? call_to(step, fetch_word(step)) : pass_address(step);
}

INSTRUCTION(restart) {
    spend(step, 2);
    return call_to(step, opcode & 070);
}

INSTRUCTION(restart_on_overflow) {
    spend(step, 2);
    return !(step->f & FLAG_V) || call_to(step, OVERFLOW_RESTART_ADDRESS);
}

INSTRUCTION(return_always) {
    return pop_pc(step);
}

INSTRUCTION(return_if) {
    spend(step, 2);
    return !is_taken(step, opcode) || pop_pc(step);
}

/* Ports */

INSTRUCTION(use_port) {
    uint16_t port = fetch_byte(step) * 0x0101;
    spend(step, 1);
    if (opcode & 010) {
        step->a = read_port(step, port);
    } else {
        write_port(step, port, step->a);
    }
    spend(step, 2);
    return true;
}
