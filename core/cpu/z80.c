/* The Z80's pins and saved state, and the choice between halting, sprinting and stepping. */
#include "core/cpu/z80.h"

#include "core/cpu/model.h"
#include "core/cpu/z80_execution.h"

enum { HALTED_CYCLE_T_STATES = 4 };

static bool has_request(const struct z80 *z80) {
    return z80->nmi_pending || (z80->interrupt_requested && z80->registers.iff1);
}

static bool is_asleep(const struct cpu *cpu) {
    const struct z80 *z80 = (const struct z80 *)cpu;
    return z80->registers.halted && !has_request(z80);
}

static bool may_sprint(const struct z80 *z80) {
    const struct z80_registers *registers = &z80->registers;
    return !(registers->prefix | registers->after_ei | registers->after_ld_a_ir) && !has_request(z80) &&
           !z80->cpu.tracer;
}

static bool begins_instruction(const struct z80 *z80) {
    const struct z80_registers *registers = &z80->registers;
    return !registers->prefix && !z80->nmi_pending &&
           !(z80->interrupt_requested && registers->iff1 && !registers->after_ei);
}

static void advance(struct cpu *cpu, uint64_t limit) {
    struct z80 *z80 = (struct z80 *)cpu;
    if (is_asleep(cpu)) {
        uint64_t cycles = (cpu_time_to_sleep(cpu, limit) + HALTED_CYCLE_T_STATES - 1) / HALTED_CYCLE_T_STATES;
        cpu->now += cycles * HALTED_CYCLE_T_STATES;
        count_refreshes(&z80->registers.r, cycles);
        return;
    }
    z80->was_reset = false;
    bool has_sprinted = may_sprint(z80) && z80_sprint(z80, limit);
    if (!has_sprinted) {
        if (UNLIKELY(cpu->taps) && begins_instruction(z80) && cpu_stops_at_tap(cpu, z80->registers.pc)) {
            return;
        }
        z80_step(z80);
    }
    if (z80->was_reset) { /* The rest of the instruction has overwritten it. */
        z80_reset(z80);
    }
    if (!z80->registers.prefix) {
        cpu_trace_boundary(cpu);
    }
}

const struct cpu_model z80_model = {
    .advance = advance,
    .is_asleep = is_asleep,
    .registers_offset = offsetof(struct z80, registers),
    .registers_size = offsetof(struct z80_registers, r),
    .refresh_offset = offsetof(struct z80, registers.r),
};

_Static_assert(sizeof(struct z80_registers) <= IDLE_MAX_REGISTER_BYTES, "idle skipping copies the registers");

void z80_init(struct z80 *z80, struct cpu_bus bus) {
    cpu_init(&z80->cpu, &z80_model, bus);
    z80->registers = (struct z80_registers){.a = 0xFF, .f = 0xFF, .sp = 0xFFFF};
    z80->interrupt_requested = false;
    z80_reset(z80);
}

void z80_reset(struct z80 *z80) {
    struct z80_registers *registers = &z80->registers;
    registers->pc = registers->wz = 0;
    registers->i = registers->r = registers->q = registers->interrupt_mode = registers->prefix = 0;
    registers->iff1 = registers->iff2 = false;
    registers->halted = registers->after_ei = registers->after_ld_a_ir = false;
    z80->nmi_pending = false;
    z80->was_reset = true;
    idle_restart(&z80->cpu);
}

void z80_set_interrupt(struct z80 *z80, bool level) {
    if (z80->interrupt_requested != level) {
        z80->interrupt_requested = level;
        cpu_wake(&z80->cpu);
    }
}

void z80_nmi(struct z80 *z80) {
    z80->nmi_pending = true;
    cpu_wake(&z80->cpu);
}

void z80_transfer(struct z80 *z80, struct state *state) {
    struct z80_registers *registers = &z80->registers;
    cpu_transfer(&z80->cpu, state);
    state_u16(state, "pc", &registers->pc);
    state_u16(state, "sp", &registers->sp);
    state_u8(state, "a", &registers->a);
    state_u8(state, "f", &registers->f);
    state_u16(state, "bc", &registers->bc);
    state_u16(state, "de", &registers->de);
    state_u16(state, "hl", &registers->hl);
    state_u16(state, "ix", &registers->ix);
    state_u16(state, "iy", &registers->iy);
    state_u16(state, "af_alternate", &registers->af_alternate);
    state_u16(state, "bc_alternate", &registers->bc_alternate);
    state_u16(state, "de_alternate", &registers->de_alternate);
    state_u16(state, "hl_alternate", &registers->hl_alternate);
    state_u16(state, "wz", &registers->wz);
    state_u8(state, "q", &registers->q);
    state_u8(state, "i", &registers->i);
    state_u8(state, "r", &registers->r);
    STATE_RANGE(state, "interrupt_mode", registers->interrupt_mode, 2);
    state_u8(state, "prefix", &registers->prefix);
    state_bool(state, "iff1", &registers->iff1);
    state_bool(state, "iff2", &registers->iff2);
    state_bool(state, "halted", &registers->halted);
    state_bool(state, "after_ei", &registers->after_ei);
    state_bool(state, "after_ld_a_ir", &registers->after_ld_a_ir);
    state_bool(state, "interrupt_requested", &z80->interrupt_requested);
    state_bool(state, "nmi_pending", &z80->nmi_pending);
}
