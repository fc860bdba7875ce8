#include "tests/fuzz/fields.h"

#include <inttypes.h>
#include <stdio.h>

#include "core/base/events.h"
#include "tests/fuzz/target.h"
#include "tests/support/disks.h"

enum { KIND_NUMBER, KIND_BYTES, KIND_SECTION };
enum { LEAVE_OUT = 0xff };

struct field {
    struct bytes name, content;
    uint8_t kind;
    uint64_t number;
};

struct change {
    unsigned field, fields_seen;
    uint8_t method;
    uint32_t value;
    const char *spared;
};

static uint64_t change_number(uint64_t number, const struct change *change) {
    static const uint64_t edges[] = {0,          0,          1,           UINT8_MAX,       UINT8_MAX,
                                     UINT16_MAX, UINT32_MAX, LATEST_TIME, LATEST_TIME - 1, NEVER};
    uint32_t value = change->value;
    switch (change->method % 8) {
    case 0: return value % 16;
    case 1: return value & 0xff;
    case 2: return value >> change->method / 8;
    case 3: return number ^ (UINT64_C(1) << value % 57);
    case 4: return number + (int8_t)value;
    case 5: return (UINT64_C(1) << value % 18) - change->method / 8 % 2;
    default: return edges[value % COUNT_OF(edges)];
    }
}

static void change_bytes(struct buffer *bytes, const struct change *change) {
    size_t size = bytes->size;
    uint32_t place = change->value >> 8;
    switch (size ? change->method % 8 : 0) {
    case 0: append_random(bytes, 1 + place % 64, change->value); break;
    case 1: bytes->size = place % size; break;
    case 2:
        bytes->size = 0;
        append_random(bytes, size, change->value);
        break;
    case 3:
        bytes->size = 0;
        buffer_fill(bytes, change->value, size);
        break;
    case 4: bytes->data[place % MIN(size, 16)] = change->value; break;
    default: bytes->data[place % size] = change->value;
    }
}

static struct field take_field(struct reader *reader) {
    struct field field = {.name = reader_bytes(reader, reader_u8(reader))};
    field.kind = reader_u8(reader);
    if (field.kind == KIND_NUMBER) {
        field.number = reader_varint(reader);
    } else {
        field.content = reader_bytes(reader, reader_u32(reader));
    }
    return field;
}

/* A machine's state is fields again, unless it is packed, as in a parcel. */
static bool holds_plain_state(const struct field *field) {
    if (field->kind != KIND_BYTES || !bytes_equal(field->name, bytes_of_text("state"))) {
        return false;
    }
    struct reader reader = {.rest = field->content};
    while (reader.rest.size > 0) {
        take_field(&reader);
    }
    return !reader.overrun;
}

/* With no `output` it only counts the fields. */
static void rewrite(struct bytes fields, struct change *change, struct buffer *output) {
    for (struct reader reader = {.rest = fields}; reader.rest.size > 0;) {
        struct field field = take_field(&reader);
        REQUIRE(!reader.overrun);
        bool has_fields = field.kind == KIND_SECTION || holds_plain_state(&field);
        bool is_chosen = change->fields_seen++ == change->field &&
                         !(change->spared && bytes_equal(field.name, bytes_of_text(change->spared)));
        struct buffer changed = {0};
        if (has_fields) {
            rewrite(field.content, change, output ? &changed : NULL);
            field.content = buffer_bytes(&changed);
        } else if (output && is_chosen && field.kind == KIND_BYTES) {
            buffer_append(&changed, field.content.data, field.content.size);
            change_bytes(&changed, change);
            field.content = buffer_bytes(&changed);
        }
        if (output && !(is_chosen && change->method == LEAVE_OUT)) {
            buffer_append_u8(output, field.name.size);
            buffer_append(output, field.name.data, field.name.size);
            buffer_append_u8(output, field.kind);
            if (field.kind == KIND_NUMBER) {
                buffer_append_varint(output, is_chosen ? change_number(field.number, change) : field.number);
            } else {
                buffer_append_u32(output, field.content.size);
                buffer_append(output, field.content.data, field.content.size);
            }
        }
        buffer_free(&changed);
    }
}

void fields_change(struct buffer *state, struct reader *script, const char *spared) {
    struct change census = {0};
    rewrite(buffer_bytes(state), &census, NULL);
    struct change change = {.field = reader_u16(script) % MAX(census.fields_seen, 1), .spared = spared};
    change.method = reader_u8(script);
    change.value = reader_u32(script);
    struct buffer changed = {0};
    rewrite(buffer_bytes(state), &change, &changed);
    buffer_free(state);
    *state = changed;
}

void fields_print_difference(struct bytes one, struct bytes other) {
    for (struct reader first = {.rest = one}, second = {.rest = other};
         first.rest.size && second.rest.size;) {
        struct field a = take_field(&first), b = take_field(&second);
        if (a.number == b.number && bytes_equal(a.content, b.content)) {
            continue;
        }
        fprintf(stderr, "%.*s ", (int)a.name.size, a.name.data);
        if (a.kind == KIND_SECTION) {
            fputs("{ ", stderr);
            fields_print_difference(a.content, b.content);
            fputs("} ", stderr);
        } else if (a.kind == KIND_NUMBER) {
            fprintf(stderr, "%" PRIu64 " or %" PRIu64 ", ", a.number, b.number);
        }
    }
}
