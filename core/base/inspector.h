/* Chips explain their registers in words, for the debugger. Inspecting never changes a chip. */
#pragma once

struct inspector {
    void *context;
    void (*chip)(void *context, const char *title);
    void (*field)(void *context, const char *name, const char *value);
};

/* The board starts each chip ("8251 USART"), and the chip's `_inspect` function adds the fields. */
void inspect_chip(struct inspector *inspector, const char *title);
__attribute__((format(printf, 3, 4))) void inspect_field(struct inspector *inspector, const char *name,
                                                         const char *format, ...);
