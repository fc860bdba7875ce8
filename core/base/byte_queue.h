/* A first-in, first-out queue that holds no memory while it is empty. Its owner bounds it. */
#pragma once
#include "core/base/buffer.h"

struct state;

struct byte_queue { /* All zeros is an empty queue. */
    struct buffer buffer;
    size_t head;
};

static inline size_t byte_queue_size(const struct byte_queue *queue) {
    return queue->buffer.size - queue->head;
}

struct bytes byte_queue_peek(const struct byte_queue *queue); /* All that waits. */
void byte_queue_push(struct byte_queue *queue, struct bytes bytes);
void byte_queue_drop(struct byte_queue *queue, size_t count);
void byte_queue_clear(struct byte_queue *queue);
void byte_queue_transfer(struct byte_queue *queue, struct state *state, const char *name, size_t limit);
