/* The envelope of our own files: a signature, a version, and content compressed and checksummed by zlib. */
#pragma once
#include "core/base/buffer.h"
#include "core/base/failure.h"

struct packed_kind {
    const char *signature;
    const char *name; /* "snapshot", for messages. */
    uint16_t version; /* The one written, and the latest that can be read. */
    uint32_t content_limit;
};

void packed_file_write(const struct packed_kind *kind, struct bytes content, struct buffer *file);
bool packed_file_read(const struct packed_kind *kind, struct bytes file, struct buffer *content,
                      struct failure *failure);
