#include "tests/support/cpu_rig.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/cpu/debug.h"
#include "tests/support/unit.h"

static void remember(struct cpu_rig *rig, uint16_t address, uint8_t value) {
    rig->last_access = rig->cpu.now;
    rig->history = (rig->history ^ rig->cpu.now << 24 ^ (uint64_t)address << 8 ^ value) * 0x100000001B3;
}

static uint8_t port_in(void *context, uint16_t port) {
    struct cpu_rig *rig = context;
    uint64_t clock = rig->cpu.now >> RIG_CLOCK_BITS;
    rig->inputs++;
    switch (port & 0xFF) {
    case RIG_PORT_STEADY: cpu_access_is_steady(&rig->cpu, NEVER); return rig->input;
    case RIG_PORT_CLOCK: cpu_access_is_steady(&rig->cpu, (clock + 1) << RIG_CLOCK_BITS); return clock;
    default: remember(rig, port, rig->input); return rig->input;
    }
}

static void map_bank(struct cpu_rig *rig) {
    uint8_t *memory = rig->bank & 1 ? rig->second_bank : rig->memory + RIG_BANK_ADDRESS;
    cpu_map_read(&rig->cpu, RIG_BANK_ADDRESS, RIG_BANK_SIZE, memory);
    cpu_map_write(&rig->cpu, RIG_BANK_ADDRESS, RIG_BANK_SIZE, memory);
}

static void interrupt(struct cpu_rig *rig) {
    if (rig->kind == RIG_Z80) {
        z80_nmi(&rig->z80);
    } else {
        i8085_set_pin(&rig->i8085, I8085_RST75, true);
        i8085_set_pin(&rig->i8085, I8085_RST75, false);
    }
}

static void port_out(void *context, uint16_t port, uint8_t value) {
    struct cpu_rig *rig = context;
    if ((port & 0xFF) == RIG_PORT_BANK) {
        cpu_access_changes_only(&rig->cpu, &rig->bank, sizeof rig->bank);
        rig->bank = value;
        map_bank(rig);
        return;
    }
    remember(rig, port, value);
    if ((port & 0xFF) == RIG_PORT_YIELD) {
        cpu_yield(&rig->cpu);
    } else if ((port & 0xFF) == RIG_PORT_WAIT) {
        rig->cpu.now += (uint64_t)value * value;
    } else if ((port & 0xFF) == RIG_PORT_TIMER && event_is_scheduled(&rig->timer)) {
        event_schedule(&rig->timer, rig->cpu.now + value);
    } else if ((port & 0xFF) == RIG_PORT_NMI) {
        interrupt(rig);
    } else if ((port & 0xFF) == RIG_PORT_RESET && rig->kind == RIG_Z80) {
        z80_reset(&rig->z80);
    } else if ((port & 0xFF) == RIG_PORT_RESET) {
        i8085_reset(&rig->i8085);
    }
}

/* Pages that a test maps to the handlers are RAM with a wait state. */

static uint8_t peek(const void *context, uint16_t address) {
    return ((const struct cpu_rig *)context)->memory[address];
}

static void wait_for_memory(struct cpu_rig *rig, uint16_t address, uint8_t value) {
    const struct cpu_memory_map *map = &rig->cpu.map;
    if (!rig->lends || !((map->read_handlers & map->write_handlers) >> address / CPU_PAGE_SIZE & 1)) {
        remember(rig, address, value);
        rig->cpu.now++;
        return;
    }
    uint64_t line = rig->cpu.now - rig->cpu.now % RIG_BEAM_T_STATES;
    unsigned page = address - address % CPU_PAGE_SIZE;
    struct cpu_loan loan = {rig->memory + page, page, CPU_PAGE_SIZE, line + RIG_BEAM_T_STATES / 2,
                            line + RIG_BEAM_T_STATES};
    rig->cpu.now = MAX(rig->cpu.now, loan.from);
    rig->loans++;
    cpu_lend_memory(&rig->cpu, loan);
}

static uint8_t read_slowly(void *context, uint16_t address) {
    struct cpu_rig *rig = context;
    wait_for_memory(rig, address, 0);
    return rig->memory[address];
}

static void write_slowly(void *context, uint16_t address, uint8_t value) {
    struct cpu_rig *rig = context;
    wait_for_memory(rig, address, value);
    rig->memory[address] = value;
}

static uint8_t acknowledge(void *context) {
    struct cpu_rig *rig = context;
    assert_true(rig->vector.size > 0);
    rig->vector.size--;
    return *rig->vector.data++;
}

static void see_reti(void *context) {
    ((struct cpu_rig *)context)->retis++;
}

static bool read_sid(void *context) {
    struct cpu_rig *rig = context;
    cpu_access_is_steady(&rig->cpu, NEVER);
    return rig->sid;
}

static void write_sod(void *context, bool level) {
    remember(context, 0, level);
    ((struct cpu_rig *)context)->sod_changes++;
}

static void tick(void *context, uint64_t now) {
    struct cpu_rig *rig = context;
    rig->input++;
    interrupt(rig);
    event_schedule(&rig->timer, now + rig->timer_period);
}

struct cpu_rig *cpu_rig_new(enum rig_kind kind, struct bytes program) {
    struct cpu_rig *rig = allocate(sizeof *rig);
    struct cpu_bus bus = {.context = rig,
                          .in = port_in,
                          .out = port_out,
                          .read = read_slowly,
                          .write = write_slowly,
                          .peek = peek,
                          .acknowledge = acknowledge,
                          .reti = see_reti};
    rig->kind = kind;
    if (kind == RIG_Z80) {
        z80_init(&rig->z80, bus);
    } else {
        i8085_init(&rig->i8085, bus, (struct i8085_serial_pins){read_sid, write_sod, NULL});
    }
    event_init(&rig->timer, &rig->cpu.events, tick, rig);
    cpu_map_read(&rig->cpu, 0, sizeof rig->memory, rig->memory);
    cpu_map_write(&rig->cpu, 0, sizeof rig->memory, rig->memory);
    cpu_rig_place(rig, 0, program);
    cpu_rig_set(rig, "SP", RIG_STACK);
    return rig;
}

void cpu_rig_place(struct cpu_rig *rig, uint16_t address, struct bytes bytes) {
    memcpy(rig->memory + address, bytes.data, bytes.size);
}

void cpu_rig_start_timer(struct cpu_rig *rig, uint64_t period) {
    rig->timer_period = period;
    event_schedule(&rig->timer, rig->cpu.now + period);
}

unsigned cpu_rig_step(struct cpu_rig *rig) {
    uint64_t began = rig->cpu.now;
    cpu_run(&rig->cpu, began + 1);
    return rig->cpu.now - began;
}

uint16_t cpu_rig_get(const struct cpu_rig *rig, const char *register_name) {
    return cpu_get_register(&rig->cpu, cpu_find_register(&rig->cpu, register_name));
}

void cpu_rig_set(struct cpu_rig *rig, const char *register_name, uint16_t value) {
    assert_true(cpu_set_register(&rig->cpu, cpu_find_register(&rig->cpu, register_name), value));
}

uint16_t cpu_rig_stack_top(const struct cpu_rig *rig) {
    uint16_t sp = cpu_get_sp(&rig->cpu);
    return cpu_peek(&rig->cpu, sp) | cpu_peek(&rig->cpu, sp + 1) << 8;
}

void cpu_rig_transfer(struct cpu_rig *rig, struct state *state) {
    if (rig->kind == RIG_Z80) {
        z80_transfer(&rig->z80, state);
    } else {
        i8085_transfer(&rig->i8085, state);
    }
}

void cpu_rig_assert_same(const struct cpu_rig *rig, const struct cpu_rig *other) {
    assert_int_equal(rig->cpu.now, other->cpu.now);
    if (rig->kind == RIG_Z80) {
        assert_memory_equal(&rig->z80.registers, &other->z80.registers, sizeof rig->z80.registers);
    } else {
        assert_memory_equal(&rig->i8085.registers, &other->i8085.registers, sizeof rig->i8085.registers);
    }
    assert_int_equal(memcmp(rig->memory, other->memory, sizeof rig->memory), 0);
    assert_int_equal(memcmp(rig->second_bank, other->second_bank, sizeof rig->second_bank), 0);
    assert_int_equal(rig->bank, other->bank);
    assert_int_equal(rig->history, other->history);
}

uint32_t cpu_rig_random(uint64_t *seed) {
    *seed = *seed * 6364136223846793005U + 1;
    return (*seed ^ *seed >> 21) >> 24;
}
