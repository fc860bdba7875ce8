/* What is due, and when. Times are cycles of the CPU that the queue belongs to, counted from power-on.
 *
 * A chip schedules an event only for what must happen unasked, such as an interrupt that is enabled or
 * a byte that leaves. Everything else it computes from the time when it is touched: a periodic event
 * that nobody needs keeps a waiting machine awake. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define NEVER UINT64_MAX
/* No machine gets this old, and sums of such times cannot overflow. Loaded times are held to it. */
#define LATEST_TIME (UINT64_C(1) << 56)

enum { EVENT_QUEUE_CAPACITY = 24 };

struct state;
struct event_queue;

/* `now` is the time the event was due; the CPU may be up to one instruction past it. */
typedef void event_handler(void *context, uint64_t now);

struct event {
    uint64_t due; /* NEVER while not scheduled. */
    struct event_queue *queue;
    event_handler *handler;
    void *context;
};

struct event_queue {
    uint64_t next_due;
    unsigned count;
    struct event *events[EVENT_QUEUE_CAPACITY]; /* Events due together fire in this order. */
};

void event_queue_init(struct event_queue *queue);
void event_queue_fire(struct event_queue *queue, uint64_t now); /* All that is due by `now`, in order. */
/* After a load: false if an event lies so far before `now` that catching up would take unbounded time. */
bool event_queue_is_current(const struct event_queue *queue, uint64_t now);

void event_init(struct event *event, struct event_queue *queue, event_handler *handler, void *context);
void event_schedule(struct event *event, uint64_t due); /* Replaces the time set before. */
void event_cancel(struct event *event);
void event_transfer(struct event *event, struct state *state, const char *name);

static inline bool event_is_scheduled(const struct event *event) {
    return event->due != NEVER;
}
