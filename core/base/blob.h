/* Immutable bytes that are shared by counting references, also between threads. */
#pragma once
#include <stdatomic.h>

#include "core/base/buffer.h"

struct blob {
    struct bytes bytes;
    atomic_uint references;
};

struct blob *blob_copy(struct bytes bytes);
struct blob *blob_of_static(struct bytes bytes); /* No copy: the bytes outlive every user. */
struct blob *blob_retain(struct blob *blob);     /* These two accept NULL. */
void blob_release(struct blob *blob);
