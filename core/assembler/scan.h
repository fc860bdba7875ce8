/* Moving through a line, which ends with a NUL. */
#pragma once
#include "core/assembler/run.h"

static inline bool is_blank(char sign) {
    return sign == ' ' || sign == '\t';
}

static inline bool is_digit(char sign) {
    return sign >= '0' && sign <= '9';
}

static inline bool is_quote(char sign) {
    return sign == '\'' || sign == '"';
}

static inline bool starts_name(char sign) {
    return ((sign | 0x20) >= 'a' && (sign | 0x20) <= 'z') || sign == '_' || sign == '.' || sign == '?' ||
           sign == '@' || sign == '$';
}

static inline bool continues_name(char sign) {
    return starts_name(sign) || is_digit(sign);
}

static inline const char *skip_blanks(const char *at) {
    while (is_blank(*at)) {
        at++;
    }
    return at;
}

static inline const char *skip_word(const char *at) {
    while (continues_name(*at)) {
        at++;
    }
    return at;
}

/* These pass over blanks first, and leave `at` alone if they find nothing. */
bool take_sign(const char **at, char sign);
struct name *take_name(struct run *run, const char **at);

/* From its opening quote to behind the closing one, or NULL if there is none. */
const char *skip_string(const char *at);
/* The next comma outside strings and brackets, or the end of the statement. */
const char *skip_operand(const char *at);

struct phrase { /* A message's argument. */
    char text[64];
};

struct phrase excerpt(const char *start, const char *end);
struct phrase in_decimal(int64_t number);
struct phrase in_hex(unsigned number); /* Such as 0100h or 0FF00h. */
