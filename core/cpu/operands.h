/* The registers and the stack that the Z80 and the 8085 have in common. It follows careful.h or sprint.h,
 * and a definition of REGISTERS(step). */
#pragma once
#include "core/cpu/opcodes.h"

ALWAYS_INLINE uint16_t get_pair(const struct step *step, unsigned pair) {
    switch (pair) {
    case PAIR_BC: return REGISTERS(step)->bc;
    case PAIR_DE: return REGISTERS(step)->de;
    case PAIR_HL: return step->indexed ? *step->index : step->hl;
    default: return REGISTERS(step)->sp;
    }
}

ALWAYS_INLINE void set_pair(struct step *step, unsigned pair, uint16_t value) {
    if (pair == PAIR_BC) {
        REGISTERS(step)->bc = value;
    } else if (pair == PAIR_DE) {
        REGISTERS(step)->de = value;
    } else if (pair == PAIR_SP) {
        REGISTERS(step)->sp = value;
    } else if (step->indexed) {
        *step->index = value;
    } else {
        step->hl = value;
    }
}

ALWAYS_INLINE uint8_t get_register(const struct step *step, unsigned operand) {
    if (operand == OPERAND_A) {
        return step->a;
    }
    return get_pair(step, operand / 2) >> (operand % 2 ? 0 : 8);
}

ALWAYS_INLINE void set_register(struct step *step, unsigned operand, uint8_t value) {
    if (operand == OPERAND_A) {
        step->a = value;
        return;
    }
    uint16_t pair = get_pair(step, operand / 2);
    unsigned changed = operand % 2 ? (pair & 0xFF00) | value : (pair & 0x00FF) | value << 8;
    if (operand < OPERAND_H) {
        FORGET_ORIGIN(changed); /* A host stalls on loading a pair of which one byte has just been stored. */
    }
    set_pair(step, operand / 2, changed);
}

ALWAYS_INLINE bool push(struct step *step, uint16_t value) {
    uint16_t sp = REGISTERS(step)->sp - 2;
    if (!write_word_high_first(step, sp, value)) {
        return false;
    }
    REGISTERS(step)->sp = sp;
    return true;
}

ALWAYS_INLINE bool pop(struct step *step, uint16_t *value) {
    uint16_t sp = REGISTERS(step)->sp;
    if (!read_word(step, sp, value)) {
        return false;
    }
    REGISTERS(step)->sp = sp + 2;
    return true;
}

ALWAYS_INLINE void set_af(struct step *step, uint16_t value) {
    step->a = value >> 8;
    step->f = value & 0xFF;
}

ALWAYS_INLINE bool push_pair_or_af(struct step *step, unsigned pair) {
    return push(step, pair == PAIR_AF ? step->a << 8 | step->f : get_pair(step, pair));
}

ALWAYS_INLINE bool pop_pair_or_af(struct step *step, unsigned pair) {
    uint16_t value;
    if (!pop(step, &value)) {
        return false;
    }
    if (pair == PAIR_AF) {
        set_af(step, value);
    } else {
        set_pair(step, pair, value);
    }
    return true;
}

ALWAYS_INLINE bool pop_pc(struct step *step) {
    uint16_t address;
    if (!pop(step, &address)) {
        return false;
    }
    jump(step, address);
    return true;
}

/* NZ, Z, NC, C, PO, PE, P, M: both CPUs keep these flags in the same bits. */
ALWAYS_INLINE bool condition_holds(const struct step *step, unsigned condition) {
    static const uint8_t flags[] = {0x40, 0x01, 0x04, 0x80};
    return ((step->f & flags[condition / 2]) != 0) == condition % 2;
}

ALWAYS_INLINE bool load_from(struct step *step, unsigned operand, uint16_t address) {
    uint8_t value;
    if (!read_byte(step, address, &value)) {
        return false;
    }
    set_register(step, operand, value);
    return true;
}

/* (BC), (DE) or (nn). */
ALWAYS_INLINE uint16_t address_for_a(struct step *step, unsigned opcode) {
    return OPCODE_PAIR(opcode) <= PAIR_DE ? get_pair(step, OPCODE_PAIR(opcode)) : fetch_word(step);
}

/* For JP, CALL and RET, whose odd opcodes have no condition. */
ALWAYS_INLINE bool is_taken(const struct step *step, unsigned opcode) {
    return (opcode & 1) || condition_holds(step, OPCODE_Y(opcode));
}

ALWAYS_INLINE uint8_t shift(unsigned kind, uint8_t value, unsigned carry) {
    switch (kind) {
    case SHIFT_RLC: return value << 1 | value >> 7;
    case SHIFT_RRC: return value >> 1 | value << 7;
    case SHIFT_RL: return value << 1 | carry;
    case SHIFT_RR: return value >> 1 | carry << 7;
    case SHIFT_SLA: return value << 1;
    case SHIFT_SRA: return value >> 1 | (value & 0x80);
    case SHIFT_SLL: return value << 1 | 1;
    default: return value >> 1;
    }
}

/* The odd kinds go to the right. */
ALWAYS_INLINE unsigned shifted_out(unsigned kind, unsigned value) {
    return kind % 2 ? value & 1 : value >> 7;
}

INSTRUCTION(no_operation) {
    (void)step;
    return true;
}

INSTRUCTION(load_register) {
    set_register(step, OPCODE_Y(opcode), get_register(step, OPCODE_Z(opcode)));
    return true;
}

INSTRUCTION(load_immediate) {
    set_register(step, OPCODE_Y(opcode), fetch_byte(step));
    return true;
}

INSTRUCTION(load_pair_immediate) {
    set_pair(step, OPCODE_PAIR(opcode), fetch_word(step));
    return true;
}

INSTRUCTION(load_sp_from_hl) {
    spend(step, 2);
    REGISTERS(step)->sp = get_pair(step, PAIR_HL);
    return true;
}

INSTRUCTION(exchange_de_hl) {
    uint16_t de = REGISTERS(step)->de;
    REGISTERS(step)->de = step->hl;
    step->hl = de;
    return true;
}
