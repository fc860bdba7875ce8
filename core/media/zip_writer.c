/* The records are those of PKWARE's APPNOTE.TXT, section 4.3. */
#define ZLIB_CONST
#include "core/media/zip_writer.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <zlib.h>

#include "core/base/memory.h"

enum { STORED = 0, DEFLATED = 8, NAME_IS_UTF8 = 1 << 11, MEMORY_LEVEL = 8 };
enum { VERSION_DEFLATE = 20, VERSION_ZIP64 = 45, MADE_ON_UNIX = 3 << 8, ZIP64_FIELD = 1 };
enum { FIRST_YEAR = 80, ZIP64_END_SIZE = 44 };
#define PLAIN_FILE (UINT32_C(0100644) << 16)

struct entry {
    const char *name;
    uint16_t method;
    uint32_t time, crc, packed_size, size;
};

static void append_u64(struct buffer *output, uint64_t value) {
    buffer_append_u32(output, (uint32_t)value);
    buffer_append_u32(output, (uint32_t)(value >> 32));
}

static uint32_t dos_time(int64_t seconds) {
    struct tm time;
    if (!localtime_r(&(time_t){(time_t)seconds}, &time) || time.tm_year < FIRST_YEAR) {
        time = (struct tm){.tm_year = FIRST_YEAR, .tm_mday = 1};
    }
    uint32_t day = (time.tm_year - FIRST_YEAR) << 9 | (time.tm_mon + 1) << 5 | time.tm_mday;
    return day << 16 | time.tm_hour << 11 | time.tm_min << 5 | time.tm_sec / 2;
}

/* False if the content does not get smaller. */
static bool pack(struct bytes content, struct buffer *packed) {
    z_stream stream = {.next_in = content.data,
                       .avail_in = (uInt)content.size,
                       .next_out = buffer_extend(packed, content.size),
                       .avail_out = (uInt)content.size};
    bool is_packed = deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, -MAX_WBITS, MEMORY_LEVEL,
                                  Z_DEFAULT_STRATEGY) == Z_OK &&
                     deflate(&stream, Z_FINISH) == Z_STREAM_END;
    packed->size = stream.total_out;
    deflateEnd(&stream);
    return is_packed;
}

/* What a member's own header and its entry in the directory have in common. */
static void append_fields(struct buffer *output, const struct entry *entry, uint16_t version) {
    buffer_append_u16(output, version);
    buffer_append_u16(output, NAME_IS_UTF8);
    buffer_append_u16(output, entry->method);
    buffer_append_u32(output, entry->time);
    buffer_append_u32(output, entry->crc);
    buffer_append_u32(output, entry->packed_size);
    buffer_append_u32(output, entry->size);
    buffer_append_u16(output, strlen(entry->name));
}

static void list_entry(struct buffer *directory, const struct entry *entry, uint64_t offset) {
    bool is_far = offset >= UINT32_MAX;
    buffer_append_text(directory, "PK\1\2");
    buffer_append_u16(directory, MADE_ON_UNIX | VERSION_ZIP64);
    append_fields(directory, entry, is_far ? VERSION_ZIP64 : VERSION_DEFLATE);
    buffer_append_u16(directory, is_far ? 4 + sizeof offset : 0);
    buffer_fill(directory, 0, 6); /* No comment, the first disk, and not marked as text. */
    buffer_append_u32(directory, PLAIN_FILE);
    buffer_append_u32(directory, MIN(offset, UINT32_MAX));
    buffer_append_text(directory, entry->name);
    if (is_far) {
        buffer_append_u16(directory, ZIP64_FIELD);
        buffer_append_u16(directory, sizeof offset);
        append_u64(directory, offset);
    }
}

void zip_writer_add(struct zip_writer *zip, const struct archive_member *member) {
    struct bytes content = buffer_bytes(&member->content);
    struct buffer packed = {0};
    bool is_packed = !member->is_packed && content.size > 0 && pack(content, &packed);
    struct bytes data = is_packed ? buffer_bytes(&packed) : content;
    struct entry entry = {.name = member->name,
                          .method = is_packed ? DEFLATED : STORED,
                          .time = dos_time(zip->modified),
                          .crc = crc32_z(0, content.data, content.size),
                          .packed_size = data.size,
                          .size = content.size};
    size_t start = zip->output->size;
    buffer_append_text(zip->output, "PK\3\4");
    append_fields(zip->output, &entry, VERSION_DEFLATE);
    buffer_append_u16(zip->output, 0);
    buffer_append_text(zip->output, entry.name);
    buffer_append(zip->output, data.data, data.size);
    list_entry(&zip->directory, &entry, zip->offset);
    zip->offset += zip->output->size - start;
    zip->count++;
    buffer_free(&packed);
}

void zip_writer_add_all(struct zip_writer *zip, const struct archive *archive) {
    for (size_t i = 0; i < archive->count; i++) {
        zip_writer_add(zip, &archive->members[i]);
    }
}

static void append_zip64_end(const struct zip_writer *zip) {
    struct buffer *output = zip->output;
    buffer_append_text(output, "PK\6\6");
    append_u64(output, ZIP64_END_SIZE);
    buffer_append_u16(output, MADE_ON_UNIX | VERSION_ZIP64);
    buffer_append_u16(output, VERSION_ZIP64);
    buffer_fill(output, 0, 8); /* All is on the first disk. */
    append_u64(output, zip->count);
    append_u64(output, zip->count);
    append_u64(output, zip->directory.size);
    append_u64(output, zip->offset);

    buffer_append_text(output, "PK\6\7");
    buffer_append_u32(output, 0);
    append_u64(output, zip->offset + zip->directory.size);
    buffer_append_u32(output, 1); /* Disks. */
}

void zip_writer_end(struct zip_writer *zip) {
    struct buffer *output = zip->output;
    buffer_append(output, zip->directory.data, zip->directory.size);
    if (zip->count >= UINT16_MAX || zip->offset >= UINT32_MAX) {
        append_zip64_end(zip);
    }
    buffer_append_text(output, "PK\5\6");
    buffer_fill(output, 0, 4); /* All is on the first disk. */
    buffer_append_u16(output, MIN(zip->count, UINT16_MAX));
    buffer_append_u16(output, MIN(zip->count, UINT16_MAX));
    buffer_append_u32(output, zip->directory.size);
    buffer_append_u32(output, MIN(zip->offset, UINT32_MAX));
    buffer_append_u16(output, 0); /* No comment. */
    zip_writer_free(zip);
}

void zip_writer_free(struct zip_writer *zip) {
    buffer_free(&zip->directory);
}

bool archive_write_zip(const struct archive *archive, int64_t modified, struct buffer *file,
                       struct failure *failure) {
    for (size_t i = 0; i < archive->count; i++) {
        const char *name = archive->members[i].name;
        if (archive_find(archive, name) != &archive->members[i]) {
            return failure_refuse(failure, FAILURE_INVALID, "zip_name_twice",
                                  "two files are both called %.100s, which a zip file does not allow", name);
        }
    }
    struct zip_writer zip = {.output = file, .modified = modified};
    zip_writer_add_all(&zip, archive);
    zip_writer_end(&zip);
    return true;
}
