#include "core/base/text_encoding.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/unicode.h"

enum {
    BYTE_ORDER_MARK = 0xfeff,
    HIGH_SURROGATES = 0xd800,
    LOW_SURROGATES = 0xdc00,
    SURROGATES_END = 0xe000,
    LAST_CODE_POINT = 0x10ffff,
};

struct encoding {
    const char *name;
    unsigned unit_size;
    bool is_big_endian;
    const char *mark;
    size_t mark_size;
};

enum { UTF32_LE, UTF32_BE, UTF16_LE, UTF16_BE, UTF8, WINDOWS_1252 };

/* The mark of UTF-32 starts with that of UTF-16, so it comes first. */
static const struct encoding encodings[] = {
    [UTF32_LE] = {"UTF-32", 4, false, "\xff\xfe\0\0", 4},
    [UTF32_BE] = {"UTF-32", 4, true, "\0\0\xfe\xff", 4},
    [UTF16_LE] = {"UTF-16", 2, false, "\xff\xfe", 2},
    [UTF16_BE] = {"UTF-16", 2, true, "\xfe\xff", 2},
    [UTF8] = {"UTF-8", 1, false, "\xef\xbb\xbf", 3},
    [WINDOWS_1252] = {"UTF-8 or Windows-1252", 1, false, "", 0},
};

/* 80h to 9Fh, where it differs from Latin-1. Zero is unassigned. */
static const uint16_t windows_1252[32] = {
    0x20ac, 0,      0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
    0x2039, 0x0152, 0,      0x017d, 0,      0,      0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
    0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0,      0x017e, 0x0178,
};

static const struct encoding *detect(struct bytes file) {
    for (const struct encoding *encoding = encodings; encoding->mark_size > 0; encoding++) {
        if (file.size >= encoding->mark_size && memcmp(file.data, encoding->mark, encoding->mark_size) == 0) {
            return encoding;
        }
    }
    /* Unmarked UTF-16 shows itself by the zero high bytes of its Latin letters. */
    size_t zeros[2] = {0};
    for (size_t i = 0; i < file.size; i++) {
        zeros[i % 2] += file.data[i] == 0;
    }
    if (MAX(zeros[0], zeros[1]) > file.size / 4) {
        return &encodings[zeros[1] > zeros[0] ? UTF16_LE : UTF16_BE];
    }
    return &encodings[utf8_is_valid(file) ? UTF8 : WINDOWS_1252];
}

bool text_is_wide(struct bytes file) {
    return detect(file)->unit_size > 1;
}

static uint32_t take_unit(struct reader *reader, const struct encoding *encoding) {
    uint32_t unit = 0;
    for (unsigned i = 0; i < encoding->unit_size; i++) {
        unit |= (uint32_t)reader_u8(reader)
                << 8 * (encoding->is_big_endian ? encoding->unit_size - 1 - i : i);
    }
    return unit;
}

/* Zero or less is no character. */
static int32_t take_character(struct reader *reader, const struct encoding *encoding) {
    if (encoding == &encodings[UTF8]) {
        return utf8_take(&reader->rest);
    }
    uint32_t unit = take_unit(reader, encoding);
    if (encoding->unit_size == 1) {
        return unit >= 0x80 && unit < 0xa0 ? windows_1252[unit - 0x80] : (int32_t)unit;
    }
    if (encoding->unit_size == 2 && unit >= HIGH_SURROGATES && unit < LOW_SURROGATES) {
        uint32_t low = take_unit(reader, encoding);
        if (low >= LOW_SURROGATES && low < SURROGATES_END) {
            unit = 0x10000 + ((unit - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
        }
    }
    bool is_surrogate = unit >= HIGH_SURROGATES && unit < SURROGATES_END;
    return reader->overrun || is_surrogate || unit > LAST_CODE_POINT ? UNICODE_INVALID : (int32_t)unit;
}

bool text_decode(struct bytes file, struct buffer *utf8, struct failure *failure) {
    const struct encoding *encoding = detect(file);
    struct reader reader = {.rest = file};
    size_t start = utf8->size;
    unsigned line = 1;
    while (reader.rest.size > 0 && !reader.overrun) {
        int32_t character = take_character(&reader, encoding);
        if (character <= 0) {
            utf8->size = start;
            return failure_set(failure, FAILURE_INVALID, "line %u is not text in %s; save the file as UTF-8",
                               line, encoding->name);
        }
        line += character == '\n';
        if (character != BYTE_ORDER_MARK) {
            utf8_append(utf8, character);
        }
    }
    return true;
}
