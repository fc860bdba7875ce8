/* How threads hand work to each other. Tasks run in the order in which they were posted. */
#pragma once
#include <uv.h>

#include "server/base/list.h"

#define MILLISECOND UINT64_C(1000000) /* In the nanoseconds of uv_hrtime. */
#define SECOND (1000 * MILLISECOND)

struct task {
    struct link link;
    void (*run)(struct task *task);
};

/* The tasks for a thread that sleeps while it has none. */
struct inbox {
    uv_mutex_t mutex;
    uv_cond_t filled;
    struct list tasks;
    bool is_closed;
};

void inbox_init(struct inbox *inbox);
void inbox_free(struct inbox *inbox);
void inbox_post(struct inbox *inbox, struct task *task, void (*run)(struct task *task));
void inbox_close(struct inbox *inbox);
/* Runs what waits, after sleeping up to `timeout` nanoseconds for it (UINT64_MAX: without end).
 * False once the inbox is closed and empty. */
bool inbox_serve(struct inbox *inbox, uint64_t timeout);

/* The tasks for the event loop. */
struct mailbox {
    uv_async_t wakeup;
    struct inbox inbox;
    size_t awaited; /* Answers that other threads owe the loop. Only the loop counts them. */
};

void mailbox_init(struct mailbox *mailbox, uv_loop_t *loop);
void mailbox_post(struct mailbox *mailbox, struct task *task, void (*run)(struct task *task));
void mailbox_drain(struct mailbox *mailbox); /* Turns the loop until no answer is awaited. */
void mailbox_close(struct mailbox *mailbox);
