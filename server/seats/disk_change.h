/* Changes a seat's disks at a moment when its DOS can bear it (docs/disks.md), and stores the result. */
#pragma once
#include "core/machines/machine_disks.h"
#include "server/seats/call.h"

struct disk_change {
    unsigned drive;
    /* The whole disk is exchanged, which a guest that only reads or waits for a disk cannot hold up for ever.
     */
    bool exchanges_disk;
    /* On the worker, at most once: calls one of machine_disks.h. */
    bool (*apply)(struct disk_change *change, struct machine *machine, struct failure *failure);
    /* On the loop, always once and never from within seat_change_disk. `call` has the outcome and the seat.
     */
    void (*done)(struct disk_change *change);
    struct seat_call call;

    uv_timer_t timer;
    uint64_t deadline, first_revision;
    bool is_put_off, is_last_try;
};

/* Fails with a conflict if the guest keeps its drives busy for ten seconds. */
void seat_change_disk(struct seat *seat, struct disk_change *change);
