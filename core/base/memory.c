#include "core/base/memory.h"

#include <stdlib.h>
#include <string.h>

static void *or_abort(void *memory) {
    if (!memory) {
        abort();
    }
    return memory;
}

void *allocate(size_t size) {
    return or_abort(calloc(1, MAX(size, 1)));
}

void *reallocate(void *memory, size_t size) {
    return or_abort(realloc(memory, MAX(size, 1)));
}

void *duplicate(const void *memory, size_t size) {
    void *copy = reallocate(NULL, size);
    return size > 0 ? memcpy(copy, memory, size) : copy;
}

char *duplicate_text(const char *text) {
    return duplicate(text, strlen(text) + 1);
}
