#include "core/media/tape/tape.h"

#include <stdlib.h>
#include <strings.h>

#include "core/base/memory.h"
#include "core/media/tape/kc_signal.h"
#include "core/media/tape/serial_signal.h"
#include "core/media/tape/tape_sound.h"
#include "core/media/tape/wav.h"

void tape_append(struct buffer *tape, enum tape_segment_kind kind, uint16_t lead, struct bytes data) {
    buffer_append_u8(tape, kind);
    buffer_append_u16(tape, lead);
    buffer_append_u16(tape, data.size);
    buffer_append(tape, data.data, data.size);
}

bool tape_segment_at(struct bytes tape, uint32_t offset, struct tape_segment *segment) {
    if (offset >= tape.size) {
        return false;
    }
    struct reader reader = {.rest = {tape.data + offset, tape.size - offset}};
    segment->kind = reader_u8(&reader);
    segment->lead = reader_u16(&reader);
    segment->data = reader_bytes(&reader, reader_u16(&reader));
    segment->offset = offset;
    segment->end = tape.size - reader.rest.size;
    return !reader.overrun && (segment->kind != TAPE_KC_BLOCK || segment->data.size == KC_BLOCK_SIZE);
}

bool tape_next(struct bytes tape, struct tape_segment *segment) {
    return tape_segment_at(tape, segment->end, segment);
}

uint32_t tape_segment_pulse(const struct tape_segment *segment, uint32_t index) {
    if (segment->kind == TAPE_KC_BLOCK) {
        return kc_block_pulse(segment->lead, segment->data.data, index);
    }
    if (segment->kind != TAPE_PULSES || index >= segment->data.size / 2) {
        return 0;
    }
    const uint8_t *word = segment->data.data + 2 * (size_t)index;
    return MAX(word[0] | word[1] << 8, TAPE_SHORTEST_PULSE);
}

uint64_t tape_segment_microseconds(const struct tape_segment *segment) {
    if (segment->kind == TAPE_KC_BLOCK) {
        return kc_block_microseconds(segment->lead, segment->data.data);
    }
    if (segment->kind == TAPE_SERIAL) {
        return segment->lead * UINT64_C(1000) + segment->data.size * SERIAL_TAPE_BYTE_MICROSECONDS;
    }
    uint64_t sum = 0;
    for (uint32_t i = 0; i < segment->data.size / 2; i++) {
        sum += tape_segment_pulse(segment, i);
    }
    return sum;
}

uint64_t tape_microseconds(struct bytes tape, uint32_t until_offset) {
    uint64_t sum = 0;
    for (struct tape_segment segment = {0}; segment.end < until_offset && tape_next(tape, &segment);) {
        sum += tape_segment_microseconds(&segment);
    }
    return sum;
}

struct tape_program *tape_listing_add(struct tape_listing *listing, uint32_t offset) {
    if (listing->count == TAPE_MAX_PROGRAMS) {
        return NULL;
    }
    listing->programs[listing->count] = (struct tape_program){.kind = TAPE_DATA, .offset = offset};
    return &listing->programs[listing->count++];
}

void tape_copy_name(char *name, struct bytes padded) {
    while (padded.size > 0 && (padded.data[padded.size - 1] & ~' ') == 0) {
        padded.size--;
    }
    for (size_t i = 0; i < padded.size; i++) {
        name[i] = padded.data[i] >= ' ' && padded.data[i] <= '~' ? (char)padded.data[i] : '?';
    }
    name[padded.size] = '\0';
}

const char *tape_program_kind_name(enum tape_program_kind kind) {
    static const char *const names[] = {"code", "basic", "data"};
    return names[kind];
}

struct tape_listing *tape_list(const struct tape_family *family, struct bytes tape) {
    struct tape_listing *listing = allocate(sizeof *listing);
    family->list(tape, listing);
    return listing;
}

static bool read_wav(const struct tape_family *family, const struct file_window *file, struct buffer *tape,
                     struct failure *failure) {
    struct buffer pulses = {0};
    bool is_read = wav_read_pulses(file, &pulses, failure);
    if (is_read) {
        family->read_signal(buffer_bytes(&pulses), tape);
    }
    buffer_free(&pulses);
    return is_read &&
           (tape->size > 0 || failure_refuse(failure, FAILURE_INVALID, "no_tape_signal",
                                             "the recording holds no signal from this kind of computer"));
}

/* One program that loads makes a tape worth having; the listing shows the damage of the others. */
static bool is_usable(const struct tape_family *family, struct bytes tape, struct failure *failure) {
    if (tape.size > TAPE_MAX_SIZE) {
        return failure_refuse(failure, FAILURE_TOO_LARGE, "tape_too_long",
                              "the tape is too long: cut it into parts");
    }
    struct tape_listing *listing = tape_list(family, tape);
    bool usable = listing->count == 0;
    for (size_t i = 0; i < listing->count; i++) {
        usable |= !tape_program_is_damaged(&listing->programs[i]);
    }
    if (!usable) {
        const struct tape_program *first = listing->programs;
        *failure = first->damage;
        if (first->name[0]) {
            failure_prefix(failure, "%s", first->name);
        }
    }
    free(listing);
    return usable;
}

struct blob *tape_read_through(const struct tape_family *family, const struct file_window *file,
                               const char *name, struct failure *failure) {
    struct buffer tape = {0};
    struct bytes start = file->look(file, 0);
    /* Only a recording is ever too large to be seen whole. */
    bool is_read = is_wav(start) ? read_wav(family, file, &tape, failure)
                                 : start.size < file->size || family->read_image(start, name, &tape, failure);
    if (is_read && tape.size == 0) {
        is_read = failure_refuse(failure, FAILURE_INVALID, "foreign_tape",
                                 "this is no tape for this machine, which reads %s and WAV", family->formats);
    }
    struct blob *result =
        is_read && is_usable(family, buffer_bytes(&tape), failure) ? blob_copy(buffer_bytes(&tape)) : NULL;
    buffer_free(&tape);
    return result;
}

struct blob *tape_read(const struct tape_family *family, struct bytes file, const char *name,
                       struct failure *failure) {
    struct file_window whole = file_window_on(file);
    return tape_read_through(family, &whole, name, failure);
}

static bool write_wav(struct bytes tape, struct buffer *file, struct failure *failure) {
    struct tape_sound sound;
    if (!tape_sound_begin(&sound, tape, file, failure)) {
        return false;
    }
    tape_sound_write(&sound, SIZE_MAX);
    return true;
}

bool tape_write(const struct tape_family *family, struct bytes tape, const char *format, struct buffer *file,
                struct failure *failure) {
    if (strcasecmp(format, "wav") == 0) {
        return write_wav(tape, file, failure);
    }
    if (strcasecmp(format, family->extensions[0]) == 0) {
        return family->write_image(tape, file, failure);
    }
    return failure_refuse(failure, FAILURE_INVALID, "unknown_tape_format",
                          "tapes of this machine are written as %s or wav, not as '%.20s'",
                          family->extensions[0], format);
}
