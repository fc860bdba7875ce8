#include "core/media/cpm_text.h"

#include <stdio.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/text_encoding.h"
#include "core/media/cpm_volume.h"

enum { COMBINING_DIAERESIS = 0x308 };

static const char text_endings[] = ".asc.bas.cob.csv.doc.for.hex.lst.md.me.pli.prn.txt.";
static const char source_endings[] = ".asm.c.h.inc.mac.pas.sub.z80.";

/* What word processors put in place of plain ASCII. */
static const struct {
    uint32_t character;
    const char *plain;
} typography[] = {
    {0x00a0, " "},  {0x202f, " "},  {0x00ad, ""},   {0x200b, ""},    {0x2010, "-"}, {0x2011, "-"},
    {0x2013, "-"},  {0x2014, "-"},  {0x2212, "-"},  {0x2018, "'"},   {0x2019, "'"}, {0x201a, "'"},
    {0x201c, "\""}, {0x201d, "\""}, {0x201e, "\""}, {0x2026, "..."},
};

bool conversion_parse(struct conversion *conversion, const char *mode, const char *charset,
                      struct failure *failure) {
    static const char *const modes[] = {
        [CONVERT_NOTHING] = "binary", [CONVERT_TEXT] = "text", [CONVERT_BY_ENDING] = "auto"};
    if (mode) {
        size_t index = 0;
        while (index < COUNT_OF(modes) && strcmp(modes[index], mode) != 0) {
            index++;
        }
        if (index == COUNT_OF(modes)) {
            return failure_set(failure, FAILURE_INVALID, "the mode must be binary, text or auto");
        }
        conversion->mode = index;
    }
    if (charset) {
        bool is_german = strcmp(charset, "german") == 0;
        if (!is_german && strcmp(charset, "ascii") != 0) {
            return failure_set(failure, FAILURE_INVALID, "the charset must be german or ascii");
        }
        conversion->charset = is_german ? ISO646_GERMAN : ISO646_ASCII;
        conversion->is_charset_chosen = true;
    }
    return true;
}

static bool has_ending(const char *name, const char *endings) {
    const char *dot = strrchr(name, '.');
    char ending[8];
    return dot && snprintf(ending, sizeof ending, "%s.", dot) < (int)sizeof ending &&
           strcasestr(endings, ending);
}

static bool has_text_ending(const char *name) {
    return has_ending(name, text_endings) || has_ending(name, source_endings);
}

static struct bytes before_end_mark(struct bytes content) {
    const uint8_t *end = content.size > 0 ? memchr(content.data, CPM_END_OF_TEXT, content.size) : NULL;
    return end ? (struct bytes){content.data, end - content.data} : content;
}

/* Tokenised BASIC and word processors' files have text endings too. */
static bool is_plain(struct bytes text, uint8_t highest) {
    for (size_t i = 0; i < text.size; i++) {
        uint8_t byte = text.data[i];
        if (byte > highest || (byte < ' ' && (byte == 0 || !strchr("\t\n\f\r\a\b\x1b", byte)))) {
            return false;
        }
    }
    return true;
}

static bool looks_like_host_text(struct bytes content) {
    if (text_is_wide(content)) {
        struct buffer text = {0};
        struct failure ignored;
        bool is_text =
            text_decode(content, &text, &ignored) && is_plain(before_end_mark(buffer_bytes(&text)), 0xff);
        buffer_free(&text);
        return is_text;
    }
    struct bytes text = before_end_mark(content);
    bool is_from_cpm = content.size % CPM_RECORD_SIZE == 0 && text.size < content.size;
    return !is_from_cpm && text.size + 1 >= content.size && is_plain(text, 0xff);
}

/* macOS writes an umlaut as its vowel and the dots. */
static int32_t take_composed(struct bytes *text) {
    static const char vowels[] = "AOUaou";
    static const uint8_t umlauts[] = {0xc4, 0xd6, 0xdc, 0xe4, 0xf6, 0xfc};
    int32_t character = utf8_take(text);
    const char *vowel = character > 0 && character < 0x80 ? strchr(vowels, character) : NULL;
    struct bytes rest = *text;
    if (vowel && rest.size > 0 && utf8_take(&rest) == COMBINING_DIAERESIS) {
        *text = rest;
        return umlauts[vowel - vowels];
    }
    return character;
}

static bool append_character(int32_t character, enum iso646 charset, struct buffer *output) {
    int code = character < 0x80 ? character : iso646_from_unicode(charset, character);
    if (code != UNICODE_INVALID) {
        buffer_append_u8(output, code);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(typography); i++) {
        if (typography[i].character == (uint32_t)character) {
            buffer_append_text(output, typography[i].plain);
            return true;
        }
    }
    return false;
}

static bool encode(struct bytes text, enum iso646 charset, struct buffer *output, struct failure *failure) {
    unsigned line = 1;
    for (int32_t previous = 0, character; text.size > 0; previous = character) {
        const uint8_t *start = text.data;
        character = take_composed(&text);
        if (character == '\n' && previous == '\r') {
            continue;
        }
        if (character == '\r' || character == '\n') {
            buffer_append_text(output, "\r\n");
            line++;
        } else if (!append_character(character, charset, output)) {
            return failure_set(
                failure, FAILURE_INVALID,
                "line %u has \"%.*s\" (U+%04X), which the machine lacks; replace it, or copy the file "
                "as binary",
                line, (int)(text.data - start), start, character);
        }
    }
    buffer_append_u8(output, CPM_END_OF_TEXT);
    return true;
}

bool convert_to_cpm(struct conversion conversion, const char *name, struct bytes content,
                    struct buffer *output, struct failure *failure) {
    if (conversion.mode == CONVERT_NOTHING ||
        (conversion.mode == CONVERT_BY_ENDING && !(has_text_ending(name) && looks_like_host_text(content)))) {
        buffer_append(output, content.data, content.size);
        return true;
    }
    /* What follows an end mark need not be text, but in UTF-16 the byte 1Ah is also part of characters. */
    struct buffer text = {0};
    bool is_done = text_decode(text_is_wide(content) ? content : before_end_mark(content), &text, failure) &&
                   encode(before_end_mark(buffer_bytes(&text)), conversion.charset, output, failure);
    buffer_free(&text);
    return is_done || failure_prefix(failure, "%s", name);
}

void convert_from_cpm(struct conversion conversion, const char *name, struct bytes content,
                      struct buffer *output) {
    struct bytes text = before_end_mark(content);
    if (conversion.mode == CONVERT_NOTHING ||
        (conversion.mode == CONVERT_BY_ENDING && !(has_text_ending(name) && is_plain(text, 0x7f)))) {
        buffer_append(output, content.data, content.size);
        return;
    }
    if (!conversion.is_charset_chosen && has_ending(name, source_endings)) {
        conversion.charset = ISO646_ASCII;
    }
    uint8_t previous = 0;
    for (size_t i = 0; i < text.size; i++) {
        uint8_t code = text.data[i] & 0x7f; /* WordStar keeps its layout in bit 7. */
        if (code == '\r') {
            buffer_append_u8(output, '\n');
        } else if (code >= ' ' && code <= '~') {
            utf8_append(output, iso646_to_unicode(conversion.charset, code));
        } else if (code != 0 && !(code == '\n' && previous == '\r')) {
            buffer_append_u8(output, code);
        }
        previous = code;
    }
}
