/* The Z80, one careful step at a time: interrupts, and whatever a sprint has declined. */
#include "core/cpu/careful.h"

#include "core/cpu/z80_execution.h"
#include "core/cpu/z80_instructions.h"
#include "core/cpu/z80_opcodes.h"
#include "core/cpu/z80_ports.h"

enum { OPCODE_RETI = 0x4D, NMI_ADDRESS = 0x66, MODE_1_ADDRESS = 0x38 };

/* Interrupt control */

INSTRUCTION(halt) {
    REGISTERS(step)->halted = true;
    return true;
}

INSTRUCTION(switch_interrupts) {
    struct z80_registers *registers = REGISTERS(step);
    registers->iff1 = registers->iff2 = registers->after_ei = opcode & 010;
    return true;
}

INSTRUCTION(set_interrupt_mode) {
    static const uint8_t modes[] = {0, 0, 1, 2};
    REGISTERS(step)->interrupt_mode = modes[OPCODE_Y(opcode) % 4];
    return true;
}

INSTRUCTION(return_from_interrupt) {
    struct cpu *cpu = step->cpu;
    REGISTERS(step)->iff1 = REGISTERS(step)->iff2;
    if (opcode == OPCODE_RETI && cpu->bus.reti) {
        cpu_begin_access(cpu);
        cpu->bus.reti(cpu->bus.context);
        cpu_end_access(cpu);
    }
    return return_always(step, opcode);
}

/* A loop that touches R can tell its laps apart, so it must not be skipped. */
static uint8_t *touch_i_or_r(struct step *step, unsigned opcode) {
    spend(step, 1);
    if (!(opcode & 010)) {
        return &REGISTERS(step)->i;
    }
    cpu_wake(step->cpu);
    return &REGISTERS(step)->r;
}

INSTRUCTION(store_i_or_r) {
    *touch_i_or_r(step, opcode) = step->a;
    return true;
}

INSTRUCTION(load_i_or_r) {
    step->a = *touch_i_or_r(step, opcode);
    set_flags(step, result_flags[step->a] | (REGISTERS(step)->iff2 ? FLAG_PV : 0) | (step->f & FLAG_C));
    REGISTERS(step)->after_ld_a_ir = true;
    return true;
}

/* Decoding */

static instruction bits_prefix, extended_prefix, index_prefix;

#define ENTRY(opcode, name) [opcode] = (name),
static instruction *const main_instructions[256] = {Z80_MAIN(ENTRY) Z80_MAIN_PORTS(ENTRY)
                                                        Z80_MAIN_CONTROL(ENTRY) Z80_PREFIXES(ENTRY)};
static instruction *const bit_instructions[256] = {Z80_BITS(ENTRY)};
static instruction *const extended_instructions[256] = {Z80_EXTENDED(ENTRY) Z80_EXTENDED_PORTS(ENTRY)
                                                            Z80_EXTENDED_CONTROL(ENTRY)};

static inline uint8_t fetch_opcode(struct step *step) {
    spend(step, step->from_bus ? 2 : 0); /* An acknowledge cycle has two wait states. */
    uint8_t opcode = fetch_byte(step);
    spend(step, 1);
    count_refreshes(&REGISTERS(step)->r, 1);
    return opcode;
}

INSTRUCTION(bits_prefix) {
    if (step->indexed) {
        return indexed_bits(step, opcode);
    }
    uint8_t next = fetch_opcode(step);
    return bit_instructions[next](step, next);
}

INSTRUCTION(extended_prefix) {
    step->indexed = false;
    uint8_t next = fetch_opcode(step);
    return !extended_instructions[next] || extended_instructions[next](step, next);
}

INSTRUCTION(index_prefix) {
    if (step->indexed) {
        REGISTERS(step)->prefix = opcode;
        return true;
    }
    use_index(step, opcode);
    uint8_t next = fetch_opcode(step);
    return main_instructions[next](step, next);
}

static void execute(struct step *step) {
    uint8_t opcode = fetch_opcode(step);
    main_instructions[opcode](step, opcode);
}

static void accept_nmi(struct step *step) {
    REGISTERS(step)->iff1 = false;
    count_refreshes(&REGISTERS(step)->r, 1);
    spend(step, 4);
    call_to(step, NMI_ADDRESS);
}

static void accept_interrupt(struct step *step) {
    struct z80_registers *registers = REGISTERS(step);
    registers->iff1 = registers->iff2 = false;
    step->from_bus = true;
    if (registers->interrupt_mode == 0) {
        execute(step);
        return;
    }
    uint8_t vector = fetch_opcode(step);
    call_to(step, MODE_1_ADDRESS);
    if (registers->interrupt_mode == 2) {
        read_word(step, registers->i << 8 | vector, &step->pc);
        registers->wz = step->pc;
    }
}

void z80_step(struct z80 *z80) {
    struct z80_registers *registers = &z80->registers;
    struct step step = BEGIN_STEP(&z80->cpu, registers);
    uint8_t prefix = registers->prefix;
    bool interrupted = z80->interrupt_requested && registers->iff1 && !registers->after_ei;
    bool after_ld_a_ir = registers->after_ld_a_ir;
    registers->prefix = 0;
    registers->halted = registers->after_ei = registers->after_ld_a_ir = false;

    if (prefix) {
        index_prefix(&step, prefix);
    } else if (z80->nmi_pending) {
        z80->nmi_pending = false;
        accept_nmi(&step);
    } else if (interrupted) {
        step.f &= after_ld_a_ir ? ~FLAG_PV : 0xFF;
        accept_interrupt(&step);
    } else {
        execute(&step);
    }

    END_STEP(step, registers);
    registers->q = step.sets_flags ? step.f : 0;
}
