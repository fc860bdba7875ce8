#include "core/base/blob.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"

struct blob *blob_copy(struct bytes bytes) {
    struct blob *blob = reallocate(NULL, sizeof *blob + bytes.size);
    blob->bytes = (struct bytes){(uint8_t *)(blob + 1), bytes.size};
    atomic_init(&blob->references, 1);
    if (bytes.size > 0) {
        memcpy(blob + 1, bytes.data, bytes.size);
    }
    return blob;
}

struct blob *blob_of_static(struct bytes bytes) {
    struct blob *blob = blob_copy((struct bytes){0});
    blob->bytes = bytes;
    return blob;
}

struct blob *blob_retain(struct blob *blob) {
    if (blob) {
        atomic_fetch_add_explicit(&blob->references, 1, memory_order_relaxed);
    }
    return blob;
}

void blob_release(struct blob *blob) {
    if (blob && atomic_fetch_sub(&blob->references, 1) == 1) {
        free(blob);
    }
}
