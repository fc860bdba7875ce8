/* The 8085, one careful step at a time: interrupts, and whatever a sprint has declined. */
#include "core/cpu/careful.h"

#include "core/cpu/i8085_execution.h"
#include "core/cpu/i8085_instructions.h"
#include "core/cpu/i8085_opcodes.h"

enum { RIM_ENABLED = 0x08, RIM_REQUESTS_SHIFT = 4, RIM_SID = 0x80 };
enum { SIM_SETS_MASKS = 0x08, SIM_CLEARS_RST75 = 0x10, SIM_SETS_SOD = 0x40, SIM_SOD = 0x80 };

INSTRUCTION(halt) {
    spend(step, 1);
    REGISTERS(step)->halted = true;
    return true;
}

INSTRUCTION(switch_interrupts) {
    REGISTERS(step)->interrupts_enabled = REGISTERS(step)->after_ei = opcode & 010;
    return true;
}

/* RIM and SIM reach their pins in the last T-state of the opcode fetch, which has been spent already. */

static bool read_sid(struct i8085 *i8085) {
    struct cpu *cpu = &i8085->cpu;
    if (!i8085->serial.read_sid) {
        return false;
    }
    cpu->now--;
    cpu_begin_access(cpu);
    bool level = i8085->serial.read_sid(cpu->bus.context);
    cpu_end_access(cpu);
    cpu->now++;
    return level;
}

static void write_sod(struct i8085 *i8085, bool level) {
    struct cpu *cpu = &i8085->cpu;
    if (level == i8085->registers.sod) {
        return;
    }
    cpu->now--;
    cpu_begin_access(cpu);
    i8085->registers.sod = level;
    if (i8085->serial.write_sod) {
        i8085->serial.write_sod(cpu->bus.context, level);
    }
    cpu_end_access(cpu);
    cpu->now++;
}

static void write_masks(struct i8085 *i8085, uint8_t masks) {
    bool has_changed = masks != i8085->registers.masks;
    i8085->registers.masks = masks;
    if (has_changed && i8085->serial.masks_changed) {
        cpu_begin_access(&i8085->cpu);
        i8085->serial.masks_changed(i8085->cpu.bus.context);
        cpu_end_access(&i8085->cpu);
    }
}

INSTRUCTION(read_interrupt_masks) {
    struct i8085 *i8085 = (struct i8085 *)step->cpu;
    struct i8085_registers *registers = &i8085->registers;
    bool sid = read_sid(i8085);
    bool enabled = registers->after_trap ? registers->enabled_before_trap : registers->interrupts_enabled;
    registers->after_trap = false;
    step->a = (sid ? RIM_SID : 0) | (i8085_requests(i8085) & I8085_MASKABLE_PINS) << RIM_REQUESTS_SHIFT |
              (enabled ? RIM_ENABLED : 0) | registers->masks;
    return true;
}

INSTRUCTION(set_interrupt_masks) {
    if (step->a & SIM_SETS_SOD) {
        write_sod((struct i8085 *)step->cpu, step->a & SIM_SOD);
    }
    if (step->a & SIM_SETS_MASKS) {
        write_masks((struct i8085 *)step->cpu, step->a & I8085_MASKABLE_PINS);
    }
    if (step->a & SIM_CLEARS_RST75) {
        REGISTERS(step)->latched &= ~(1U << I8085_RST75);
    }
    return true;
}

static void execute(struct step *step) {
#define ENTRY(opcode, name) [opcode] = (name),
    static instruction *const instructions[256] = {I8085_MAIN(ENTRY) I8085_CONTROL(ENTRY)};
    uint8_t opcode = fetch_byte(step);
    spend(step, 1);
    instructions[opcode](step, opcode);
}

static void accept_interrupt(struct step *step, unsigned requests) {
    static const uint16_t addresses[] = {
        [I8085_RST55] = 0x2C, [I8085_RST65] = 0x34, [I8085_RST75] = 0x3C, [I8085_TRAP] = 0x24};
    struct i8085_registers *registers = REGISTERS(step);
    if (requests & 1U << I8085_TRAP) {
        registers->after_trap = true;
        registers->enabled_before_trap = registers->interrupts_enabled;
    }
    registers->interrupts_enabled = false;
    for (int pin = I8085_TRAP; pin >= I8085_RST55; pin--) {
        if (requests & 1U << pin) {
            registers->latched &= ~(1U << pin);
            spend(step, 6);
            call_to(step, addresses[pin]);
            return;
        }
    }
    step->from_bus = true;
    execute(step);
}

void i8085_step(struct i8085 *i8085) {
    struct i8085_registers *registers = &i8085->registers;
    struct step step = BEGIN_STEP(&i8085->cpu, registers);
    unsigned requests = i8085_due_requests(i8085);
    registers->halted = registers->after_ei = false;
    if (requests) {
        accept_interrupt(&step, requests);
    } else {
        execute(&step);
    }
    END_STEP(step, registers);
}
