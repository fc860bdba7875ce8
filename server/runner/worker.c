#include <stdlib.h>

#include "core/base/events.h"
#include "server/runner/internal.h"

struct workers {
    uint64_t (*read_time)(void), (*read_effort)(void);
    uv_thread_t *threads;
    size_t count;
    atomic_uint_least64_t lost_time, pacing_time;

    uv_mutex_t mutex; /* For all below, and for each runner's turns. */
    uv_cond_t has_news;
    struct list called, hurrying;
    struct heap due;   /* By workers_clock. */
    uint64_t alarm_at; /* When a sleeping thread will wake by itself, or NEVER. */
    bool is_stopping;
};

enum turn_kind { TURN_CALLED, TURN_DUE, TURN_HURRYING };

struct turn {
    struct runner *runner; /* NULL if none needs a turn. */
    enum turn_kind kind;
    bool is_spare; /* Nothing else needs the time. */
    struct list tasks;
    bool is_last;
};

uint64_t workers_time(const struct workers *workers) {
    return workers->read_time();
}

uint64_t workers_clock(const struct workers *workers) {
    uint64_t lost_time = workers->lost_time;
    return workers_time(workers) - lost_time;
}

/* The queue. These functions need the mutex. */

static uint64_t first_due(const struct workers *workers) {
    const struct heap_entry *first = heap_first(&workers->due);
    return first ? first->time : NEVER;
}

static uint64_t hold_clock_back(struct workers *workers) {
    uint64_t now = workers_clock(workers);
    uint64_t lateness = now - MIN(now, first_due(workers));
    uint64_t lost = lateness - MIN(lateness, MAX_LATENESS);
    workers->lost_time += lost;
    return now - lost;
}

static bool is_called(const struct runner_turns *turns) {
    return turns->tasks.count > 0 || turns->ending;
}

static void enlist_if_called(struct workers *workers, struct runner_turns *turns) {
    if (is_called(turns) && !turns->is_taken && !list_has(&workers->called, &turns->called)) {
        list_append(&workers->called, &turns->called);
    }
}

static void put_off(struct workers *workers, struct runner *runner, uint64_t until, uint64_t time) {
    struct runner_turns *turns = &runner->turns;
    turns->is_put_off = true;
    list_remove(&workers->called, &turns->called);
    heap_set(&workers->due, &turns->due, until);
    if (!list_has(&workers->hurrying, &turns->hurrying) &&
        account_wait(runner->surroundings.account, SHARE_HURRY, time) == 0) {
        list_append(&workers->hurrying, &turns->hurrying);
    }
}

static struct runner *most_urgent(const struct workers *workers, uint64_t now) {
    return workers->called.first       ? CONTAINER_OF(workers->called.first, struct runner, turns.called)
           : first_due(workers) <= now ? CONTAINER_OF(heap_first(&workers->due), struct runner, turns.due)
                                       : NULL;
}

static struct turn choose_turn(struct workers *workers) {
    uint64_t now = hold_clock_back(workers), time = now + workers->lost_time;
    struct runner *runner;
    for (uint64_t wait; (runner = most_urgent(workers, now)) &&
                        (wait = account_wait(runner->surroundings.account, SHARE_PACE, time)) > 0;) {
        put_off(workers, runner, now + wait, time);
    }
    struct turn turn = {.runner =
                            runner ?: LIST_MEMBER(workers->hurrying.first, struct runner, turns.hurrying),
                        .is_spare = !runner};
    if (turn.runner) {
        const struct runner_turns *turns = &turn.runner->turns;
        turn.kind = is_called(turns) ? TURN_CALLED : runner || turns->is_put_off ? TURN_DUE : TURN_HURRYING;
    }
    return turn;
}

static void take(struct workers *workers, struct turn *turn) {
    struct runner_turns *turns = &turn->runner->turns;
    list_remove(&workers->called, &turns->called);
    heap_remove(&workers->due, &turns->due);
    turns->is_taken = true;
    turns->is_put_off = false;
    list_remove(&workers->hurrying, &turns->hurrying);
    turn->tasks = list_take_all(&turns->tasks);
    turn->is_last = turns->ending != NULL;
}

static void put_back(struct workers *workers, struct turn *turn) {
    struct runner *runner = turn->runner;
    struct runner_turns *turns = &runner->turns;
    for (struct link *link; (link = list_take_first(&turns->tasks));) {
        list_append(&turn->tasks, link); /* After those that the turn has left. */
    }
    turns->tasks = turn->tasks;
    turns->is_taken = false;
    enlist_if_called(workers, turns);
    if (runner->pace.next_at != NEVER) {
        heap_set(&workers->due, &turns->due, runner->pace.next_at);
    }
    if (runner->pace.hurries) {
        list_append(&workers->hurrying, &turns->hurrying);
    }
}

static bool needs_another_thread(const struct workers *workers) {
    return workers->called.first || workers->hurrying.first || first_due(workers) < workers->alarm_at;
}

/* One thread at a time sets an alarm; the others sleep until they are needed. */
static void sleep_until_needed(struct workers *workers) {
    uint64_t time = first_due(workers);
    if (time >= workers->alarm_at) {
        uv_cond_wait(&workers->has_news, &workers->mutex);
        return;
    }
    uint64_t now = workers_clock(workers);
    workers->alarm_at = time;
    (void)uv_cond_timedwait(&workers->has_news, &workers->mutex, time - MIN(time, now));
    if (workers->alarm_at == time) {
        workers->alarm_at = NEVER;
    }
}

/* The threads */

/* The processor time of this thread since it last asked. A seat does not pay for what the host gives to
 * others. */
static uint64_t take_effort(const struct workers *workers) {
    static _Thread_local uint64_t before;
    uint64_t effort = workers->read_effort() - before;
    before += effort;
    return effort;
}

static void charge(const struct turn *turn, uint64_t effort, uint64_t now) {
    struct runner *runner = turn->runner;
    account_spend(runner->surroundings.account, turn->is_spare ? SHARE_HURRY : SHARE_PACE, effort, now);
    if (runner->pace.has_lost_time) {
        runner->pace.has_lost_time = false;
        account_note_overdraft(runner->surroundings.account, SHARE_PACE, now);
    }
}

static void play(struct workers *workers, struct turn *turn) {
    struct runner *runner = turn->runner;
    bool is_pacing = !turn->is_spare && !runner_is_starting(runner);
    uint64_t start = workers_time(workers);
    if (turn->kind == TURN_CALLED) {
        for (struct task *task; (task = LIST_MEMBER(list_take_first(&turn->tasks), struct task, link));) {
            task->run(task);
            if (turn->tasks.count > 0 && !turn->is_last && workers_time(workers) >= start + LONGEST_TURN) {
                break;
            }
        }
    } else {
        (turn->kind == TURN_HURRYING || debugging_is_seeking(runner) ? runner_hurry
                                                                     : runner_catch_up)(runner);
        runner_settle(runner, false);
    }
    /* Before the end is read: a busy host takes the processor away in this call, and that is load. */
    uint64_t effort = take_effort(workers);
    uint64_t end = workers_time(workers);
    workers->pacing_time += is_pacing ? end - start : 0;
    charge(turn, MIN(effort, end - start), end);
    if (turn->is_last) {
        runner_end(runner);
        job_return_soon(runner->turns.ending, NULL);
    }
}

/* With the mutex, which it lets go of meanwhile. */
static bool take_turn(struct workers *workers) {
    struct turn turn = choose_turn(workers);
    if (!turn.runner) {
        return false;
    }
    take(workers, &turn);
    bool wakes_another = needs_another_thread(workers);
    uv_mutex_unlock(&workers->mutex);
    if (wakes_another) {
        uv_cond_signal(&workers->has_news);
    }
    play(workers, &turn);
    uv_mutex_lock(&workers->mutex);
    if (!turn.is_last) {
        put_back(workers, &turn);
    }
    return true;
}

bool workers_take_turn(struct workers *workers) {
    uv_mutex_lock(&workers->mutex);
    bool has_taken = take_turn(workers);
    uv_mutex_unlock(&workers->mutex);
    return has_taken;
}

static void serve(void *argument) {
    struct workers *workers = argument;
    uv_mutex_lock(&workers->mutex);
    while (!workers->is_stopping) {
        if (!take_turn(workers)) {
            sleep_until_needed(workers);
        }
    }
    uv_mutex_unlock(&workers->mutex);
}

static void call_and_unlock(struct runner *runner) {
    struct workers *workers = runner->surroundings.workers;
    enlist_if_called(workers, &runner->turns);
    uv_mutex_unlock(&workers->mutex);
    uv_cond_signal(&workers->has_news);
}

void runner_post(struct runner *runner, struct task *task, void (*run)(struct task *task)) {
    task->run = run;
    uv_mutex_lock(&runner->surroundings.workers->mutex);
    list_append(&runner->turns.tasks, &task->link);
    call_and_unlock(runner);
}

void runner_dismiss(struct runner *runner, struct job *ending) {
    uv_mutex_lock(&runner->surroundings.workers->mutex);
    runner->turns.ending = ending;
    call_and_unlock(runner);
}

static double read_seconds(const void *nanoseconds) {
    return (double)*(const atomic_uint_least64_t *)nanoseconds / SECOND;
}

struct workers *workers_create(uint64_t (*read_time)(void), uint64_t (*read_effort)(void)) {
    struct workers *workers = allocate(sizeof *workers);
    workers->read_time = read_time;
    workers->read_effort = read_effort;
    workers->alarm_at = NEVER;
    if (uv_mutex_init(&workers->mutex) != 0 || uv_cond_init(&workers->has_news) != 0) {
        abort();
    }
    return workers;
}

struct workers_load workers_load(const struct workers *workers) {
    return (struct workers_load){workers->count, workers->pacing_time, workers->lost_time};
}

void workers_start(struct workers *workers, size_t count, struct metrics *metrics) {
    workers->count = count ? count : uv_available_parallelism();
    workers->threads = allocate(workers->count * sizeof *workers->threads);
    for (size_t i = 0; i < workers->count; i++) {
        if (uv_thread_create(&workers->threads[i], serve, workers) != 0) {
            abort();
        }
    }
    metrics_add_count(metrics, "workers", &workers->count, "Threads that run machines.");
    metrics_add(metrics, (struct metric){.name = "lag_seconds_total",
                                         .kind = METRIC_COUNTER,
                                         .help = "Time that each machine has lost to overload.",
                                         .read = read_seconds,
                                         .context = &workers->lost_time});
}

void workers_destroy(struct workers *workers) {
    uv_mutex_lock(&workers->mutex);
    workers->is_stopping = true;
    uv_mutex_unlock(&workers->mutex);
    uv_cond_broadcast(&workers->has_news);
    for (size_t i = 0; i < workers->count; i++) {
        uv_thread_join(&workers->threads[i]);
    }
    uv_cond_destroy(&workers->has_news);
    uv_mutex_destroy(&workers->mutex);
    heap_free(&workers->due);
    free(workers->threads);
    free(workers);
}
