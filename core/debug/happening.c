#include "core/debug/happening.h"

#include "core/base/memory.h"

enum { FIRST_EDIT_CODE = 128 };

static void append_moment(struct moment moment, struct buffer *output) {
    buffer_append_u8(output, MACHINE_MAX_CPUS);
    for (size_t i = 0; i < MACHINE_MAX_CPUS; i++) {
        buffer_append_varint(output, moment.cycles[i]);
    }
}

static struct moment take_moment(struct reader *reader) {
    struct moment moment = {0};
    size_t count = reader_u8(reader);
    reader->overrun |= count > MACHINE_MAX_CPUS;
    for (size_t i = 0; i < MIN(count, MACHINE_MAX_CPUS); i++) {
        moment.cycles[i] = reader_varint(reader);
    }
    return moment;
}

static void append_counted(struct bytes bytes, struct buffer *output) {
    buffer_append_varint(output, bytes.size);
    buffer_append(output, bytes.data, bytes.size);
}

void happening_append(const struct happening *happening, struct buffer *output) {
    const struct edit *edit = &happening->edit;
    const struct machine_input *input = &happening->input;
    bool is_edit = happening->is_edit;
    append_moment(happening->at, output);
    buffer_append_u8(output, is_edit ? FIRST_EDIT_CODE + edit->kind : input->kind);
    buffer_append_u8(output, is_edit ? edit->cpu : input->unit);
    buffer_append_varint(output, is_edit ? edit->value : input->value);
    append_counted(is_edit ? edit->data : input->data, output);
    append_counted(bytes_of_text(edit->name), output);
}

bool happening_take(struct reader *reader, struct happening *happening) {
    if (reader->rest.size == 0) {
        return false;
    }
    *happening = (struct happening){.at = take_moment(reader)};
    uint8_t code = reader_u8(reader);
    uint8_t unit = reader_u8(reader);
    uint64_t value = reader_varint(reader);
    struct bytes data = reader_bytes(reader, reader_varint(reader));
    struct bytes name = reader_bytes(reader, reader_varint(reader));
    reader->overrun |= name.size >= EDIT_NAME_SIZE;
    happening->is_edit = code >= FIRST_EDIT_CODE;
    if (!happening->is_edit) {
        happening->input = (struct machine_input){code, unit, value, data};
    } else if (!reader->overrun) {
        happening->edit = (struct edit){code - FIRST_EDIT_CODE, unit, .value = value, .data = data};
        for (size_t i = 0; i < name.size; i++) {
            happening->edit.name[i] = (char)name.data[i];
        }
    }
    return !reader->overrun;
}

bool happening_apply(const struct happening *happening, struct machine *machine, struct failure *failure) {
    if (!happening->is_edit) {
        return machine_input(machine, &happening->input, failure);
    }
    if (!edit_check(&happening->edit, machine, failure)) {
        return false;
    }
    edit_apply(&happening->edit, machine);
    return true;
}
