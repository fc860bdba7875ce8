#include "core/debug/moment.h"

#include "core/base/memory.h"
#include "core/cpu/cpu.h"

enum {
    /* CPUs are never further apart than this when the machine stands still. */
    APPROACH_CYCLES = 256,
    MOST_STEPS_ALONE = 1024,
};

struct moment moment_of(const struct machine *machine) {
    struct moment moment = {0};
    for (size_t i = 0; i < MACHINE_MAX_CPUS && machine->cpus[i]; i++) {
        moment.cycles[i] = machine->cpus[i]->now;
    }
    return moment;
}

struct moment moment_never(void) {
    struct moment moment;
    for (size_t i = 0; i < MACHINE_MAX_CPUS; i++) {
        moment.cycles[i] = NEVER;
    }
    return moment;
}

bool moment_has_reached(struct moment moment, struct moment other) {
    for (size_t i = 0; i < MACHINE_MAX_CPUS; i++) {
        if (moment.cycles[i] < other.cycles[i]) {
            return false;
        }
    }
    return true;
}

struct moment moment_earliest(struct moment a, struct moment b) {
    for (size_t i = 0; i < MACHINE_MAX_CPUS; i++) {
        a.cycles[i] = MIN(a.cycles[i], b.cycles[i]);
    }
    return a;
}

struct turns {
    struct moment target;
    uint64_t until;
    const bool *stop;
};

/* The one whose turn it is, or else any that has not arrived. */
static struct cpu *choose_cpu(const struct machine *machine, struct moment target) {
    unsigned next = machine->config.type->board->next_cpu(machine->board);
    for (unsigned i = 0; i < MACHINE_MAX_CPUS; i++) {
        unsigned index = (next + i) % MACHINE_MAX_CPUS;
        if (machine->cpus[index] && machine->cpus[index]->now < target.cycles[index]) {
            return machine->cpus[index];
        }
    }
    return NULL;
}

static void take_turns(struct machine *machine, void *context) {
    const struct turns *turns = context;
    const struct cpu *first = machine->cpus[0];
    struct cpu *cpu;
    for (unsigned alone = 0; first->now < turns->until && !(turns->stop && *turns->stop) &&
                             alone < MOST_STEPS_ALONE && (cpu = choose_cpu(machine, turns->target));) {
        cpu_run(cpu, cpu->now + 1);
        alone = cpu == first ? 0 : alone + 1;
    }
    machine_wake(machine); /* The board has not seen what they did to each other. */
}

void machine_run_towards(struct machine *machine, struct moment target, uint64_t until, const bool *stop) {
    uint64_t arrival = target.cycles[0];
    if (!machine->config.type->board->next_cpu) {
        machine_run(machine, MIN(arrival, until));
    } else if (!stop && machine_now(machine) + APPROACH_CYCLES < arrival) {
        machine_run(machine, MIN(arrival - APPROACH_CYCLES, until));
    } else {
        machine_drive(machine, take_turns, &(struct turns){target, until, stop});
    }
}
