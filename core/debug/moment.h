/* A point in a machine's life that is exact to the instruction on each of its CPUs. */
#pragma once
#include "core/machines/machine.h"

struct moment {
    uint64_t cycles[MACHINE_MAX_CPUS]; /* Each by its own clock; 0 for a CPU that is not there. */
};

struct moment moment_of(const struct machine *machine);
struct moment moment_never(void);
bool moment_has_reached(struct moment moment, struct moment other); /* On every CPU. */
struct moment moment_earliest(struct moment a, struct moment b);

/* Runs to `target`, which must be a moment that the machine can pass through, but ends sooner at `until` on
 * the first CPU. With `stop`, CPUs take turns by the instruction, and all stand still once it is set. */
void machine_run_towards(struct machine *machine, struct moment target, uint64_t until, const bool *stop);
