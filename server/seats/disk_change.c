#include "server/seats/disk_change.h"

#include "server/seats/seat.h"
#include "server/server.h"
#include "server/workers/runner.h"

#define PATIENCE (10 * SECOND)

enum { RETRY_MS = 50, RUN_AHEAD_STEP_MS = 20, RUN_AHEAD_STEPS = 20 };

static bool may_apply(struct disk_change *change, struct runner *runner) {
    const struct floppy_drive *drive = &runner->machine->drives[change->drive];
    if (!drive->disk) {
        return true;
    }
    for (int i = 0; i < RUN_AHEAD_STEPS && runner->machine->config.speed != SPEED_REAL &&
                    !machine_disks_are_quiet(runner->machine);
         i++) {
        runner_run_ahead(runner, RUN_AHEAD_STEP_MS);
    }
    if (!change->is_put_off) {
        change->first_revision = floppy_drive_revision(drive);
    }
    bool is_only_read = floppy_drive_revision(drive) == change->first_revision;
    return machine_disks_are_quiet(runner->machine) ||
           (change->exchanges_disk && change->is_last_try && change->is_put_off && is_only_read);
}

static bool work(struct seat_call *call, struct runner *runner, struct failure *failure) {
    struct disk_change *change = CONTAINER_OF(call, struct disk_change, call);
    change->is_put_off = !may_apply(change, runner);
    if (change->is_put_off && runner_is_stopped(runner)) {
        change->is_last_try = true;
        return failure_set(
            failure, FAILURE_CONFLICT,
            "the debugger has stopped the machine while it was using its drives; let it run on first");
    }
    if (change->is_put_off) {
        return failure_set(
            failure, FAILURE_CONFLICT,
            "the machine keeps using its drives; try again when its program has finished, or reset it");
    }
    if (!change->apply(change, runner->machine, failure)) {
        return false;
    }
    runner_media_changed(runner);
    return true;
}

static void try_change(struct seat *seat, struct disk_change *change);

static void retry(uv_handle_t *timer) {
    struct disk_change *change = CONTAINER_OF(timer, struct disk_change, timer);
    struct seat *seat = change->call.seat;
    seat->server->mailbox.awaited--;
    if (seat->server->is_stopping) {
        change->done(change);
    } else {
        try_change(seat, change);
    }
    seat_release(seat);
}

static void end_pause(uv_timer_t *timer) {
    uv_close((uv_handle_t *)timer, retry);
}

static void note_outcome(struct seat_call *call) {
    struct disk_change *change = CONTAINER_OF(call, struct disk_change, call);
    if (!change->is_put_off || change->is_last_try || call->seat->is_removed) {
        change->done(change);
        return;
    }
    struct server *server = seat_retain(call->seat)->server;
    server->mailbox.awaited++;
    uv_timer_init(&server->loop, &change->timer);
    uv_timer_start(&change->timer, end_pause, RETRY_MS, 0);
}

static void try_change(struct seat *seat, struct disk_change *change) {
    change->is_last_try = uv_hrtime() >= change->deadline;
    change->call = (struct seat_call){.kind = CALL_CHANGE, .work = work, .done = note_outcome};
    seat_call(seat, &change->call);
}

void seat_change_disk(struct seat *seat, struct disk_change *change) {
    change->deadline = uv_hrtime() + PATIENCE;
    change->is_put_off = false;
    try_change(seat, change);
}
