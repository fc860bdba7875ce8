#define ZLIB_CONST
#include "core/media/archive.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <zip.h>
#include <zlib.h>

#include "core/base/memory.h"

enum { CHUNK_SIZE = 16384, GZIP_WINDOW_BITS = MAX_WBITS + 16 };

static struct archive_member *add_member(struct archive *archive, const char *name) {
    archive->members = reallocate(archive->members, (archive->count + 1) * sizeof *archive->members);
    struct archive_member *member = &archive->members[archive->count++];
    *member = (struct archive_member){.name = duplicate_text(name)};
    return member;
}

void archive_add(struct archive *archive, const char *name, struct bytes content) {
    buffer_append(&add_member(archive, name)->content, content.data, content.size);
}

struct archive_member *archive_take(struct archive *archive, const char *name, struct buffer *content) {
    struct archive_member *member = add_member(archive, name);
    member->content = *content;
    *content = (struct buffer){0};
    return member;
}

void archive_free(struct archive *archive) {
    for (size_t i = 0; i < archive->count; i++) {
        free(archive->members[i].name);
        buffer_free(&archive->members[i].content);
    }
    free(archive->members);
    *archive = (struct archive){0};
}

struct archive_member *archive_find(const struct archive *archive, const char *name) {
    for (size_t i = 0; i < archive->count; i++) {
        if (strcmp(archive->members[i].name, name) == 0) {
            return &archive->members[i];
        }
    }
    return NULL;
}

static const char *base_name(const char *name) {
    const char *base = name + strlen(name);
    while (base > name && base[-1] != '/' && base[-1] != '\\') {
        base--;
    }
    return base;
}

const char *archive_member_base_name(const struct archive_member *member) {
    return base_name(member->name);
}

static bool is_clutter(const char *name) {
    const char *base = base_name(name);
    return base[0] == '\0' || base[0] == '.' || strstr(name, "__MACOSX/") ||
           strcasecmp(base, "Thumbs.db") == 0 || strcasecmp(base, "desktop.ini") == 0;
}

static bool past_limit(size_t limit, struct failure *failure) {
    return failure_refuse(failure, FAILURE_TOO_LARGE, "archive_too_large",
                          "the archive unpacks to more than the limit of %zu KB", limit / 1024);
}

static bool bad_zip(const char *reason, struct failure *failure) {
    return failure_refuse(failure, FAILURE_INVALID, "zip_damaged",
                          "the zip file is damaged or cannot be unpacked (%s)", reason);
}

bool archive_is_zip(struct bytes file) {
    return bytes_start_with(file, "PK\3\4") || bytes_start_with(file, "PK\5\6");
}

static bool read_member(struct archive_member *member, zip_t *zip, zip_uint64_t index, size_t claimed,
                        struct failure *failure) {
    zip_file_t *packed = zip_fopen_index(zip, index, 0);
    if (!packed) {
        return bad_zip(zip_strerror(zip), failure);
    }
    uint8_t chunk[CHUNK_SIZE];
    zip_int64_t size = 0;
    while (member->content.size <= claimed && (size = zip_fread(packed, chunk, sizeof chunk)) > 0) {
        buffer_append(&member->content, chunk, (size_t)size);
    }
    bool is_good =
        size < 0 ? bad_zip(zip_file_strerror(packed), failure)
                 : member->content.size == claimed ||
                       failure_refuse(
                           failure, FAILURE_INVALID, "zip_member_wrong_size",
                           "the zip file is truncated or damaged: %.100s is not of the size that it claims",
                           member->name);
    zip_fclose(packed);
    return is_good;
}

/* A member is held to the size that it claims, so one past the limit is refused before it takes memory. */
static bool read_members(struct archive *archive, zip_t *zip, size_t limit, int most_members,
                         struct failure *failure) {
    zip_int64_t count = zip_get_num_entries(zip, 0);
    if (count > most_members) {
        return failure_refuse(failure, FAILURE_TOO_LARGE, "zip_too_many_entries",
                              "the zip file has more than the limit of %d entries", most_members);
    }
    size_t total = 0;
    for (zip_int64_t i = 0; i < count; i++) {
        zip_stat_t entry;
        if (zip_stat_index(zip, i, ZIP_FL_ENC_GUESS, &entry) != 0) {
            return bad_zip(zip_strerror(zip), failure);
        }
        if (is_clutter(entry.name)) {
            continue;
        }
        if (entry.size > limit - total) {
            return past_limit(limit, failure);
        }
        total += entry.size;
        if (!read_member(add_member(archive, entry.name), zip, i, (size_t)entry.size, failure)) {
            return false;
        }
    }
    return true;
}

bool archive_read_large_zip(struct archive *archive, struct bytes file, size_t limit, int most_members,
                            struct failure *failure) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *source = zip_source_buffer_create(file.data, file.size, 0, &error);
    zip_t *zip = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    bool is_good = zip ? read_members(archive, zip, limit, most_members, failure)
                       : bad_zip(zip_error_strerror(&error), failure);
    if (zip) {
        zip_discard(zip);
    } else {
        zip_source_free(source);
    }
    zip_error_fini(&error);
    return is_good;
}

bool archive_read_zip(struct archive *archive, struct bytes file, size_t limit, struct failure *failure) {
    return archive_read_large_zip(archive, file, limit, ARCHIVE_MAX_MEMBERS, failure);
}

bool archive_is_gzip(struct bytes file) {
    return bytes_start_with(file, "\x1f\x8b\x08");
}

bool archive_read_gzip(struct bytes file, size_t limit, struct buffer *content, struct failure *failure) {
    z_stream stream = {.next_in = file.data, .avail_in = file.size};
    int status = inflateInit2(&stream, GZIP_WINDOW_BITS);
    size_t start = content->size;
    while (status == Z_OK && content->size - start <= limit) {
        stream.next_out = buffer_extend(content, CHUNK_SIZE);
        stream.avail_out = CHUNK_SIZE;
        status = inflate(&stream, Z_NO_FLUSH);
        content->size -= stream.avail_out;
        if (status == Z_STREAM_END && archive_is_gzip((struct bytes){stream.next_in, stream.avail_in})) {
            status = inflateReset(&stream); /* Files that were joined with cat. */
        }
    }
    inflateEnd(&stream);
    if (content->size - start > limit) {
        return past_limit(limit, failure);
    }
    if (status == Z_BUF_ERROR) {
        return failure_refuse(failure, FAILURE_INVALID, "gzip_truncated", "the gzip file is truncated");
    }
    return status == Z_STREAM_END ||
           failure_refuse(failure, FAILURE_INVALID, "gzip_damaged", "the gzip file is damaged");
}
