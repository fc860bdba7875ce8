/* Finds loops that come back to the same state without side effects, and skips whole laps of them.
 * docs/cpu.md describes the method. Boards use it through cpu.h; none of this is saved. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct cpu;

enum {
    IDLE_LONGEST_TRAIL = 2048,                        /* T-states. */
    IDLE_TRAIL_CAPACITY = IDLE_LONGEST_TRAIL / 4 + 1, /* No instruction is shorter than 4 T-states. */
    IDLE_FILTER_BITS = 4096,
    IDLE_FINGERPRINT_BYTES = 16, /* The first bytes of a CPU's registers. */
    IDLE_MAX_REGISTER_BYTES = 40,
    IDLE_MAX_COPIES = 16,
    IDLE_COPY_BYTES = 8 * 1024 + 64, /* Eight pages and some latches. */
};

enum idle_phase {
    IDLE_RESTING,  /* Between probes. */
    IDLE_TRAILING, /* Noting each state on the way to the anchor. */
    IDLE_CIRCLING, /* Watching for the anchor's state to return. */
    IDLE_WAITING,  /* It has returned: the guest provably waits. */
};

struct idle {
    enum idle_phase phase;
    unsigned probes;
    uint64_t next_look, phase_began, busy_since, patience;
    uint64_t steady_until; /* The accesses since the anchor give the same results until then. */
    uint64_t period;
    unsigned expected_lap; /* For the next probe; 0 if the board has no idea. */
    uint8_t anchor[IDLE_MAX_REGISTER_BYTES], anchor_refresh, refreshes_per_period;

    unsigned trail_length, trail_t_states;
    uint8_t trail_filter[IDLE_FILTER_BITS / 8]; /* A bit for each fingerprint, to spare most searches. */
    uint32_t trail_fingerprints[IDLE_TRAIL_CAPACITY];
    uint16_t trail_times[IDLE_TRAIL_CAPACITY]; /* From the start of the trail, which ends at the anchor. */

    /* What was written since the anchor, as it was then. */
    unsigned copy_count, copied_size;
    struct idle_copy {
        const void *original;
        uint16_t offset, size;
    } copies[IDLE_MAX_COPIES];
    uint8_t copied[IDLE_COPY_BYTES];
};

/* After power-on or a load. */
void idle_restart(struct cpu *cpu);
/* Due at the first instruction boundary at or after next_look. May move cpu->now up to `limit`, before which
 * no event is due. Returns how far the CPU may run before the next look, at most `limit`. */
uint64_t idle_look(struct cpu *cpu, uint64_t limit);
/* From a handler whose steady access repeats one of `lap` T-states ago: probes at once, for just that lap.
 * For waits that are too short and too many for the usual probes. A wrong guess delays the next of those. */
void idle_expect_lap(struct cpu *cpu, unsigned lap);
/* Ends a probe or a wait. */
void idle_rest(struct cpu *cpu);
/* Before memory or a latch changes while circling. */
void idle_preserve(struct cpu *cpu, const void *memory, size_t size);
