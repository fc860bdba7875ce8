/* The run loop. */
#include <string.h>

#include "core/base/memory.h"
#include "core/cpu/access.h"

void cpu_init(struct cpu *cpu, const struct cpu_model *model, struct cpu_bus bus) {
    memset(cpu, 0, sizeof *cpu);
    cpu->model = model;
    cpu->bus = bus;
    cpu->skips_idle = true;
    event_queue_init(&cpu->events);
    idle_restart(cpu);
}

void cpu_transfer(struct cpu *cpu, struct state *state) {
    STATE_RANGE(state, "now", cpu->now, LATEST_TIME);
    if (state_is_loading(state)) {
        idle_restart(cpu);
    }
}

void cpu_wake(struct cpu *cpu) {
    cpu->sprint.is_disturbed = true;
    if (cpu->idle.phase != IDLE_RESTING) {
        idle_rest(cpu);
    }
}

void cpu_run(struct cpu *cpu, uint64_t until) {
    until = MIN(until, NEVER / 2); /* So that a skip to the end of time cannot overflow. */
    bool skips = cpu->skips_idle && !cpu->tracer;
    if (!skips) {
        cpu_wake(cpu);
    }
    cpu->yielded = false;
    fire_due_events(cpu);
    while (cpu->now < until && !cpu->yielded) {
        uint64_t limit = MIN(until, cpu->events.next_due);
        if (skips) {
            limit = cpu->now < cpu->idle.next_look ? MIN(limit, cpu->idle.next_look) : idle_look(cpu, limit);
        }
        if (cpu->now < limit) {
            cpu->model->advance(cpu, limit);
        }
        fire_due_events(cpu);
    }
}

void cpu_yield(struct cpu *cpu) {
    cpu->yielded = cpu->sprint.is_disturbed = true;
}

void cpu_set_taps(struct cpu *cpu, const struct cpu_taps *taps) {
    cpu->taps = taps;
    cpu->sprint.size = 0;
    cpu_wake(cpu);
}

bool cpu_stops_at_tap(struct cpu *cpu, uint16_t pc) {
    for (size_t i = 0; i < cpu->taps->count; i++) {
        if (cpu->taps->addresses[i] == pc) {
            bool stops = cpu->taps->reached(cpu->taps->context, pc);
            cpu->yielded |= stops;
            return stops;
        }
    }
    return false;
}

uint64_t cpu_waits_until(const struct cpu *cpu) {
    uint64_t until = cpu->now;
    if (cpu->skips_idle && cpu->model->is_asleep(cpu)) {
        until = cpu->events.next_due;
    } else if (cpu->skips_idle && !cpu->tracer && cpu->idle.phase == IDLE_WAITING) {
        until = MIN(cpu->events.next_due, cpu->idle.steady_until);
    }
    return MAX(until, cpu->now);
}

uint64_t cpu_allow_skip(struct cpu *cpu, uint64_t limit) {
    if (!cpu->bus.before_skip) {
        return limit;
    }
    uint64_t allowed = cpu->bus.before_skip(cpu->bus.context, limit);
    allowed = MIN(allowed, MIN(limit, cpu->events.next_due));
    return MAX(allowed, cpu->now);
}

uint64_t cpu_time_to_sleep(struct cpu *cpu, uint64_t limit) {
    uint64_t allowed = cpu_allow_skip(cpu, limit);
    return cpu->model->is_asleep(cpu) ? MAX(allowed - cpu->now, 1) : 0;
}

void cpu_access_changes_only(struct cpu *cpu, const void *latch, size_t size) {
    cpu->access_was_steady = true;
    if (cpu->idle.phase == IDLE_CIRCLING) {
        idle_preserve(cpu, latch, size);
    }
}
