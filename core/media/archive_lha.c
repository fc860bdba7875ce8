/* LHA's archives (.LZH) and those of CP/M's PMarc (.PMA), through liblhasa. */
#include <liblhasa-1.0/lhasa.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/media/archive_kinds.h"
#include "core/media/crc16.h"

enum { METHOD_OFFSET = 2, METHOD_SIZE = 5, CHUNK_SIZE = 16384 };

bool lha_recognise(struct bytes file) {
    if (file.size < METHOD_OFFSET + METHOD_SIZE) {
        return false;
    }
    /* Text could start with the method too, but a header's level is a control code. */
    enum { LEVEL_OFFSET = 20, LAST_LEVEL = 3 };
    struct bytes method = {file.data + METHOD_OFFSET, METHOD_SIZE};
    return (bytes_start_with(method, "-lh") || bytes_start_with(method, "-lz") ||
            bytes_start_with(method, "-pm")) &&
           method.data[METHOD_SIZE - 1] == '-' && file.size > LEVEL_OFFSET &&
           file.data[LEVEL_OFFSET] <= LAST_LEVEL;
}

static int read_input(void *handle, void *data, size_t size) {
    struct reader *input = handle;
    size = MIN(size, input->rest.size);
    memcpy(data, reader_bytes(input, size).data, size);
    return (int)size;
}

static int skip_input(void *handle, size_t size) {
    struct reader *input = handle;
    reader_bytes(input, size);
    return !input->overrun;
}

static bool add_member(struct archive *archive, LHAReader *reader, const LHAFileHeader *header,
                       struct failure *failure) {
    archive_add(archive, header->filename, (struct bytes){0});
    struct archive_member *member = &archive->members[archive->count - 1];
    for (char *letter = member->name; *letter; letter++) {
        *letter =
            (char)(*letter >= ' ' && *letter <= '~' ? *letter : '?'); /* Their encoding is not recorded. */
    }
    uint8_t chunk[CHUNK_SIZE];
    for (size_t size; (size = lha_reader_read(reader, chunk, sizeof chunk)) > 0;) {
        buffer_append(&member->content, chunk, size);
    }
    return (member->content.size == header->length &&
            crc16_of_arc(buffer_bytes(&member->content)) == header->crc) ||
           archive_damaged(failure, "LHA", member->name,
                           REASON("member_checksum_wrong", "does not match its checksum"));
}

bool lha_read(struct archive *archive, struct bytes file, size_t limit, struct failure *failure) {
    static const LHAInputStreamType from_memory = {read_input, skip_input, NULL};
    struct reader input = {.rest = file};
    LHAInputStream *stream = lha_input_stream_new(&from_memory, &input);
    LHAReader *reader = lha_reader_new(stream);
    bool is_good = true;
    uint64_t total = 0, end = 0;
    for (const LHAFileHeader *header; is_good && (header = lha_reader_next_file(reader));) {
        end = (uint64_t)file.size - input.rest.size + header->compressed_length;
        total += header->length;
        is_good = archive_may_grow(archive, total, limit, failure);
        if (is_good && header->filename && strcmp(header->compress_method, LHA_COMPRESS_TYPE_DIR) != 0) {
            is_good = add_member(archive, reader, header, failure);
        }
    }
    lha_reader_free(reader);
    lha_input_stream_free(stream);
    /* liblhasa takes a damaged header for the end, which is really a zero or CP/M's padding. */
    return is_good && ((end > 0 && end < file.size && (file.data[end] == 0 || file.data[end] == 0x1a)) ||
                       failure_refuse(failure, FAILURE_INVALID, "lha_header_damaged",
                                      "the LHA file is damaged: a header is missing, or makes no sense"));
}
