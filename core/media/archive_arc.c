/* ARC and ARK files: each member after a header that starts with 1Ah and its method. Method 0 ends the file.
 */
#include "core/media/archive_kinds.h"
#include "core/media/crc16.h"
#include "core/media/old_packing.h"

enum { MARK = 0x1a, NAME_SIZE = 13, OLDEST_HEADER_SIZE = 25, SQUASHED_BITS = 13 };

enum method {
    END,
    STORED_WITHOUT_SIZE,
    STORED,
    RUNS,
    SQUEEZED,
    HASHED,
    HASHED_RUNS,
    FAST_HASHED_RUNS,
    CRUNCHED,
    SQUASHED,
    LAST_KNOWN_METHOD = 11, /* The two after those above are PAK's. */
};

struct header {
    uint8_t method;
    char name[OLD_NAME_SIZE];
    uint16_t crc;
    uint32_t size;
    struct bytes packed;
};

/* Two bytes are a weak signature, so a name has to follow. */
bool arc_recognise(struct bytes file) {
    if (file.size < OLDEST_HEADER_SIZE || file.data[0] != MARK || file.data[1] == END ||
        file.data[1] > LAST_KNOWN_METHOD) {
        return false;
    }
    const uint8_t *name = file.data + 2;
    size_t length = 0;
    while (length < NAME_SIZE && name[length] >= ' ' && name[length] <= '~') {
        length++;
    }
    return length > 0 && length < NAME_SIZE && name[length] == '\0';
}

static void take_header(struct reader *reader, struct header *header) {
    archive_old_name(reader_bytes(reader, NAME_SIZE), header->name);
    uint32_t packed_size = reader_u32(reader);
    reader_u32(reader); /* Date and time. */
    header->crc = reader_u16(reader);
    header->size = header->method == STORED_WITHOUT_SIZE ? packed_size : reader_u32(reader);
    header->packed = reader_bytes(reader, packed_size);
}

static bool unpack_but_runs(const struct header *header, size_t limit, struct buffer *output) {
    struct bit_reader bits = {.bytes = header->packed};
    struct reader reader = {.rest = header->packed};
    switch (header->method) {
    case SQUEEZED: return unpack_squeezed(header->packed, limit, output);
    case HASHED:
    case HASHED_RUNS: return unpack_hashed_lzw(&bits, HASH_MID_SQUARE, limit, output);
    case FAST_HASHED_RUNS: return unpack_hashed_lzw(&bits, HASH_PRODUCT, limit, output);
    case CRUNCHED: {
        unsigned most_bits = reader_u8(&reader);
        return most_bits <= SQUASHED_BITS && unpack_compressed(reader.rest, most_bits, limit, output);
    }
    case SQUASHED: return unpack_compressed(header->packed, SQUASHED_BITS, limit, output);
    default: buffer_append(output, header->packed.data, header->packed.size); return true;
    }
}

static bool add_member(struct archive *archive, const struct header *header, struct failure *failure) {
    if (header->method > SQUASHED) {
        return failure_refuse(failure, FAILURE_INVALID, "arc_method_unknown",
                              "%s is packed with ARC's method %u, which lab80 cannot unpack", header->name,
                              header->method);
    }
    bool has_runs = header->method >= RUNS && header->method != HASHED && header->method != SQUASHED;
    struct buffer first = {0}, second = {0};
    const struct buffer *content = has_runs ? &second : &first;
    /* The mark of a run takes two bytes to stand for itself. */
    bool is_good = unpack_but_runs(header, 2 * (size_t)header->size, &first) &&
                   (!has_runs || unpack_runs(buffer_bytes(&first), header->size, &second)) &&
                   content->size == header->size && crc16_of_arc(buffer_bytes(content)) == header->crc;
    if (is_good) {
        archive_add(archive, header->name, buffer_bytes(content));
    }
    buffer_free(&first);
    buffer_free(&second);
    return is_good || archive_damaged(failure, "ARC", header->name,
                                      REASON("member_checksum_wrong", "does not match its checksum"));
}

bool arc_read(struct archive *archive, struct bytes file, size_t limit, struct failure *failure) {
    struct reader reader = {.rest = file};
    struct header header = {0};
    for (uint64_t total = 0;;) {
        bool has_mark = reader_u8(&reader) == MARK;
        header.method = reader_u8(&reader);
        if (reader.overrun || !has_mark) {
            return archive_damaged(failure, "ARC", header.name,
                                   reader.overrun
                                       ? REASON("member_without_end_mark", "is followed by no end mark")
                                       : REASON("followed_by_nonsense", "is followed by nonsense"));
        }
        if (header.method == END || header.method == MARK) { /* Some end with CP/M's padding alone. */
            return true;
        }
        take_header(&reader, &header);
        if (reader.overrun) {
            return archive_damaged(failure, "ARC", header.name, REASON("member_truncated", "is truncated"));
        }
        total += header.size;
        if (!archive_may_grow(archive, total, limit, failure)) {
            return false;
        }
        if (!add_member(archive, &header, failure)) {
            return false;
        }
    }
}
