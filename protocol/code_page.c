#include "protocol/code_page.h"

#include <string.h>

#include "core/base/text_encoding.h"
#include "core/base/unicode.h"

/* From 80h on. */
static const uint16_t ms_dos[128] = {
    0x00c7, 0x00fc, 0x00e9, 0x00e2, 0x00e4, 0x00e0, 0x00e5, 0x00e7, 0x00ea, 0x00eb, 0x00e8, 0x00ef, 0x00ee,
    0x00ec, 0x00c4, 0x00c5, 0x00c9, 0x00e6, 0x00c6, 0x00f4, 0x00f6, 0x00f2, 0x00fb, 0x00f9, 0x00ff, 0x00d6,
    0x00dc, 0x00f8, 0x00a3, 0x00d8, 0x00d7, 0x0192, 0x00e1, 0x00ed, 0x00f3, 0x00fa, 0x00f1, 0x00d1, 0x00aa,
    0x00ba, 0x00bf, 0x00ae, 0x00ac, 0x00bd, 0x00bc, 0x00a1, 0x00ab, 0x00bb, 0x2591, 0x2592, 0x2593, 0x2502,
    0x2524, 0x00c1, 0x00c2, 0x00c0, 0x00a9, 0x2563, 0x2551, 0x2557, 0x255d, 0x00a2, 0x00a5, 0x2510, 0x2514,
    0x2534, 0x252c, 0x251c, 0x2500, 0x253c, 0x00e3, 0x00c3, 0x255a, 0x2554, 0x2569, 0x2566, 0x2560, 0x2550,
    0x256c, 0x00a4, 0x00f0, 0x00d0, 0x00ca, 0x00cb, 0x00c8, 0x0131, 0x00cd, 0x00ce, 0x00cf, 0x2518, 0x250c,
    0x2588, 0x2584, 0x00a6, 0x00cc, 0x2580, 0x00d3, 0x00df, 0x00d4, 0x00d2, 0x00f5, 0x00d5, 0x00b5, 0x00fe,
    0x00de, 0x00da, 0x00db, 0x00d9, 0x00fd, 0x00dd, 0x00af, 0x00b4, 0x00ad, 0x00b1, 0x2017, 0x00be, 0x00b6,
    0x00a7, 0x00f7, 0x00b8, 0x00b0, 0x00a8, 0x00b7, 0x00b9, 0x00b3, 0x00b2, 0x25a0, 0x00a0,
};
static const uint16_t macintosh[128] = {
    0x00c4, 0x00c5, 0x00c7, 0x00c9, 0x00d1, 0x00d6, 0x00dc, 0x00e1, 0x00e0, 0x00e2, 0x00e4, 0x00e3, 0x00e5,
    0x00e7, 0x00e9, 0x00e8, 0x00ea, 0x00eb, 0x00ed, 0x00ec, 0x00ee, 0x00ef, 0x00f1, 0x00f3, 0x00f2, 0x00f4,
    0x00f6, 0x00f5, 0x00fa, 0x00f9, 0x00fb, 0x00fc, 0x2020, 0x00b0, 0x00a2, 0x00a3, 0x00a7, 0x2022, 0x00b6,
    0x00df, 0x00ae, 0x00a9, 0x2122, 0x00b4, 0x00a8, 0x2260, 0x00c6, 0x00d8, 0x221e, 0x00b1, 0x2264, 0x2265,
    0x00a5, 0x00b5, 0x2202, 0x2211, 0x220f, 0x03c0, 0x222b, 0x00aa, 0x00ba, 0x03a9, 0x00e6, 0x00f8, 0x00bf,
    0x00a1, 0x00ac, 0x221a, 0x0192, 0x2248, 0x2206, 0x00ab, 0x00bb, 0x2026, 0x00a0, 0x00c0, 0x00c3, 0x00d5,
    0x0152, 0x0153, 0x2013, 0x2014, 0x201c, 0x201d, 0x2018, 0x2019, 0x00f7, 0x25ca, 0x00ff, 0x0178, 0x2044,
    0x20ac, 0x2039, 0x203a, 0xfb01, 0xfb02, 0x2021, 0x00b7, 0x201a, 0x201e, 0x2030, 0x00c2, 0x00ca, 0x00c1,
    0x00cb, 0x00c8, 0x00cd, 0x00ce, 0x00cf, 0x00cc, 0x00d3, 0x00d4, 0xf8ff, 0x00d2, 0x00da, 0x00db, 0x00d9,
    0x0131, 0x02c6, 0x02dc, 0x00af, 0x02d8, 0x02d9, 0x02da, 0x00b8, 0x02dd, 0x02db, 0x02c7,
};

enum shape { SHAPE_OTHER, SHAPE_CAPITAL, SHAPE_SMALL };

/* For the letters that these encodings have. */
static enum shape shape_of(int32_t code) {
    if ((code >= 'A' && code <= 'Z') || (code >= u'À' && code <= u'Þ' && code != u'×') || code == u'Š' ||
        code == u'Ž' || code == u'Œ' || code == u'Ÿ') {
        return SHAPE_CAPITAL;
    }
    bool is_small = (code >= 'a' && code <= 'z') || (code >= u'ß' && code <= u'ÿ' && code != u'÷') ||
                    code == u'š' || code == u'ž' || code == u'œ';
    return is_small ? SHAPE_SMALL : SHAPE_OTHER;
}

static bool is_odd(enum shape before, int32_t code, enum shape after) {
    if (code < 0x80 || code == 0xa0 || code == u'’' || code == u'´' || code == u'–') {
        return false;
    }
    switch (shape_of(code)) {
    case SHAPE_CAPITAL: return before == SHAPE_SMALL || (before == SHAPE_CAPITAL && after == SHAPE_SMALL);
    case SHAPE_SMALL: return before == SHAPE_OTHER || (after == SHAPE_CAPITAL && code != u'ß');
    default: break;
    }
    if (code >= u'‘' && code <= u'„') { /* A quotation mark touches its word on one side. */
        return before != SHAPE_OTHER && after != SHAPE_OTHER;
    }
    return before != SHAPE_OTHER || after != SHAPE_OTHER;
}

/* A wrong encoding puts signs into words, and letters of the wrong case. */
static size_t count_oddities(struct bytes utf8) {
    size_t count = 0;
    enum shape before = SHAPE_OTHER;
    for (int32_t code = ' '; code != 0;) {
        int32_t next = utf8.size > 0 ? utf8_take(&utf8) : 0;
        count += is_odd(before, code, shape_of(next));
        before = shape_of(code);
        code = next;
    }
    return count;
}

/* Replaces `best` if this page gives fewer oddities than `limit`. Returns the lower of the two. */
static size_t try_page(const uint16_t *page, struct bytes file, size_t limit, struct buffer *best) {
    struct buffer text = {0};
    for (size_t i = 0; i < file.size; i++) {
        utf8_append(&text, file.data[i] < 0x80 ? file.data[i] : page[file.data[i] - 0x80]);
    }
    size_t oddities = count_oddities(buffer_bytes(&text));
    if (oddities >= limit) {
        buffer_free(&text);
        return limit;
    }
    buffer_free(best);
    *best = text;
    return oddities;
}

static bool has_macintosh_line_ends(struct bytes file) {
    const uint8_t *end = memchr(file.data, '\r', file.size);
    return end && (end + 1 == file.data + file.size || end[1] != '\n');
}

bool code_page_decode_names(struct bytes file, struct buffer *utf8, struct failure *failure) {
    bool is_decoded = text_decode(file, utf8, failure);
    if (utf8_is_valid(file) || text_is_wide(file) || bytes_start_with(file, "\xef\xbb\xbf") ||
        memchr(file.data, 0, file.size)) {
        return is_decoded;
    }
    size_t oddities = is_decoded ? count_oddities(buffer_bytes(utf8)) : SIZE_MAX - 1;
    oddities = try_page(ms_dos, file, oddities, utf8);
    /* Its line ends settle a tie. */
    try_page(macintosh, file, oddities + has_macintosh_line_ends(file), utf8);
    return true;
}
