/* The threads that run machines. Each serves calls first, then the seats that are due, and gives what
 * time is left to those that hurry. A waiting seat is in none of its lists. */
#pragma once
#include <stdatomic.h>

#include "server/base/heap.h"
#include "server/base/metrics.h"
#include "server/base/task.h"

struct worker {
    struct inbox inbox;
    uv_thread_t thread;
    size_t runner_count; /* The loop counts them. */

    struct heap due;      /* Runners, by worker_clock. */
    struct list hurrying; /* Runners, in turn. */
    atomic_uint_least64_t lost_time;
};

struct workers {
    struct worker *all;
    size_t count;
};

void workers_start(struct workers *workers, size_t count, struct metrics *metrics); /* 0: one a core. */
void workers_stop(struct workers *workers); /* When no runner is left. */
struct worker *workers_least_used(struct workers *workers);

/* The time that paces the worker's seats. It stands still while the worker is too far behind, so that
 * under overload all slow down alike, and after a stall of the host none races. */
uint64_t worker_clock(struct worker *worker);
