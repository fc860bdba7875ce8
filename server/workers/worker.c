#include "server/workers/worker.h"

#include <stdlib.h>

#include "core/base/events.h"
#include "server/workers/runner.h"

#define MAX_LATENESS (100 * MILLISECOND)

uint64_t worker_clock(struct worker *worker) {
    uint64_t now = uv_hrtime() - worker->lost_time;
    const struct heap_entry *first = heap_first(&worker->due);
    if (first && now > first->time + MAX_LATENESS) {
        worker->lost_time += now - (first->time + MAX_LATENESS);
        now = first->time + MAX_LATENESS;
    }
    return now;
}

/* Does one short piece of work. Returns how long the worker may sleep. */
static uint64_t work(struct worker *worker) {
    uint64_t now = worker_clock(worker);
    struct heap_entry *first = heap_first(&worker->due);
    if (first && first->time <= now) {
        struct runner *runner = CONTAINER_OF(first, struct runner, pace.due);
        runner_catch_up(runner);
        runner_settle(runner, false);
        return 0;
    }
    struct runner *runner = LIST_MEMBER(list_take_first(&worker->hurrying), struct runner, pace.hurry);
    if (runner) {
        runner_hurry(runner);
        runner_settle(runner, false);
        return 0;
    }
    return first ? first->time - now : NEVER;
}

static void serve(void *argument) {
    struct worker *worker = argument;
    while (inbox_serve(&worker->inbox, work(worker))) {
    }
}

static double read_lost_seconds(const void *context) {
    const struct workers *workers = context;
    double seconds = 0;
    for (size_t i = 0; i < workers->count; i++) {
        seconds += (double)workers->all[i].lost_time / SECOND;
    }
    return seconds / (double)workers->count;
}

void workers_start(struct workers *workers, size_t count, struct metrics *metrics) {
    workers->count = count ? count : uv_available_parallelism();
    workers->all = allocate(workers->count * sizeof *workers->all);
    for (size_t i = 0; i < workers->count; i++) {
        inbox_init(&workers->all[i].inbox);
        if (uv_thread_create(&workers->all[i].thread, serve, &workers->all[i]) != 0) {
            abort();
        }
    }
    metrics_add_count(metrics, "workers", METRIC_GAUGE, &workers->count, "Threads that run machines.");
    metrics_add(metrics,
                (struct metric){.name = "lag_seconds_total",
                                .kind = METRIC_COUNTER,
                                .help = "Time that machines have lost to overload, as the workers' mean.",
                                .read = read_lost_seconds,
                                .context = workers});
}

void workers_stop(struct workers *workers) {
    for (size_t i = 0; i < workers->count; i++) {
        struct worker *worker = &workers->all[i];
        inbox_close(&worker->inbox);
        uv_thread_join(&worker->thread);
        inbox_free(&worker->inbox);
        heap_free(&worker->due);
    }
    free(workers->all);
    *workers = (struct workers){0};
}

struct worker *workers_least_used(struct workers *workers) {
    struct worker *least = &workers->all[0];
    for (size_t i = 1; i < workers->count; i++) {
        if (workers->all[i].runner_count < least->runner_count) {
            least = &workers->all[i];
        }
    }
    return least;
}
