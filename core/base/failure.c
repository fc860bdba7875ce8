#include "core/base/failure.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/base/unicode.h"

/* Messages quote users' names and may be cut short, yet have to be UTF-8 for JSON and harmless on a terminal.
 */
static void make_printable(char *message) {
    struct bytes rest = bytes_of_text(message);
    while (rest.size > 0) {
        char *character = message + (rest.data - (const uint8_t *)message);
        if (utf8_take(&rest) < ' ') {
            *character = '?';
        }
    }
}

bool failure_set(struct failure *failure, enum failure_kind kind, const char *format, ...) {
    char message[sizeof failure->message]; /* An argument may be the old message. */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    make_printable(message);
    failure->kind = kind;
    memcpy(failure->message, message, strlen(message) + 1);
    return false;
}

bool failure_prefix(struct failure *failure, const char *format, ...) {
    char context[sizeof failure->message / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    return failure_set(failure, failure->kind, "%s: %s", context, failure->message);
}
