/* The threads that run machines. They share one queue, so any of them may run any seat, but never two the
 * same. They serve calls first, then the seats that are due, and give what time is left to those that hurry.
 * A waiting seat is in none of the lists. */
#pragma once
#include <stdatomic.h>

#include "server/base/heap.h"
#include "server/base/metrics.h"
#include "server/base/task.h"

#define MAX_LATENESS (100 * MILLISECOND)

struct runner;

/* A runner's place in the queue. */
struct runner_turns {
    struct list tasks;
    struct link called, hurrying;
    struct heap_entry due;
    bool is_taken;
    void (*after_end)(struct task *stop); /* Set once it is dismissed. */
};

struct workers {
    uv_thread_t *threads;
    size_t count;
    atomic_uint_least64_t lost_time;
    /* What the threads have spent on calls and on keeping seats at their pace, without start-ups and
     * hurrying. */
    atomic_uint_least64_t pacing_time;

    uv_mutex_t mutex; /* For all below, and for each runner's turns. */
    uv_cond_t has_news;
    struct list called, hurrying;
    struct heap due;   /* By workers_clock. */
    uint64_t alarm_at; /* When a sleeping thread will wake by itself, or NEVER. */
    bool is_stopping;
};

void workers_start(struct workers *workers, size_t count, struct metrics *metrics); /* 0: one a core. */
void workers_stop(struct workers *workers); /* When no runner is left. */

/* The time that paces all seats. It stands still while the workers are too far behind, so that under
 * overload all slow down alike, and after a stall of the host none races. */
uint64_t workers_clock(const struct workers *workers);

/* Has a worker run the task with the runner to itself. A runner's tasks run in order. */
void runner_post(struct runner *runner, struct task *task, void (*run)(struct task *task));
/* Ends the runner after its tasks, and then runs `after_end` on the loop, with `runner->stop`. */
void runner_dismiss(struct runner *runner, void (*after_end)(struct task *stop));
