#include "server/seats/call.h"

#include "server/seats/seat.h"
#include "server/server.h"
#include "server/workers/runner.h"

static void start(struct seat_call *call);

static void finish(struct task *task) {
    struct seat_call *call = CONTAINER_OF(task, struct seat_call, task);
    struct seat *seat = call->seat;
    checkpoint_destroy(call->before);
    call->before = NULL;
    seat->server->mailbox.awaited--;
    seat->calls_open--;
    if (call->kind == CALL_CHANGE) {
        struct seat_call *next =
            LIST_MEMBER(list_take_first(&seat->waiting_changes), struct seat_call, task.link);
        seat->is_changing = next != NULL;
        if (next) {
            start(next);
        }
    }
    call->done(call);
    seat_release(seat);
}

static void undo(struct task *task) {
    struct seat_call *call = CONTAINER_OF(task, struct seat_call, task);
    struct failure ignored; /* This very runner has frozen it. */
    runner_restore(call->runner, call->before, &ignored);
    runner_settle(call->runner, true);
    mailbox_post(call->runner->mailbox, task, finish);
}

void seat_call_was_stored(struct seat_call *call, const struct failure *failure) {
    if (failure) {
        call->succeeded = false;
        call->failure = *failure;
    }
    if (failure && call->before && call->seat->runner == call->runner) {
        runner_post(call->runner, &call->task, undo);
    } else {
        mailbox_post(&call->seat->server->mailbox, &call->task, finish);
    }
}

static void store(struct task *task) {
    struct seat_call *call = CONTAINER_OF(task, struct seat_call, task);
    seat_store_checkpoint(call->seat, call->after, call);
    call->after = NULL;
}

static void run(struct task *task) {
    struct seat_call *call = CONTAINER_OF(task, struct seat_call, task);
    struct runner *runner = call->runner;
    runner_catch_up(runner);
    uint64_t lead = runner->pace.lead;
    call->before = call->kind == CALL_CHANGE ? runner_freeze(runner) : NULL;
    call->succeeded = !call->work || call->work(call, runner, &call->failure);
    if (runner->pace.lead > lead) {
        runner_catch_up(runner);
    }
    bool saves = call->succeeded && call->kind != CALL_PLAIN;
    if (saves) {
        runner_collect(runner);
        call->after = runner_freeze(runner);
        runner->save_at = NEVER;
    }
    runner_settle(runner, true);
    mailbox_post(runner->mailbox, task, saves ? store : finish);
}

static void fail(struct seat_call *call, const struct failure *failure) {
    call->succeeded = false;
    call->failure = *failure;
    mailbox_post(&call->seat->server->mailbox, &call->task, finish);
}

static void start(struct seat_call *call) {
    struct seat *seat = call->seat;
    if (seat->is_removed) {
        fail(call, &seat_was_removed);
    } else if (seat->runner) {
        call->runner = seat->runner;
        runner_post(seat->runner, &call->task, run);
    } else {
        list_append(&seat->waiting_calls, &call->task.link);
        seat_wake(seat);
    }
}

void seat_call(struct seat *seat, struct seat_call *call) {
    call->seat = seat_retain(seat);
    seat->server->mailbox.awaited++;
    seat->calls_open++;
    if (call != &seat->hibernation) {
        seat_note_use(seat);
    }
    if (call->kind == CALL_CHANGE && seat->is_changing) {
        list_append(&seat->waiting_changes, &call->task.link);
        return;
    }
    seat->is_changing |= call->kind == CALL_CHANGE;
    start(call);
}

static struct seat_call *take_waiting(struct seat *seat) {
    return LIST_MEMBER(list_take_first(&seat->waiting_calls), struct seat_call, task.link);
}

void seat_start_calls(struct seat *seat) {
    for (struct seat_call *call; (call = take_waiting(seat));) {
        start(call);
    }
}

void seat_fail_calls(struct seat *seat, const struct failure *failure) {
    for (struct seat_call *call; (call = take_waiting(seat));) {
        fail(call, failure);
    }
}
