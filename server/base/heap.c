#include "server/base/heap.h"

#include <stdlib.h>

#include "core/base/memory.h"

static void place(struct heap *heap, struct heap_entry *entry, size_t position) {
    heap->entries[position] = entry;
    entry->position = position;
}

static void settle(struct heap *heap, struct heap_entry *entry, size_t position) {
    for (; position > 1 && heap->entries[position / 2]->time > entry->time; position /= 2) {
        place(heap, heap->entries[position / 2], position);
    }
    for (size_t child; (child = position * 2) <= heap->count; position = child) {
        if (child < heap->count && heap->entries[child + 1]->time < heap->entries[child]->time) {
            child++;
        }
        if (heap->entries[child]->time >= entry->time) {
            break;
        }
        place(heap, heap->entries[child], position);
    }
    place(heap, entry, position);
}

void heap_set(struct heap *heap, struct heap_entry *entry, uint64_t time) {
    if (entry->position == 0) {
        entry->position = ++heap->count;
        if (heap->count >= heap->capacity) {
            heap->capacity = MAX(64, heap->capacity * 2);
            heap->entries = reallocate(heap->entries, heap->capacity * sizeof(void *));
        }
    }
    entry->time = time;
    settle(heap, entry, entry->position);
}

void heap_remove(struct heap *heap, struct heap_entry *entry) {
    if (entry->position == 0) {
        return;
    }
    struct heap_entry *last = heap->entries[heap->count--];
    if (last != entry) {
        settle(heap, last, entry->position);
    }
    entry->position = 0;
}

struct heap_entry *heap_first(const struct heap *heap) {
    return heap->count ? heap->entries[1] : NULL;
}

void heap_free(struct heap *heap) {
    free(heap->entries);
    *heap = (struct heap){0};
}
