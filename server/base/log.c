#include "server/base/log.h"

#include <stdarg.h>
#include <stdio.h>

void log_line(enum log_level level, const char *format, ...) {
    static const char *const names[] = {"info", "warning", "error"};
    char text[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *character = text; *character; character++) {
        if ((unsigned char)*character < ' ') {
            *character = '?';
        }
    }
    fprintf(stderr, "lab80: %s: %s\n", names[level], text);
}
