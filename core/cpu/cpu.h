/* What every CPU has: a clock, a page table, a bus to its board, and a run loop that skips waiting. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "core/base/events.h"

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
};

/* The first member of struct z80 and struct i8085. */
struct cpu {
    uint64_t now; /* T-states since power-on. */
    struct event_queue events;
    struct cpu_bus bus;
    bool skips_idle; /* On at first. The state is the same either way. */
};

/* `address` and `size` are multiples of CPU_PAGE_SIZE. NULL memory reads FFh or drops writes.
 * A change applies from the next access, also inside a handler. */
void cpu_map_read(struct cpu *cpu, uint16_t address, size_t size, const uint8_t *memory);
void cpu_map_write(struct cpu *cpu, uint16_t address, size_t size, uint8_t *memory);
void cpu_map_handlers(struct cpu *cpu, uint16_t address, size_t size, bool reads, bool writes);

/* Runs instructions and events up to the first instruction boundary at or after `until`.
 * The result does not depend on how a span of time is cut into calls. */
void cpu_run(struct cpu *cpu, uint64_t until);
/* From a handler: cpu_run returns after this instruction. For boards with two CPUs. */
void cpu_yield(struct cpu *cpu);

/* Idle skipping. Every bus access counts as a side effect unless its handler calls this to say: the access
 * changed nothing, and would give the same result at any time before `until` (NEVER if only an event or
 * an input can change it). A loop of such accesses that returns to the same state is skipped. */
void cpu_access_is_steady(struct cpu *cpu, uint64_t until);
/* Something outside the CPU's own events changed what it may see: an input, the other CPU, the debugger. */
void cpu_wake(struct cpu *cpu);
/* cpu->now while it works. While it provably waits: when the wait can end without input, or NEVER. */
uint64_t cpu_waits_until(const struct cpu *cpu);
