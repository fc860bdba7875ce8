#include "core/base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"

enum { SMALLEST_CAPACITY = 64, VARINT_MORE = 0x80, VARINT_BITS = 7 };

struct bytes bytes_of_text(const char *text) {
    return (struct bytes){(const uint8_t *)text, strlen(text)};
}

bool bytes_equal(struct bytes a, struct bytes b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

bool bytes_start_with(struct bytes bytes, const char *prefix) {
    struct bytes start = bytes_of_text(prefix);
    return bytes_equal((struct bytes){bytes.data, MIN(bytes.size, start.size)}, start);
}

void buffer_free(struct buffer *buffer) {
    free(buffer->data);
    *buffer = (struct buffer){0};
}

struct bytes buffer_bytes(const struct buffer *buffer) {
    return (struct bytes){buffer->data, buffer->size};
}

const char *buffer_text(struct buffer *buffer) {
    buffer_append_u8(buffer, '\0');
    buffer->size--;
    return (const char *)buffer->data;
}

uint8_t *buffer_extend(struct buffer *buffer, size_t size) {
    if (!buffer->data || size > buffer->capacity - buffer->size) {
        buffer->capacity = MAX(MAX(buffer->capacity * 2, buffer->size + size), SMALLEST_CAPACITY);
        buffer->data = reallocate(buffer->data, buffer->capacity);
    }
    buffer->size += size;
    return buffer->data + buffer->size - size;
}

void buffer_append(struct buffer *buffer, const void *data, size_t size) {
    if (size > 0) {
        memcpy(buffer_extend(buffer, size), data, size);
    }
}

void buffer_append_text(struct buffer *buffer, const char *text) {
    buffer_append(buffer, text, strlen(text));
}

void buffer_append_u8(struct buffer *buffer, uint8_t value) {
    *buffer_extend(buffer, 1) = value;
}

void buffer_append_u16(struct buffer *buffer, uint16_t value) {
    buffer_append_u8(buffer, value & 0xff);
    buffer_append_u8(buffer, value >> 8);
}

void buffer_append_u32(struct buffer *buffer, uint32_t value) {
    buffer_append_u16(buffer, value & 0xffff);
    buffer_append_u16(buffer, value >> 16);
}

void buffer_append_varint(struct buffer *buffer, uint64_t value) {
    for (; value >= VARINT_MORE; value >>= VARINT_BITS) {
        buffer_append_u8(buffer, (value & 0xff) | VARINT_MORE);
    }
    buffer_append_u8(buffer, value);
}

void buffer_fill(struct buffer *buffer, uint8_t value, size_t count) {
    memset(buffer_extend(buffer, count), value, count);
}

void buffer_printf(struct buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments) {
    va_list trial;
    va_copy(trial, arguments);
    int length = vsnprintf(NULL, 0, format, trial);
    va_end(trial);
    if (length <= 0) {
        return;
    }
    size_t with_nul = (size_t)length + 1;
    vsnprintf((char *)buffer_extend(buffer, with_nul), with_nul, format, arguments);
    buffer->size--;
}

struct bytes reader_bytes(struct reader *reader, uint64_t size) {
    if (size > reader->rest.size) {
        reader->overrun = true;
        reader->rest.size = 0;
        return (struct bytes){reader->rest.data, 0};
    }
    struct bytes taken = {reader->rest.data, (size_t)size};
    if (size > 0) {
        reader->rest = (struct bytes){taken.data + size, reader->rest.size - taken.size};
    }
    return taken;
}

uint8_t reader_u8(struct reader *reader) {
    struct bytes taken = reader_bytes(reader, 1);
    return taken.size > 0 ? taken.data[0] : 0;
}

uint16_t reader_u16(struct reader *reader) {
    unsigned low = reader_u8(reader);
    return low | (unsigned)reader_u8(reader) << 8;
}

uint32_t reader_u32(struct reader *reader) {
    uint32_t low = reader_u16(reader);
    return low | (uint32_t)reader_u16(reader) << 16;
}

uint64_t reader_varint(struct reader *reader) {
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 64; shift += VARINT_BITS) {
        uint8_t byte = reader_u8(reader);
        value |= (uint64_t)(byte & ~VARINT_MORE) << shift;
        if (!(byte & VARINT_MORE)) {
            return value;
        }
    }
    reader->overrun = true;
    return 0;
}
