#include "core/base/events.h"

#include <assert.h>
#include <stddef.h>

#include "core/base/state.h"

/* Far more than an instruction with its wait states and DMA. */
enum { LONGEST_DELAY = 1 << 22 };

/* A board has a handful of events, so a scan beats a heap. */
static struct event *earliest(const struct event_queue *queue) {
    struct event *first = queue->events[0];
    for (unsigned i = 1; i < queue->count; i++) {
        if (queue->events[i]->due < first->due) {
            first = queue->events[i];
        }
    }
    return first;
}

void event_queue_init(struct event_queue *queue) {
    *queue = (struct event_queue){.next_due = NEVER};
}

void event_queue_fire(struct event_queue *queue, uint64_t now) {
    while (queue->next_due <= now) {
        struct event *event = earliest(queue);
        uint64_t due = event->due;
        event_cancel(event);
        event->handler(event->context, due);
    }
}

bool event_queue_is_current(const struct event_queue *queue, uint64_t now) {
    return now <= LATEST_TIME && (queue->next_due >= now || now - queue->next_due <= LONGEST_DELAY);
}

void event_init(struct event *event, struct event_queue *queue, event_handler *handler, void *context) {
    assert(queue->count < EVENT_QUEUE_CAPACITY);
    *event = (struct event){.due = NEVER, .queue = queue, .handler = handler, .context = context};
    queue->events[queue->count++] = event;
}

void event_schedule(struct event *event, uint64_t due) {
    struct event_queue *queue = event->queue;
    bool was_first = event->due == queue->next_due;
    event->due = due;
    if (due <= queue->next_due) {
        queue->next_due = due;
    } else if (was_first) {
        queue->next_due = earliest(queue)->due;
    }
}

void event_cancel(struct event *event) {
    event_schedule(event, NEVER);
}

void event_transfer(struct event *event, struct state *state, const char *name) {
    uint64_t due = state_number(state, name, event->due, NEVER);
    if (state_is_loading(state) && state_require(state, due == NEVER || due <= LATEST_TIME, name)) {
        event_schedule(event, due);
    }
}
