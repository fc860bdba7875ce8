#include "core/base/unicode.h"

#include <string.h>
#include <uchar.h>

enum {
    CONTINUATION = 0x80,
    CONTINUATION_BITS = 6,
    CONTINUATION_MASK = 0x3f,
    LAST_CODE_POINT = 0x10ffff,
    FIRST_SURROGATE = 0xd800,
    LAST_SURROGATE = 0xdfff,
};

/* By the number of continuation bytes. */
static const uint32_t smallest_code_point[] = {0, 0x80, 0x800, 0x10000};
static const uint8_t lead_mark[] = {0x00, 0xc0, 0xe0, 0xf0, 0xf8};

void utf8_append(struct buffer *buffer, uint32_t code_point) {
    unsigned following = 3;
    while (code_point < smallest_code_point[following]) {
        following--;
    }
    buffer_append_u8(buffer, lead_mark[following] | code_point >> CONTINUATION_BITS * following);
    while (following-- > 0) {
        buffer_append_u8(buffer,
                         CONTINUATION | (code_point >> CONTINUATION_BITS * following & CONTINUATION_MASK));
    }
}

int32_t utf8_take(struct bytes *text) {
    uint8_t lead = text->data[0];
    *text = (struct bytes){text->data + 1, text->size - 1};
    if (lead < CONTINUATION) {
        return lead;
    }
    unsigned following = 0;
    while (following < 4 && lead >= lead_mark[following + 1]) {
        following++;
    }
    if (following == 0 || following == 4 || following > text->size) {
        return UNICODE_INVALID;
    }
    uint32_t code_point = lead - lead_mark[following];
    for (unsigned i = 0; i < following; i++) {
        if ((text->data[i] & ~CONTINUATION_MASK) != CONTINUATION) {
            return UNICODE_INVALID;
        }
        code_point = code_point << CONTINUATION_BITS | (text->data[i] & CONTINUATION_MASK);
    }
    if (code_point < smallest_code_point[following] || code_point > LAST_CODE_POINT ||
        (code_point >= FIRST_SURROGATE && code_point <= LAST_SURROGATE)) {
        return UNICODE_INVALID;
    }
    *text = (struct bytes){text->data + following, text->size - following};
    return (int32_t)code_point;
}

bool utf8_is_valid(struct bytes text) {
    while (text.size > 0) {
        if (utf8_take(&text) == UNICODE_INVALID) {
            return false;
        }
    }
    return true;
}

static const char national_codes[] = "#@[\\]^`{|}~";
static const char16_t national_characters[][sizeof national_codes] = {
    [ISO646_ASCII] = u"#@[\\]^`{|}~",   [ISO646_GERMAN] = u"#§ÄÖÜ^`äöüß",  [ISO646_FRENCH] = u"£à°ç§^`éùè¨",
    [ISO646_BRITISH] = u"£@[\\]^`{|}~", [ISO646_ITALIAN] = u"£§°çé^ùàòèì", [ISO646_SPANISH] = u"£§¡Ñ¿^`°ñç~",
};

uint32_t iso646_to_unicode(enum iso646 variant, uint8_t code) {
    const char *national = memchr(national_codes, code, sizeof national_codes - 1);
    return national ? national_characters[variant][national - national_codes] : code;
}

int iso646_from_unicode(enum iso646 variant, uint32_t code_point) {
    if (code_point < 0x80) {
        return (int)code_point;
    }
    for (size_t i = 0; national_codes[i]; i++) {
        if (national_characters[variant][i] == code_point) {
            return national_codes[i];
        }
    }
    return UNICODE_INVALID;
}

uint32_t unicode_sextant(unsigned pattern) {
    enum { LEFT_HALF = 0x15, RIGHT_HALF = 0x2a, FULL = 0x3f, FIRST_SEXTANT = 0x1fb00 };
    switch (pattern & FULL) {
    case 0: return ' ';
    case LEFT_HALF: return u'▌';
    case RIGHT_HALF: return u'▐';
    case FULL: return u'█';
    default: break;
    }
    /* Unicode's sextants leave out the four patterns above. */
    pattern &= FULL;
    return FIRST_SEXTANT + pattern - 1 - (pattern > LEFT_HALF) - (pattern > RIGHT_HALF);
}
