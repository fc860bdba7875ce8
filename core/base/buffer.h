/* Bytes: a borrowed view, a growing buffer, and a reader that cannot overrun. Numbers are little-endian. */
#pragma once
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct bytes {
    const uint8_t *data;
    size_t size;
};

struct bytes bytes_of_text(const char *text);
bool bytes_equal(struct bytes a, struct bytes b);
bool bytes_start_with(struct bytes bytes, const char *prefix);

struct buffer { /* All zeros is an empty buffer. */
    uint8_t *data;
    size_t size, capacity;
};

void buffer_free(struct buffer *buffer); /* Leaves it empty and usable. */
struct bytes buffer_bytes(const struct buffer *buffer);
const char *buffer_text(struct buffer *buffer); /* Ends it with a NUL that is not counted in size. */
uint8_t *buffer_extend(struct buffer *buffer, size_t size); /* Returns the new, unset bytes. */
void buffer_append(struct buffer *buffer, const void *data, size_t size);
void buffer_append_text(struct buffer *buffer, const char *text);
void buffer_append_u8(struct buffer *buffer, uint8_t value);
void buffer_append_u16(struct buffer *buffer, uint16_t value);
void buffer_append_u32(struct buffer *buffer, uint32_t value);
void buffer_append_varint(struct buffer *buffer, uint64_t value); /* Unsigned LEB128. */
void buffer_fill(struct buffer *buffer, uint8_t value, size_t count);
__attribute__((format(printf, 2, 3))) void buffer_printf(struct buffer *buffer, const char *format, ...);
__attribute__((format(printf, 2, 0))) void buffer_vprintf(struct buffer *buffer, const char *format,
                                                          va_list arguments);

/* Reading past the end gives zeros or no bytes and sets `overrun`, so one check at the end is enough. */
struct reader {
    struct bytes rest;
    bool overrun;
};

uint8_t reader_u8(struct reader *reader);
uint16_t reader_u16(struct reader *reader);
uint32_t reader_u32(struct reader *reader);
uint64_t reader_varint(struct reader *reader);
struct bytes reader_bytes(struct reader *reader, uint64_t size);
