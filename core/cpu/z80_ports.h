/* The Z80's instructions that reach a port. It follows z80_instructions.h. In a sprint they are detours, so
 * none of their accesses is declined. */
#pragma once

/* An I/O cycle takes four T-states, and the access is in the third. */
ALWAYS_INLINE uint8_t input(struct step *step, uint16_t port) {
    spend(step, 2);
    uint8_t value = read_port(step, port);
    spend(step, 2);
    return value;
}

ALWAYS_INLINE void output(struct step *step, uint16_t port, uint8_t value) {
    spend(step, 2);
    write_port(step, port, value);
    spend(step, 2);
}

INSTRUCTION(input_a) {
    uint16_t port = step->a << 8 | fetch_byte(step);
    REGISTERS(step)->wz = port + 1;
    step->a = input(step, port);
    return true;
}

INSTRUCTION(output_a) {
    uint8_t port = fetch_byte(step);
    REGISTERS(step)->wz = step->a << 8 | ((port + 1) & 0xFF);
    output(step, step->a << 8 | port, step->a);
    return true;
}

INSTRUCTION(input_register) {
    uint16_t port = REGISTERS(step)->bc;
    uint8_t value = input(step, port);
    REGISTERS(step)->wz = port + 1;
    set_flags(step, logic_flags[value] | (step->f & FLAG_C));
    if (OPCODE_Y(opcode) != OPERAND_MEMORY) {
        set_register(step, OPCODE_Y(opcode), value);
    }
    return true;
}

INSTRUCTION(output_register) {
    uint16_t port = REGISTERS(step)->bc;
    REGISTERS(step)->wz = port + 1;
    output(step, port, OPCODE_Y(opcode) == OPERAND_MEMORY ? 0 : get_register(step, OPCODE_Y(opcode)));
    return true;
}

/* The flags come from an internal sum of the byte and `addend`, and change once more on a repeat. */
ALWAYS_INLINE bool finish_block_transfer(struct step *step, unsigned opcode, uint8_t value, uint8_t addend) {
    uint8_t b = get_register(step, OPERAND_B);
    unsigned sum = value + addend;
    set_flags(step, result_flags[b] | (value & 0x80 ? FLAG_N : 0) | (sum > 0xFF ? FLAG_H | FLAG_C : 0) |
                        (logic_flags[(sum & 7) ^ b] & FLAG_PV));
    if (repeat_if(step, opcode, b != 0)) {
        uint8_t counted = b;
        if (step->f & FLAG_C) {
            counted += step->f & FLAG_N ? -1 : 1;
        }
        step->f = (step->f & ~FLAG_H) | ((counted ^ b) & FLAG_H);
        step->f ^= ~logic_flags[counted & 7] & FLAG_PV;
    }
    return true;
}

INSTRUCTION(block_input) {
    struct z80_registers *registers = REGISTERS(step);
    spend(step, 1);
    uint8_t value = input(step, registers->bc);
    registers->wz = registers->bc + block_direction(opcode);
    registers->bc -= 0x100;
    write_byte(step, step->hl, value);
    step->hl = (step->hl + block_direction(opcode)) & 0xFFFF;
    return finish_block_transfer(step, opcode, value, registers->bc + block_direction(opcode));
}

INSTRUCTION(block_output) {
    struct z80_registers *registers = REGISTERS(step);
    spend(step, 1);
    uint8_t value = 0;
    read_byte(step, step->hl, &value);
    registers->bc -= 0x100;
    registers->wz = registers->bc + block_direction(opcode);
    output(step, registers->bc, value);
    step->hl = (step->hl + block_direction(opcode)) & 0xFFFF;
    return finish_block_transfer(step, opcode, value, step->hl);
}
