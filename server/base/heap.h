/* Members in the order of their times: a binary heap. */
#pragma once
#include <stddef.h>
#include <stdint.h>

struct heap_entry { /* All zeros is outside any heap. */
    uint64_t time;
    size_t position; /* From 1. */
};

struct heap { /* All zeros is an empty heap. */
    struct heap_entry **entries;
    size_t count, capacity;
};

void heap_set(struct heap *heap, struct heap_entry *entry, uint64_t time); /* Adds or moves it. */
void heap_remove(struct heap *heap, struct heap_entry *entry);             /* If it is inside. */
struct heap_entry *heap_first(const struct heap *heap);                    /* The earliest, or NULL. */
void heap_free(struct heap *heap);
