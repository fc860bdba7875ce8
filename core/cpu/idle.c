#include "core/cpu/idle.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/cpu/model.h"

/* All in T-states. */
enum {
    SHORTEST_TRAIL = 256,
    LATEST_LOOK = 32, /* A look comes at the end of an instruction, and must not step over the trail. */
    SHORTEST_REST = 256,
    LONGEST_REST = 1 << 20,
    SHORT_PATIENCE = 1 << 11,
    LONG_PATIENCE = 300000, /* The longest lap that is found. */
    WORTHWHILE_WAIT = 1 << 12,
    LONG_BUSY = 1 << 22,
};

enum { PROBES_PER_LONG_PROBE = 8, PATIENCE_PER_TRAIL = 64 };

static const uint8_t *registers_of(const struct cpu *cpu) {
    return (const uint8_t *)cpu + cpu->model->registers_offset;
}

static uint8_t refresh_of(const struct cpu *cpu) {
    return cpu->model->refresh_offset ? ((const uint8_t *)cpu)[cpu->model->refresh_offset] : 0;
}

static uint32_t fingerprint(const struct cpu *cpu) {
    uint64_t words[IDLE_FINGERPRINT_BYTES / sizeof(uint64_t)];
    memcpy(words, registers_of(cpu), sizeof words);
    const uint64_t mixer = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t mixed = words[0] * mixer + words[1];
    return (mixed ^ mixed >> 32) * mixer >> 32;
}

static void enter(struct cpu *cpu, enum idle_phase phase) {
    if (cpu->idle.phase == IDLE_CIRCLING) {
        memcpy(cpu->map.write, cpu->map.mapped_write, sizeof cpu->map.write);
    }
    if (phase == IDLE_CIRCLING) {
        memset(cpu->map.write, 0, sizeof cpu->map.write);
    }
    cpu->idle.phase = phase;
    cpu->idle.phase_began = cpu->now;
    cpu->sprint.is_disturbed = true;
}

void idle_restart(struct cpu *cpu) {
    cpu->idle.busy_since = cpu->now;
    idle_rest(cpu);
}

/* The longer a guest has been busy, the rarer the probes: the time lost before a wait is found stays in
 * proportion to the work before it. */
void idle_rest(struct cpu *cpu) {
    struct idle *idle = &cpu->idle;
    idle->expected_lap = 0;
    if (idle->phase == IDLE_WAITING && cpu->now - idle->phase_began >= WORTHWHILE_WAIT) {
        idle->busy_since = cpu->now;
        /* After a clock interrupt the guest is soon back in the same loop. */
        idle->expected_lap = idle->period <= SHORTEST_TRAIL ? idle->period : 0;
    }
    enter(cpu, IDLE_RESTING);
    idle->next_look = cpu->now + MIN(SHORTEST_REST + (cpu->now - idle->busy_since) / 2, LONGEST_REST);
}

void idle_expect_lap(struct cpu *cpu, unsigned lap) {
    if (cpu->idle.phase == IDLE_RESTING || cpu->idle.phase == IDLE_TRAILING) {
        enter(cpu, IDLE_RESTING);
        cpu->idle.expected_lap = lap;
        cpu->idle.next_look = cpu->now;
    }
}

void idle_preserve(struct cpu *cpu, const void *memory, size_t size) {
    struct idle *idle = &cpu->idle;
    for (unsigned i = 0; i < idle->copy_count; i++) {
        if (idle->copies[i].original == memory && idle->copies[i].size >= size) {
            return;
        }
    }
    if (idle->copy_count == IDLE_MAX_COPIES || size > IDLE_COPY_BYTES - idle->copied_size) {
        idle_rest(cpu);
        return;
    }
    idle->copies[idle->copy_count++] = (struct idle_copy){memory, idle->copied_size, size};
    memcpy(idle->copied + idle->copied_size, memory, size);
    idle->copied_size += size;
}

static bool is_at_anchor(const struct cpu *cpu) {
    const struct idle *idle = &cpu->idle;
    if (memcmp(idle->anchor, registers_of(cpu), cpu->model->registers_size) != 0) {
        return false;
    }
    for (const struct idle_copy *copy = idle->copies; copy < idle->copies + idle->copy_count; copy++) {
        if (memcmp(copy->original, idle->copied + copy->offset, copy->size) != 0) {
            return false;
        }
    }
    return true;
}

static void begin_probe(struct cpu *cpu) {
    struct idle *idle = &cpu->idle;
    uint64_t busy = cpu->now - idle->busy_since;
    bool is_long = busy < LONG_BUSY || ++idle->probes % PROBES_PER_LONG_PROBE == 0;
    idle->patience = is_long ? MIN(SHORT_PATIENCE + busy, LONG_PATIENCE) : SHORT_PATIENCE;
    idle->trail_t_states = MIN(SHORTEST_TRAIL + idle->patience / PATIENCE_PER_TRAIL, IDLE_LONGEST_TRAIL);
    idle->trail_length = 0;
    memset(idle->trail_filter, 0, sizeof idle->trail_filter);
    enter(cpu, IDLE_TRAILING);
}

/* A state that is on the trail tells when the anchor's will follow, so few looks are needed. */
static uint64_t time_to_next_look(const struct idle *idle, uint32_t present) {
    unsigned anchor = idle->trail_length - 1;
    bool may_be_on_trail = idle->trail_filter[present % IDLE_FILTER_BITS / 8] >> present % 8 & 1;
    for (unsigned i = anchor; may_be_on_trail && i-- > 0;) {
        if (idle->trail_fingerprints[i] == present) {
            return idle->trail_times[anchor] - idle->trail_times[i];
        }
    }
    return idle->trail_t_states - LATEST_LOOK;
}

static void drop_anchor(struct cpu *cpu, uint64_t time_to_look) {
    struct idle *idle = &cpu->idle;
    memcpy(idle->anchor, registers_of(cpu), cpu->model->registers_size);
    idle->anchor_refresh = refresh_of(cpu);
    idle->copy_count = idle->copied_size = 0;
    idle->steady_until = NEVER;
    idle->next_look = cpu->now + MAX(time_to_look, 1);
    enter(cpu, IDLE_CIRCLING);
}

/* Needs no trail, and gets a single look. */
static void probe_expected_lap(struct cpu *cpu) {
    struct idle *idle = &cpu->idle;
    idle->trail_fingerprints[0] = fingerprint(cpu);
    idle->trail_length = 1;
    idle->patience = 0;
    drop_anchor(cpu, idle->expected_lap);
}

static void extend_trail(struct cpu *cpu) {
    struct idle *idle = &cpu->idle;
    uint64_t time = cpu->now - idle->phase_began;
    uint32_t present = fingerprint(cpu);
    idle->trail_fingerprints[idle->trail_length] = present;
    idle->trail_filter[present % IDLE_FILTER_BITS / 8] |= 1U << present % 8;
    idle->trail_times[idle->trail_length++] = MIN(time, UINT16_MAX);
    if (time < idle->trail_t_states && idle->trail_length < IDLE_TRAIL_CAPACITY) {
        idle->next_look = cpu->now + 1;
        return;
    }
    drop_anchor(cpu, time_to_next_look(idle, present));
}

static void circle(struct cpu *cpu) {
    struct idle *idle = &cpu->idle;
    uint64_t lap = cpu->now - idle->phase_began;
    uint32_t present = fingerprint(cpu);
    if (present == idle->trail_fingerprints[idle->trail_length - 1] && is_at_anchor(cpu)) {
        idle->period = lap;
        idle->refreshes_per_period = refresh_of(cpu) - idle->anchor_refresh;
        enter(cpu, IDLE_WAITING);
    } else if (lap > idle->patience) {
        idle_rest(cpu);
    } else {
        idle->next_look = cpu->now + MAX(time_to_next_look(idle, present), 1);
    }
}

/* Every state of the loop returns after one period, so laps can be skipped from anywhere in it. */
static uint64_t skip_laps(struct cpu *cpu, uint64_t limit) {
    struct idle *idle = &cpu->idle;
    limit = MIN(limit, idle->steady_until);
    if (limit - cpu->now < idle->period) {
        return limit;
    }
    uint64_t allowed = cpu_allow_skip(cpu, limit);
    if (idle->phase != IDLE_WAITING) {
        return cpu->now;
    }
    if (allowed < limit) {
        idle->steady_until = allowed;
    }
    uint64_t laps = (allowed - cpu->now) / idle->period;
    cpu->now += laps * idle->period;
    if (cpu->model->refresh_offset) {
        count_refreshes((uint8_t *)cpu + cpu->model->refresh_offset, laps * idle->refreshes_per_period);
    }
    return allowed;
}

uint64_t idle_look(struct cpu *cpu, uint64_t limit) {
    struct idle *idle = &cpu->idle;
    if (idle->phase >= IDLE_CIRCLING && cpu->now >= idle->steady_until) {
        idle_rest(cpu);
    } else if (idle->phase == IDLE_CIRCLING) {
        circle(cpu);
    } else if (idle->phase == IDLE_RESTING && idle->expected_lap) {
        probe_expected_lap(cpu);
    } else if (idle->phase != IDLE_WAITING) {
        if (cpu->model->is_asleep(cpu)) {
            return limit;
        }
        if (idle->phase == IDLE_RESTING) {
            begin_probe(cpu);
        }
        extend_trail(cpu);
    }
    if (idle->phase == IDLE_WAITING && cpu->now < idle->steady_until) {
        return skip_laps(cpu, limit);
    }
    return MIN(limit, idle->next_look);
}
