#include "core/assembler/scan.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

bool take_sign(const char **at, char sign) {
    const char *next = skip_blanks(*at);
    if (*next != sign) {
        return false;
    }
    *at = next + 1;
    return true;
}

static struct name *add_without_dollars(struct run *run, const char *start, const char *end) {
    char plain[MAX_LINE + 1] = {*start};
    size_t length = 1;
    for (const char *at = start + 1; at < end; at++) {
        plain[length] = *at;
        length += *at != '$';
    }
    return names_add(&run->names, plain, length);
}

struct name *take_name(struct run *run, const char **at) {
    const char *start = skip_blanks(*at);
    if (!starts_name(*start)) {
        return NULL;
    }
    const char *end = *at = skip_word(start);
    return run->dialect == DIALECT_MAC && memchr(start + 1, '$', end - start - 1)
               ? add_without_dollars(run, start, end)
               : names_add(&run->names, start, end - start);
}

const char *skip_string(const char *at) {
    char quote = *at;
    do {
        at = strchr(at + 1, quote);
    } while (at && *++at == quote);
    return at;
}

const char *skip_operand(const char *at) {
    for (int depth = 0; *at && *at != ';' && (depth > 0 || (*at != ',' && (*at != '!' || at[1] == '=')));) {
        const char *end = is_quote(*at) ? skip_string(at) : NULL;
        depth += (*at == '(') - (*at == ')');
        at = end ? end : at + 1;
    }
    return at;
}

struct phrase excerpt(const char *start, const char *end) {
    struct phrase phrase = {0};
    struct bytes rest = {(const uint8_t *)start, end - start};
    size_t length = 0;
    while (rest.size > 0 && length < sizeof phrase.text - 8) {
        const uint8_t *character = rest.data;
        int32_t code = utf8_take(&rest);
        if (code < ' ' || (code >= 0x7f && code < 0xa0)) { /* A terminal would obey it. */
            phrase.text[length++] = code == '\t' ? ' ' : '?';
        } else {
            memcpy(phrase.text + length, character, rest.data - character);
            length += rest.data - character;
        }
    }
    while (length > 0 && phrase.text[length - 1] == ' ') {
        length--;
    }
    snprintf(phrase.text + length, sizeof phrase.text - length, "%s", rest.size > 0 ? "..." : "");
    return phrase;
}

struct phrase in_decimal(int64_t number) {
    struct phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%" PRId64, number);
    return phrase;
}

struct phrase in_hex(unsigned number) {
    struct phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%s%04Xh", number >= 0xa000 ? "0" : "", number);
    return phrase;
}
