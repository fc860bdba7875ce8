/* The Z80's instructions that need nothing but registers and memory. It follows careful.h or sprint.h.
 * Opcode fetches and accesses count their own T-states; spend() adds the internal ones. */
#pragma once
#include "core/cpu/z80.h"

#define REGISTERS(step) (&((struct z80 *)(step)->cpu)->registers)

#include "core/cpu/operands.h"
#include "core/cpu/z80_arithmetic.h"

enum { PREFIX_BITS = 0xCB, PREFIX_IX = 0xDD, PREFIX_EXTENDED = 0xED, PREFIX_IY = 0xFD };
enum { OPCODE_LDIR = 0xB0, OPCODE_LDDR = 0xB8 }; /* After PREFIX_EXTENDED. */

ALWAYS_INLINE void use_index(struct step *step, uint8_t prefix) {
    step->index = prefix == PREFIX_IX ? &REGISTERS(step)->ix : &REGISTERS(step)->iy;
    step->indexed = true;
}

/* (HL), (IX+d) or (IY+d). Beside the last two, H and L mean themselves again. */
ALWAYS_INLINE uint16_t memory_operand(struct step *step, unsigned adding_t_states) {
    if (!step->indexed) {
        return step->hl;
    }
    uint16_t address = *step->index + (int8_t)fetch_byte(step);
    spend(step, adding_t_states);
    step->indexed = false;
    REGISTERS(step)->wz = address;
    return address;
}

/* Loads and exchanges */

INSTRUCTION(load_from_memory) {
    return load_from(step, OPCODE_Y(opcode), memory_operand(step, 5));
}

INSTRUCTION(store_register) {
    uint16_t address = memory_operand(step, 5);
    return write_byte(step, address, get_register(step, OPCODE_Z(opcode)));
}

INSTRUCTION(store_immediate) {
    unsigned adding_t_states = step->indexed ? 2 : 0; /* The rest overlaps the fetch of the value. */
    uint16_t address = memory_operand(step, 0);
    uint8_t value = fetch_byte(step);
    spend(step, adding_t_states);
    return write_byte(step, address, value);
}

INSTRUCTION(load_a) {
    uint16_t address = address_for_a(step, opcode);
    REGISTERS(step)->wz = address + 1;
    return load_from(step, OPERAND_A, address);
}

INSTRUCTION(store_a) {
    uint16_t address = address_for_a(step, opcode);
    REGISTERS(step)->wz = step->a << 8 | ((address + 1) & 0xFF);
    return write_byte(step, address, step->a);
}

INSTRUCTION(load_pair) {
    uint16_t address = fetch_word(step), value;
    if (!read_word(step, address, &value)) {
        return false;
    }
    REGISTERS(step)->wz = address + 1;
    set_pair(step, OPCODE_PAIR(opcode), value);
    return true;
}

INSTRUCTION(store_pair) {
    uint16_t address = fetch_word(step);
    REGISTERS(step)->wz = address + 1;
    return write_word(step, address, get_pair(step, OPCODE_PAIR(opcode)));
}

INSTRUCTION(push_pair) {
    spend(step, 1);
    return push_pair_or_af(step, OPCODE_PAIR(opcode));
}

INSTRUCTION(pop_pair) {
    return pop_pair_or_af(step, OPCODE_PAIR(opcode));
}

ALWAYS_INLINE uint16_t exchange(uint16_t *place, uint16_t value) {
    uint16_t old = *place;
    *place = value;
    return old;
}

INSTRUCTION(exchange_af) {
    set_af(step, exchange(&REGISTERS(step)->af_alternate, step->a << 8 | step->f));
    return true;
}

INSTRUCTION(exchange_pairs) {
    struct z80_registers *registers = REGISTERS(step);
    registers->bc = exchange(&registers->bc_alternate, registers->bc);
    registers->de = exchange(&registers->de_alternate, registers->de);
    step->hl = exchange(&registers->hl_alternate, step->hl);
    return true;
}

INSTRUCTION(exchange_stack_top) {
    uint16_t sp = REGISTERS(step)->sp, value;
    if (!read_word(step, sp, &value)) {
        return false;
    }
    spend(step, 1);
    if (!write_word_high_first(step, sp, get_pair(step, PAIR_HL))) {
        return false;
    }
    spend(step, 2);
    set_pair(step, PAIR_HL, value);
    REGISTERS(step)->wz = value;
    return true;
}

/* Arithmetic */

INSTRUCTION(calculate_register) {
    calculate(step, OPCODE_Y(opcode), get_register(step, OPCODE_Z(opcode)));
    return true;
}

INSTRUCTION(calculate_immediate) {
    calculate(step, OPCODE_Y(opcode), fetch_byte(step));
    return true;
}

INSTRUCTION(calculate_memory) {
    uint8_t value;
    if (!read_byte(step, memory_operand(step, 5), &value)) {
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
    uint16_t address = memory_operand(step, 5);
    uint8_t value;
    if (!read_byte(step, address, &value)) {
        return false;
    }
    spend(step, 1);
    return write_byte(step, address, count_by_one(step, opcode, value));
}

INSTRUCTION(count_pair) {
    spend(step, 2);
    set_pair(step, OPCODE_PAIR(opcode), get_pair(step, OPCODE_PAIR(opcode)) + (opcode & 010 ? -1 : 1));
    return true;
}

INSTRUCTION(add_pair) {
    unsigned left = get_pair(step, PAIR_HL), right = get_pair(step, OPCODE_PAIR(opcode));
    unsigned sum = left + right;
    FORGET_ORIGIN(sum);
    spend(step, 7);
    REGISTERS(step)->wz = left + 1;
    set_pair(step, PAIR_HL, sum);
    unsigned from_high_byte = (((left ^ right) & FLAG_H << 8) ^ sum) >> 8 & (FLAGS_XY | FLAG_H);
    set_flags(step, (step->f & FLAGS_SZP) | from_high_byte | sum >> 16);
    return true;
}

/* ADC HL and SBC HL. */
INSTRUCTION(calculate_pair) {
    unsigned left = step->hl, right = get_pair(step, OPCODE_PAIR(opcode)), carry = step->f & FLAG_C;
    bool adds = opcode & 010;
    unsigned result = adds ? left + right + carry : left - right - carry;
    spend(step, 7);
    REGISTERS(step)->wz = left + 1;
    step->hl = result & 0xFFFF;
    set_flags(step, (result >> 8 & (FLAG_S | FLAGS_XY)) | (step->hl == 0 ? FLAG_Z : 0) |
                        carry_flags[(left ^ right ^ result) >> 12 & 0xFF] | (adds ? 0 : FLAG_N));
    return true;
}

INSTRUCTION(negate) {
    step->a = subtract(step, 0, step->a, 0);
    return true;
}

INSTRUCTION(decimal_adjust) {
    unsigned carry = (step->f & FLAG_C) | (step->a > 0x99);
    unsigned correction = (carry ? 0x60 : 0) | ((step->f & FLAG_H) || (step->a & 0x0F) > 9 ? 0x06 : 0);
    uint8_t result = step->f & FLAG_N ? step->a - correction : step->a + correction;
    set_logic_result(step, result, (step->f & FLAG_N) | ((step->a ^ result) & FLAG_H) | carry);
    return true;
}

INSTRUCTION(complement) {
    step->a ^= 0xFF;
    set_flags(step, (step->f & (FLAGS_SZP | FLAG_C)) | (step->a & FLAGS_XY) | FLAG_H | FLAG_N);
    return true;
}

/* SCF and CCF. X and Y keep their ones unless the last instruction set the flags. */
INSTRUCTION(change_carry) {
    unsigned xy = ((REGISTERS(step)->q ^ step->f) | step->a) & FLAGS_XY;
    bool clears = (opcode & 010) && (step->f & FLAG_C);
    set_flags(step, (step->f & FLAGS_SZP) | xy | (clears ? FLAG_H : FLAG_C));
    return true;
}

/* Shifts and bits */

INSTRUCTION(rotate_a) {
    unsigned carry = shifted_out(OPCODE_Y(opcode), step->a);
    step->a = shift(OPCODE_Y(opcode), step->a, step->f & FLAG_C);
    set_flags(step, (step->f & FLAGS_SZP) | (step->a & FLAGS_XY) | carry);
    return true;
}

/* RRD and RLD. */
INSTRUCTION(rotate_digits) {
    uint8_t value;
    if (!read_byte(step, step->hl, &value)) {
        return false;
    }
    spend(step, 4);
    bool left = opcode & 010;
    uint8_t stored = left ? value << 4 | (step->a & 0x0F) : step->a << 4 | value >> 4;
    set_logic_result(step, (step->a & 0xF0) | (left ? value >> 4 : value & 0x0F), step->f & FLAG_C);
    REGISTERS(step)->wz = step->hl + 1;
    return write_byte(step, step->hl, stored);
}

INSTRUCTION(change_register_bits) {
    set_register(step, OPCODE_Z(opcode), change_bits(step, opcode, get_register(step, OPCODE_Z(opcode))));
    return true;
}

INSTRUCTION(test_register_bit) {
    uint8_t value = get_register(step, OPCODE_Z(opcode));
    test_bit(step, OPCODE_Y(opcode), value, value);
    return true;
}

ALWAYS_INLINE bool work_on_bits_at(struct step *step, unsigned opcode, uint16_t address) {
    uint8_t value;
    if (!read_byte(step, address, &value)) {
        return false;
    }
    spend(step, 1);
    if (OPCODE_X(opcode) == 1) {
        test_bit(step, OPCODE_Y(opcode), value, REGISTERS(step)->wz >> 8);
        return true;
    }
    value = change_bits(step, opcode, value);
    if (!write_byte(step, address, value)) {
        return false;
    }
    if (OPCODE_Z(opcode) != OPERAND_MEMORY) { /* Undocumented: a register gets a copy. */
        set_register(step, OPCODE_Z(opcode), value);
    }
    return true;
}

INSTRUCTION(memory_bits) {
    return work_on_bits_at(step, opcode, step->hl);
}

/* After DD CB or FD CB, the displacement comes before the operation. */
INSTRUCTION(indexed_bits) {
    uint16_t address = memory_operand(step, 0);
    uint8_t operation = fetch_byte(step);
    spend(step, 2);
    return work_on_bits_at(step, operation, address);
}

/* Jumps, calls and returns */

ALWAYS_INLINE bool jump_relative_if(struct step *step, bool taken) {
    int8_t distance = (int8_t)fetch_byte(step);
    if (taken) {
        spend(step, 5);
        jump_by(step, distance);
        REGISTERS(step)->wz = get_pc(step);
    }
    return true;
}

INSTRUCTION(jump_relative) {
    return jump_relative_if(step, OPCODE_Y(opcode) < 4 || condition_holds(step, OPCODE_Y(opcode) - 4));
}

INSTRUCTION(count_and_jump) {
    spend(step, 1);
    REGISTERS(step)->bc -= 0x100;
    return jump_relative_if(step, REGISTERS(step)->bc >= 0x100);
}

INSTRUCTION(jump_absolute) {
    uint16_t address = fetch_word(step);
    REGISTERS(step)->wz = address;
    if (is_taken(step, opcode)) {
        jump(step, address);
    }
    return true;
}

INSTRUCTION(jump_to_hl) {
    jump(step, get_pair(step, PAIR_HL));
    return true;
}

ALWAYS_INLINE bool call_to(struct step *step, uint16_t address) {
    uint16_t next = get_pc(step);
    spend(step, 1);
    jump(step, address);
    REGISTERS(step)->wz = address;
    return push(step, next);
}

INSTRUCTION(call) {
    uint16_t address = fetch_word(step);
    REGISTERS(step)->wz = address;
    return !is_taken(step, opcode) || call_to(step, address);
}

INSTRUCTION(restart) {
    return call_to(step, opcode & 070);
}

INSTRUCTION(return_always) {
    if (!pop_pc(step)) {
        return false;
    }
    REGISTERS(step)->wz = get_pc(step);
    return true;
}

INSTRUCTION(return_if) {
    spend(step, 1);
    return !is_taken(step, opcode) || return_always(step, opcode);
}

/* Block instructions */

ALWAYS_INLINE int block_direction(unsigned opcode) {
    return opcode & 010 ? -1 : 1;
}

/* Goes back to the start of a repeating instruction, which leaves bits of PC in X and Y. */
ALWAYS_INLINE bool repeat_if(struct step *step, unsigned opcode, bool unfinished) {
    if (!(opcode & 020) || !unfinished) {
        return false;
    }
    spend(step, 5);
    jump_by(step, -2);
    REGISTERS(step)->wz = get_pc(step) + 1;
    step->f = (step->f & ~FLAGS_XY) | (get_pc(step) >> 8 & FLAGS_XY);
    return true;
}

/* Moves HL on and counts BC down. Gives P/V, and X and Y from bits 3 and 1 of an internal sum. */
ALWAYS_INLINE unsigned advance_block(struct step *step, unsigned opcode, unsigned sum) {
    step->hl = (step->hl + block_direction(opcode)) & 0xFFFF;
    return (--REGISTERS(step)->bc ? FLAG_PV : 0) | (sum & FLAG_X) | (sum << 4 & FLAG_Y);
}

INSTRUCTION(block_load) {
    uint8_t value;
    if (!read_byte(step, step->hl, &value) || !write_byte(step, REGISTERS(step)->de, value)) {
        return false;
    }
    spend(step, 2);
    REGISTERS(step)->de += block_direction(opcode);
    set_flags(step, (step->f & (FLAG_S | FLAG_Z | FLAG_C)) | advance_block(step, opcode, step->a + value));
    repeat_if(step, opcode, step->f & FLAG_PV);
    return true;
}

INSTRUCTION(block_compare) {
    uint8_t value;
    if (!read_byte(step, step->hl, &value)) {
        return false;
    }
    spend(step, 5);
    unsigned carry = step->f & FLAG_C;
    unsigned rest = subtract(step, step->a, value, 0);
    unsigned kept = step->f & (FLAG_S | FLAG_Z | FLAG_H | FLAG_N);
    set_flags(step, kept | carry | advance_block(step, opcode, rest - (kept & FLAG_H ? 1 : 0)));
    REGISTERS(step)->wz += block_direction(opcode);
    repeat_if(step, opcode, (step->f & (FLAG_PV | FLAG_Z)) == FLAG_PV);
    return true;
}
