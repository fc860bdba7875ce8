#include "core/base/byte_queue.h"

#include <string.h>

#include "core/base/state.h"

struct bytes byte_queue_peek(const struct byte_queue *queue) {
    size_t size = byte_queue_size(queue);
    return (struct bytes){size > 0 ? queue->buffer.data + queue->head : NULL, size};
}

void byte_queue_push(struct byte_queue *queue, struct bytes bytes) {
    size_t waiting = byte_queue_size(queue);
    if (queue->head > waiting) { /* Moving only now keeps the cost per byte constant. */
        memmove(queue->buffer.data, queue->buffer.data + queue->head, waiting);
        queue->buffer.size = waiting;
        queue->head = 0;
    }
    buffer_append(&queue->buffer, bytes.data, bytes.size);
}

void byte_queue_drop(struct byte_queue *queue, size_t count) {
    if (count >= byte_queue_size(queue)) {
        byte_queue_clear(queue);
    } else {
        queue->head += count;
    }
}

void byte_queue_clear(struct byte_queue *queue) {
    buffer_free(&queue->buffer);
    queue->head = 0;
}

void byte_queue_transfer(struct byte_queue *queue, struct state *state, const char *name, size_t limit) {
    struct bytes waiting = state_is_loading(state) ? (struct bytes){0} : byte_queue_peek(queue);
    state_view(state, name, &waiting, limit);
    if (state_is_loading(state)) {
        byte_queue_clear(queue);
        byte_queue_push(queue, waiting);
    }
}
