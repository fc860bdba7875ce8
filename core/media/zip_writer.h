/* Writes a zip file from front to back, so that its beginning can be sent before the rest exists. libzip,
 * which reads ours, can only write a whole file at once. */
#pragma once
#include "core/media/archive.h"

struct zip_writer {
    struct buffer *output; /* It may be emptied between the calls. */
    int64_t modified;      /* The members' time, in seconds since 1970. */

    uint64_t offset, count;
    struct buffer directory;
};

void zip_writer_add(struct zip_writer *zip, const struct archive_member *member); /* Of less than 4 GiB. */
void zip_writer_add_all(struct zip_writer *zip, const struct archive *archive);
void zip_writer_end(struct zip_writer *zip); /* Frees it too. */
void zip_writer_free(struct zip_writer *zip);

/* A whole file. Fails if two members have one name. */
bool archive_write_zip(const struct archive *archive, int64_t modified, struct buffer *file,
                       struct failure *failure);
