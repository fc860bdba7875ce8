/* What every CPU has: a clock, a page table, a bus to its board, and a run loop that skips waiting. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/base/events.h"
#include "core/cpu/idle.h"

enum { CPU_PAGE_BITS = 10, CPU_PAGE_SIZE = 1 << CPU_PAGE_BITS, CPU_PAGES = 0x10000 >> CPU_PAGE_BITS };

/* The board's side. While a handler runs, cpu->now is the T-state of the access and every event due by
 * then has fired; a handler adds wait states or DMA time to cpu->now. Unused handlers may be NULL. */
struct cpu_bus {
    void *context;
    uint8_t (*in)(void *context, uint16_t port);
    void (*out)(void *context, uint16_t port, uint8_t value);
    uint8_t (*read)(void *context, uint16_t address); /* For pages mapped with cpu_map_handlers. */
    void (*write)(void *context, uint16_t address, uint8_t value);
    uint8_t (*peek)(const void *context, uint16_t address); /* Like read, for the debugger: no effects. */
    uint8_t (*acknowledge)(void *context);                  /* Each byte of an interrupt acknowledge. */
    void (*reti)(void *context);                            /* For the daisy chain. */
    /* Before a loop or a HALT is skipped up to `until`, so that a second CPU can run ahead. Returns the time
     * before which nothing that this one sees has changed; a wait ends there if that is before `until`.
     * If the handler wakes this CPU, nothing is skipped. */
    uint64_t (*before_skip)(void *context, uint64_t until);
};

enum cpu_access { CPU_FETCH, CPU_READ, CPU_WRITE, CPU_IN, CPU_OUT };

/* The debugger's side. Either handler may be NULL, and either may call cpu_yield to stop cpu_run at the
 * end of the instruction. A traced CPU is slower and skips no loops, but reaches the same state. */
struct cpu_tracer {
    void *context;
    /* After each instruction and each accepted interrupt. The registers are current. */
    void (*boundary)(void *context);
    /* After each access. CPU_FETCH is for the bytes of the instruction itself. */
    void (*access)(void *context, enum cpu_access kind, uint16_t address, uint8_t value);
};

enum { CPU_MAX_TAPS = 4 };

/* Hears when the instruction at one of a few addresses is about to run. Unlike a tracer, it costs no time
 * elsewhere. If `reached` returns true, cpu_run returns before that instruction. */
struct cpu_taps {
    void *context;
    bool (*reached)(void *context, uint16_t address);
    uint16_t addresses[CPU_MAX_TAPS];
    size_t count;
};

/* See cpu_lend_memory. */
struct cpu_loan {
    uint8_t *memory;
    unsigned address, size; /* Multiples of CPU_PAGE_SIZE. */
    uint64_t from, until;
};

struct cpu_memory_map {
    const uint8_t *read[CPU_PAGES];
    uint8_t *write[CPU_PAGES]; /* As mapped, but NULL where idle skipping wants to see the next write. */
    uint8_t *mapped_write[CPU_PAGES];
    uint64_t read_handlers, write_handlers; /* A bit for each page. */
    /* For each page in `known_runs`: the pages around it that follow each other in host memory too. */
    uint64_t known_runs;
    uint8_t run_first[CPU_PAGES], run_last[CPU_PAGES];
    struct cpu_loan loan;
    uint8_t nowhere[CPU_PAGE_SIZE]; /* Takes what a sprint writes to ROM or to no memory. */
};

struct sprint {
    /* Plain memory around PC. An instruction that starts before the end is wholly there. */
    const uint8_t *code, *code_end;
    size_t origin, size;
    size_t reach; /* From a position before this, the sprint is too short to run off the end. */
    uint64_t end;
    bool is_disturbed; /* Since it began, the map has changed or the run loop has got something to do. */
};

/* The first member of struct z80 and struct i8085. */
struct cpu {
    uint64_t now; /* T-states since power-on. */
    struct event_queue events;
    struct cpu_bus bus;
    bool skips_idle;                 /* On at first. The state is the same either way. */
    const struct cpu_tracer *tracer; /* Set or cleared between calls of cpu_run. */

    /* The rest belongs to core/cpu. */
    const struct cpu_model *model;
    const struct cpu_taps *taps;
    bool yielded, in_access, access_was_steady;
    struct cpu_memory_map map;
    struct idle idle;
    struct sprint sprint; /* Last, and so next to the registers: short offsets make short handlers. */
};

/* `address` and `size` are multiples of CPU_PAGE_SIZE. NULL memory reads FFh or drops writes.
 * A change applies from the next access, also inside a handler. */
void cpu_map_read(struct cpu *cpu, uint16_t address, size_t size, const uint8_t *memory);
void cpu_map_write(struct cpu *cpu, uint16_t address, size_t size, uint8_t *memory);
void cpu_map_handlers(struct cpu *cpu, uint16_t address, size_t size, bool reads, bool writes);
/* For memory that has both handlers only because the CPU must sometimes wait for it. Says that within the
 * loan's times they would add no wait state, and do nothing but read and write that memory, so that the CPU
 * may do so itself. The next loan, or a change of the map, takes its place. */
static inline void cpu_lend_memory(struct cpu *cpu, struct cpu_loan loan) {
    cpu->map.loan = loan;
}

/* Runs instructions and events up to the first instruction boundary at or after `until`.
 * The result does not depend on how a span of time is cut into calls. */
void cpu_run(struct cpu *cpu, uint64_t until);
/* From a handler: cpu_run returns after this instruction. For boards with two CPUs. */
void cpu_yield(struct cpu *cpu);

/* Between calls of cpu_run, and again after each change of the addresses. NULL takes them away. */
void cpu_set_taps(struct cpu *cpu, const struct cpu_taps *taps);

/* Idle skipping. Every bus access counts as a side effect unless its handler calls this to say: the access
 * changed nothing, and would give the same result at any time before `until` (NEVER if only an event or
 * an input can change it). A loop of such accesses that returns to the same state is skipped. */
static inline void cpu_access_is_steady(struct cpu *cpu, uint64_t until) {
    cpu->access_was_steady = true;
    if (until < cpu->idle.steady_until) {
        cpu->idle.steady_until = until;
    }
}
/* For a write that changes nothing but a latch, such as a keyboard row or a memory bank with the map that
 * follows from it. Call it before the change. The latch then counts as memory: a loop that always puts it
 * back is still skipped. */
void cpu_access_changes_only(struct cpu *cpu, const void *latch, size_t size);
/* Something outside the CPU's own events changed what it may see: an input, the other CPU, the debugger. */
void cpu_wake(struct cpu *cpu);
/* cpu->now while it works. While it provably waits: when the wait can end without input, or NEVER. */
uint64_t cpu_waits_until(const struct cpu *cpu);
