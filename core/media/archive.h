/* Zip and gzip files in memory. Limits are on the unpacked bytes, whatever the headers claim. */
#pragma once
#include "core/base/buffer.h"
#include "core/base/failure.h"

enum { ARCHIVE_MAX_MEMBERS = 1000 }; /* Of a zip that is read. */

struct archive_member {
    char *name; /* UTF-8, with its folders. Untrusted: never use it as a host path. */
    struct buffer content;
    bool is_packed; /* A zip file takes it as it is. */
};

struct archive { /* All zeros is an empty archive. */
    struct archive_member *members;
    size_t count;
};

void archive_add(struct archive *archive, const char *name, struct bytes content); /* Copies both. */
/* Leaves `content` empty. The member is good until the next is added. */
struct archive_member *archive_take(struct archive *archive, const char *name, struct buffer *content);
struct archive_member *archive_find(const struct archive *archive, const char *name); /* Or NULL. */
void archive_free(struct archive *archive);
const char *archive_member_base_name(const struct archive_member *member);

bool archive_is_zip(struct bytes file);
/* Leaves out folders, and the hidden files that macOS and Windows add. Free the archive also on failure. */
bool archive_read_zip(struct archive *archive, struct bytes file, size_t limit, struct failure *failure);
bool archive_read_large_zip(struct archive *archive, struct bytes file, size_t limit, int most_members,
                            struct failure *failure);

bool archive_is_gzip(struct bytes file);
bool archive_read_gzip(struct bytes file, size_t limit, struct buffer *content, struct failure *failure);
