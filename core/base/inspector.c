#include "core/base/inspector.h"

#include <stdarg.h>
#include <stdio.h>

void inspect_chip(struct inspector *inspector, const char *title) {
    inspector->chip(inspector->context, title);
}

void inspect_field(struct inspector *inspector, const char *name, const char *format, ...) {
    char value[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    inspector->field(inspector->context, name, value);
}
