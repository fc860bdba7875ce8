/* The 8085's pins and saved state, and the choice between halting, sprinting and stepping. */
#include "core/cpu/i8085.h"

#include "core/cpu/i8085_execution.h"
#include "core/cpu/model.h"

enum { EDGE_PINS = 1 << I8085_RST75 | 1 << I8085_TRAP, ALL_PINS = (2 << I8085_INTR) - 1 };

static bool is_asleep(const struct cpu *cpu) {
    const struct i8085 *i8085 = (const struct i8085 *)cpu;
    return i8085->registers.halted && !i8085_due_requests(i8085);
}

static void advance(struct cpu *cpu, uint64_t limit) {
    struct i8085 *i8085 = (struct i8085 *)cpu;
    if (is_asleep(cpu)) {
        cpu->now += cpu_time_to_sleep(cpu, limit);
        return;
    }
    bool may_sprint = !i8085->registers.after_ei && !i8085_due_requests(i8085) && !cpu->tracer;
    i8085->was_reset = false;
    bool has_sprinted = may_sprint && i8085_sprint(i8085, limit);
    if (!has_sprinted) {
        if (UNLIKELY(cpu->taps) && !i8085_due_requests(i8085) && cpu_stops_at_tap(cpu, i8085->registers.pc)) {
            return;
        }
        i8085_step(i8085);
    }
    if (i8085->was_reset) { /* The rest of the instruction has overwritten it. */
        i8085_reset(i8085);
    }
    cpu_trace_boundary(cpu);
}

const struct cpu_model i8085_model = {
    .advance = advance,
    .is_asleep = is_asleep,
    .registers_offset = offsetof(struct i8085, registers),
    .registers_size = sizeof(struct i8085_registers),
};

_Static_assert(sizeof(struct i8085_registers) >= IDLE_FINGERPRINT_BYTES, "idle skipping reads this much");

void i8085_init(struct i8085 *i8085, struct cpu_bus bus, struct i8085_serial_pins serial) {
    cpu_init(&i8085->cpu, &i8085_model, bus);
    i8085->serial = serial;
    i8085->registers = (struct i8085_registers){0};
    i8085->pins = 0;
    i8085_reset(i8085);
}

void i8085_reset(struct i8085 *i8085) {
    struct i8085_registers *registers = &i8085->registers;
    registers->pc = 0;
    registers->masks = I8085_MASKABLE_PINS;
    registers->latched = 0;
    registers->interrupts_enabled = registers->after_ei = registers->halted = false;
    registers->after_trap = registers->sod = false;
    i8085->was_reset = true;
    idle_restart(&i8085->cpu);
}

void i8085_set_pin(struct i8085 *i8085, enum i8085_pin pin, bool level) {
    unsigned bit = 1U << pin;
    if (level == ((i8085->pins & bit) != 0)) {
        return;
    }
    i8085->pins ^= bit;
    if (level) {
        i8085->registers.latched |= bit & EDGE_PINS;
    } else if (pin == I8085_TRAP) { /* It must still be high when it is sampled. */
        i8085->registers.latched &= ~bit;
    }
    cpu_wake(&i8085->cpu);
}

void i8085_transfer(struct i8085 *i8085, struct state *state) {
    struct i8085_registers *registers = &i8085->registers;
    cpu_transfer(&i8085->cpu, state);
    state_u8(state, "a", &registers->a);
    state_u8(state, "f", &registers->f);
    state_u16(state, "pc", &registers->pc);
    state_u16(state, "sp", &registers->sp);
    STATE_RANGE(state, "masks", registers->masks, I8085_MASKABLE_PINS);
    state_u16(state, "bc", &registers->bc);
    state_u16(state, "de", &registers->de);
    state_u16(state, "hl", &registers->hl);
    state_bool(state, "interrupts_enabled", &registers->interrupts_enabled);
    state_bool(state, "after_ei", &registers->after_ei);
    state_bool(state, "halted", &registers->halted);
    state_bool(state, "after_trap", &registers->after_trap);
    state_bool(state, "enabled_before_trap", &registers->enabled_before_trap);
    state_bool(state, "sod", &registers->sod);
    state_u8(state, "latched", &registers->latched);
    state_require(state, (registers->latched & ~EDGE_PINS) == 0, "latched");
    STATE_RANGE(state, "pins", i8085->pins, ALL_PINS);
}
