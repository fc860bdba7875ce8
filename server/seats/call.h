/* The one way from the loop to a machine: a function runs on the seat's worker, and another answers on
 * the loop. A seat that is asleep is loaded first. */
#pragma once
#include "core/base/failure.h"
#include "server/base/task.h"

struct checkpoint;
struct runner;
struct seat;

enum call_kind {
    CALL_PLAIN,
    CALL_SAVE,   /* If the work succeeds, the answer waits until a checkpoint is in the store. */
    CALL_CHANGE, /* The same; and if the store refuses, the seat goes back to before the work. */
};

struct seat_call {
    enum call_kind kind;
    /* On the worker, with the machine caught up. It must be brief, and change nothing if it fails.
     * NULL only brings the seat's status up to date. */
    bool (*work)(struct seat_call *call, struct runner *runner, struct failure *failure);
    /* On the loop, always once and never from within seat_call. The seat's status is current. */
    void (*done)(struct seat_call *call);
    bool succeeded;
    struct failure failure;
    struct seat *seat; /* Good until `done` returns, even if the seat has been removed. */

    struct task task;
    struct runner *runner;
    struct checkpoint *before, *after;
};

/* Calls to a seat run in order, except that a CALL_CHANGE waits for the end of the one before it. */
void seat_call(struct seat *seat, struct seat_call *call);

/* For server/seats. */
void seat_start_calls(struct seat *seat);                                         /* The seat is awake now. */
void seat_fail_calls(struct seat *seat, const struct failure *failure);           /* It will not wake. */
void seat_call_was_stored(struct seat_call *call, const struct failure *failure); /* NULL for success. */
