/* Seats wake from the store when they are called, and hibernate when they have not been for a while. */
#include <malloc.h>
#include <stdlib.h>

#include "server/base/log.h"
#include "server/seats/internal.h"

/* A guest that computes may be doing what its owner wants, so it gets longer. */
#define BUSY_GUEST_GRACE (SECOND * 12 * 3600)

enum { SWEEP_MS = 5000 };

struct loading { /* For the store's thread, or for the pool. */
    const char *seat;
    const struct packed_checkpoint *moment;
    const struct stock *stock;
    struct checkpoint *checkpoint;
    struct machine *machine;
};

struct chore { /* One thing that is done to a seat, which it holds meanwhile. */
    struct errand errand;
    struct seat *seat;
    void (*done)(struct chore *chore, bool succeeded);
    struct loading loading;
};

static void end_chore(struct job *job, bool succeeded) {
    struct chore *chore = CONTAINER_OF(job, struct chore, errand.job);
    chore->done(chore, succeeded);
    seat_release(chore->seat);
    free(chore);
}

static struct chore *begin_chore(struct seat *seat, void (*done)(struct chore *chore, bool succeeded)) {
    struct chore *chore = allocate(sizeof *chore);
    *chore = (struct chore){.seat = seat_retain(seat), .done = done};
    errand_begin(&chore->errand, seat->seats->loop, end_chore);
    return chore;
}

void seat_run(struct seat *seat, struct machine *machine) {
    const struct seats *seats = seat->seats;
    line_recall_console(&seat->lines[0], machine);
    uint8_t signals[MACHINE_MAX_LINES];
    for (size_t i = 0; i < MACHINE_MAX_LINES; i++) {
        signals[i] = seat->lines[i].told_signals;
    }
    struct runner_surroundings surroundings = {
        .workers = seats->workers,
        .loop = seats->loop,
        .stock = seats->stock,
        .printout_limit = seat_printout_limit(seat),
        .is_transient = seat_is_transient(seat),
        .account = seat_account(seat),
        .owner = seat,
        .take_report = seat_take_report,
    };
    seat->runner = runner_start(&surroundings, machine, seat->saving.stored, signals, seat_is_attended(seat));
    buffer_free(&seat->saving.stored->machine.state);
    seat_note_use(seat);
    if (seat_is_transient(seat)) {
        checkpoint_destroy(seat->saving.stored);
        seat->saving.stored = NULL;
        packed_checkpoint_release(seat->transient.moment);
        seat->transient.moment = NULL;
        seat_update_attention(seat); /* It may have slept before watchers. */
    }
}

static void note_freed_memory(struct chore *chore, bool succeeded) {
    (void)succeeded;
    chore->seat->seats->has_freed_much = true;
}

void seat_put_to_sleep(struct seat *seat) {
    if (seat->runner) {
        job_end_runner(&begin_chore(seat, note_freed_memory)->errand.job, seat->runner);
        seat->runner = NULL;
        list_remove(&seat->seats->awake, &seat->in_awake);
    }
}

static bool load(void *data, struct database *database, struct failure *failure) {
    struct loading *loading = data;
    loading->checkpoint = checkpoint_load(loading->seat, loading->stock, database, failure);
    loading->machine = loading->checkpoint ? machine_thaw(&loading->checkpoint->machine, failure) : NULL;
    return loading->machine != NULL;
}

static bool unpack(void *data, struct failure *failure) {
    struct loading *loading = data;
    loading->checkpoint = packed_checkpoint_open(loading->moment);
    loading->machine = machine_thaw(&loading->checkpoint->machine, failure);
    return loading->machine != NULL;
}

static void finish_waking(struct chore *chore, bool succeeded) {
    struct seat *seat = chore->seat;
    struct failure *failure = &chore->errand.failure;
    seat->is_waking = false;
    if (succeeded && !seat->is_removed) {
        seat->saving.stored = chore->loading.checkpoint;
        seat_run(seat, chore->loading.machine);
        seat_resume_calls(seat, NULL);
        return;
    }
    if (!seat->is_removed) {
        failure_within(failure, "seat_cannot_be_loaded", "seat %s cannot be loaded: ", seat->id);
        failure->kind = FAILURE_HOST;
        log_line(LOG_LEVEL_ERROR, "%s", failure->message);
        seat_resume_calls(seat, failure);
    }
    checkpoint_destroy(chore->loading.checkpoint);
    machine_destroy(chore->loading.machine);
}

void seat_wake(struct seat *seat) {
    if (!seat->is_waking) {
        seat->is_waking = true;
        struct chore *chore = begin_chore(seat, finish_waking);
        chore->loading =
            (struct loading){.seat = seat->id, .moment = seat->transient.moment, .stock = seat->seats->stock};
        chore->errand.job.account = seat_account(seat);
        if (seat_is_transient(seat)) {
            job_in_pool(&chore->errand.job, unpack, &chore->loading);
        } else {
            job_in_store(&chore->errand.job, seat->seats->store, load, &chore->loading);
        }
    }
}

static void move_to_end(struct seat *seat, uint64_t now) {
    seat->looked_at = now;
    list_remove(&seat->seats->awake, &seat->in_awake);
    list_append(&seat->seats->awake, &seat->in_awake);
}

void seat_note_use(struct seat *seat) {
    seat->used_at = uv_hrtime();
    if (seat->runner) {
        move_to_end(seat, seat->used_at);
    }
}

static void save_for_sleep(struct seat *seat, runner_work *may_save,
                           void (*done)(struct chore *chore, bool succeeded)) {
    job_call_seat(&begin_chore(seat, done)->errand.job, seat,
                  (struct seat_call){.kind = CALL_SAVE, .work = may_save, .is_upkeep = true});
}

static bool guest_waits(void *data, struct runner *runner, struct failure *failure) {
    (void)data;
    (void)failure;
    const struct machine *machine = runner_machine(runner);
    return !runner_debugger(runner) && machine_waits_until(machine) > machine_now(machine);
}

/* What the machine has done since the checkpoint, it will do again: it has had no input. */
static void finish_hibernating(struct chore *chore, bool succeeded) {
    struct seat *seat = chore->seat;
    if (succeeded && seat->used_at < seat->looked_at && seat->calls_open == 0 && !seat->saving.is_writing) {
        seat_put_to_sleep(seat);
        checkpoint_destroy(seat->saving.stored);
        seat->saving.stored = NULL;
        paper_roll_free(&seat->printout);
    }
}

/* By itself, the C library keeps all freed memory that lies below a block in use. */
static bool give_memory_back(void *data, struct failure *failure) {
    (void)data;
    (void)failure;
    malloc_trim(0);
    return true;
}

static void sweep(uv_timer_t *timer) {
    struct seats *seats = CONTAINER_OF(timer, struct seats, sweep);
    seats_retry_saving(seats);
    seats_watch_store(seats);
    if (seats->has_freed_much) {
        seats->has_freed_much = false;
        job_in_pool(errand_unowned(seats->loop), give_memory_back, NULL);
    }
    uint64_t patience = seats->config->hibernate_after_seconds * SECOND;
    uint64_t now = uv_hrtime();
    struct seat *seat;
    while (patience > 0 && (seat = LIST_MEMBER(seats->awake.first, struct seat, in_awake)) &&
           seat->looked_at + patience <= now) {
        move_to_end(seat, now);
        if (!seat_is_transient(seat) && !seat_must_stay_awake(seat) && seat->calls_open == 0) {
            save_for_sleep(seat, seat->used_at + BUSY_GUEST_GRACE > now ? guest_waits : NULL,
                           finish_hibernating);
        }
    }
}

static void add_metrics(struct seats *seats, struct metrics *metrics) {
    metrics_add_count(metrics, "seats", &seats->all.count, "Seats, awake or not.");
    metrics_add_count(metrics, "seats_awake", &seats->awake.count, "Seats in memory.");
    metrics_add_count(metrics, "seats_unsaved", &seats->failed.count, "Seats whose last checkpoint failed.");
    metrics_add_count(metrics, "viewers", &seats->watchers, "Viewers of seats.");
    metrics_add_total(metrics, "frames_encoded_total", &seats->frames,
                      "Frames encoded, each for all viewers of its seat.");
    metrics_add_total(metrics, "frame_bytes_encoded_total", &seats->frame_bytes, "The size of those frames.");
    metrics_add_total(metrics, "serial_bytes_to_guests_total", &seats->bytes_to_guests,
                      "Bytes sent down serial lines.");
    metrics_add_total(metrics, "serial_bytes_from_guests_total", &seats->bytes_from_guests,
                      "Bytes that guests sent.");
    metrics_add_total(metrics, "serial_bytes_lost_total", &seats->bytes_lost,
                      "Bytes that a client was too slow for.");
}

void seats_start(struct seats *seats, struct metrics *metrics) {
    uint64_t patience_ms = seats->config->hibernate_after_seconds * UINT64_C(1000);
    uint64_t period = patience_ms ? MIN(SWEEP_MS, patience_ms / 2) : SWEEP_MS;
    uv_timer_init(&seats->loop->uv, &seats->sweep);
    uv_timer_start(&seats->sweep, sweep, period, period);
    overload_start(seats, metrics);
    seats_start_auditing(seats);
    add_metrics(seats, metrics);
}

static bool halt(void *data, struct runner *runner, struct failure *failure) {
    (void)data;
    (void)failure;
    runner_halt(runner);
    return true;
}

static bool halt_and_see_if_unsaved(void *data, struct runner *runner, struct failure *failure) {
    (void)data;
    (void)failure;
    return runner_halt(runner);
}

static void finish_last_save(struct chore *chore, bool succeeded) {
    (void)succeeded;
    seat_put_to_sleep(chore->seat);
}

bool seats_stop(struct seats *seats) {
    uv_close((uv_handle_t *)&seats->sweep, NULL);
    uv_close((uv_handle_t *)&seats->audit, NULL);
    overload_stop(seats);
    store_give_last_chance(seats->store);
    LIST_EACH(seat, &seats->all, struct seat, in_all) {
        for (size_t i = 0; i < MACHINE_MAX_LINES; i++) {
            line_pump(&seat->lines[i]);
        }
    }
    loop_finish_jobs(seats->loop);
    LIST_EACH(seat, &seats->awake, struct seat, in_awake) {
        save_for_sleep(seat, seat->store_error ? halt : halt_and_see_if_unsaved, finish_last_save);
    }
    loop_finish_jobs(seats->loop);
    return seats->failed.count == 0;
}
