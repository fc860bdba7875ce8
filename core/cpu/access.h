/* The accesses that reach the board or the tracer. Each happens at cpu->now; any other call to the board
 * stands between cpu_begin_access and cpu_end_access. They are inline, since some guests do little else. */
#pragma once
#include "core/cpu/model.h"

static inline void fire_due_events(struct cpu *cpu) {
    if (UNLIKELY(cpu->events.next_due <= cpu->now)) {
        cpu_wake(cpu);
        event_queue_fire(&cpu->events, cpu->now);
    }
}

static inline void cpu_begin_access(struct cpu *cpu) {
    fire_due_events(cpu);
    cpu->in_access = true;
    cpu->access_was_steady = false;
}

static inline void cpu_end_access(struct cpu *cpu) {
    cpu->in_access = false;
    if (UNLIKELY(cpu->idle.phase != IDLE_RESTING) && !cpu->access_was_steady) {
        idle_rest(cpu);
    }
}

static inline void trace_access(const struct cpu *cpu, enum cpu_access kind, uint16_t address,
                                uint8_t value) {
    if (cpu->tracer && cpu->tracer->access) {
        cpu->tracer->access(cpu->tracer->context, kind, address, value);
    }
}

/* An event that is due first may change the map. */
static inline bool goes_to_handler(struct cpu *cpu, const uint64_t *handlers, unsigned page) {
    if (*handlers >> page & 1) {
        fire_due_events(cpu);
    }
    return *handlers >> page & 1;
}

static inline uint8_t ask_board(struct cpu *cpu, uint8_t (*handler)(void *, uint16_t), uint16_t address) {
    if (UNLIKELY(!handler)) {
        return CPU_OPEN_BUS;
    }
    cpu_begin_access(cpu);
    uint8_t value = handler(cpu->bus.context, address);
    cpu_end_access(cpu);
    return value;
}

static inline void tell_board(struct cpu *cpu, void (*handler)(void *, uint16_t, uint8_t), uint16_t address,
                              uint8_t value) {
    if (UNLIKELY(!handler)) {
        return;
    }
    cpu_begin_access(cpu);
    handler(cpu->bus.context, address, value);
    cpu_end_access(cpu);
}

static inline uint8_t cpu_read(struct cpu *cpu, uint16_t address, enum cpu_access kind) {
    unsigned page = address >> CPU_PAGE_BITS;
    uint8_t value = CPU_OPEN_BUS;
    if (goes_to_handler(cpu, &cpu->map.read_handlers, page)) {
        value = ask_board(cpu, cpu->bus.read, address);
    } else if (cpu->map.read[page]) {
        value = cpu->map.read[page][address & CPU_PAGE_MASK];
    } else {
        cpu->map.read[page] = cpu_open_bus; /* From now on a sprint can read it too. */
    }
    trace_access(cpu, kind, address, value);
    return value;
}

static inline void cpu_write(struct cpu *cpu, uint16_t address, uint8_t value) {
    struct cpu_memory_map *map = &cpu->map;
    unsigned page = address >> CPU_PAGE_BITS;
    if (goes_to_handler(cpu, &map->write_handlers, page)) {
        tell_board(cpu, cpu->bus.write, address, value);
    } else if (map->mapped_write[page]) {
        if (!map->write[page]) {
            idle_preserve(cpu, map->mapped_write[page], CPU_PAGE_SIZE);
            map->write[page] = map->mapped_write[page];
        }
        map->mapped_write[page][address & CPU_PAGE_MASK] = value;
    } else {
        map->write[page] = map->nowhere;
    }
    trace_access(cpu, CPU_WRITE, address, value);
}

static inline uint8_t cpu_in(struct cpu *cpu, uint16_t port) {
    uint8_t value = ask_board(cpu, cpu->bus.in, port);
    trace_access(cpu, CPU_IN, port, value);
    return value;
}

static inline void cpu_out(struct cpu *cpu, uint16_t port, uint8_t value) {
    tell_board(cpu, cpu->bus.out, port, value);
    trace_access(cpu, CPU_OUT, port, value);
}

static inline uint8_t cpu_acknowledge(struct cpu *cpu) {
    cpu_begin_access(cpu);
    uint8_t value = cpu->bus.acknowledge ? cpu->bus.acknowledge(cpu->bus.context) : CPU_OPEN_BUS;
    cpu_end_access(cpu);
    return value;
}
