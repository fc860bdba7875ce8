/* A cassette is a blob: a row of segments (docs/formats.md). It never changes, so machines, checkpoints and
 * history share it. Any bytes are safe to read as a tape. */
#pragma once
#include "core/base/blob.h"
#include "core/base/failure.h"
#include "core/base/file_window.h"

enum {
    TAPE_MAX_SIZE = 8 * 1024 * 1024,
    TAPE_FILE_LIMIT = 256 * 1024 * 1024,
    TAPE_MAX_PROGRAMS = 256, /* That are listed. */
    TAPE_LONGEST_WAV_MINUTES = 90,
    TAPE_SHORTEST_PULSE = 20, /* Microseconds. */
};

enum tape_segment_kind {
    TAPE_PULSES = 1,   /* Words: microseconds from edge to edge. */
    TAPE_KC_BLOCK = 2, /* lead: periods of leader. Number, 128 bytes, checksum. */
    TAPE_SERIAL = 3,   /* lead: milliseconds of idle tone. Bytes at 1200 baud. */
    TAPE_DROPOUT = 4,  /* Marks where a recording of serial bytes could not be read. */
};

struct tape_segment {
    uint8_t kind; /* enum tape_segment_kind */
    uint16_t lead;
    struct bytes data;
    uint32_t offset, end; /* In the tape. */
};

void tape_append(struct buffer *tape, enum tape_segment_kind kind, uint16_t lead, struct bytes data);
bool tape_segment_at(struct bytes tape, uint32_t offset,
                     struct tape_segment *segment); /* False at the end. */
/* Moves on to the next segment, or from a zeroed one to the first. */
bool tape_next(struct bytes tape, struct tape_segment *segment);
uint64_t tape_segment_microseconds(const struct tape_segment *segment);
/* The time from edge `index` of a segment of pulses or a KC block to the next; 0 past the last. */
uint32_t tape_segment_pulse(const struct tape_segment *segment, uint32_t index);
uint64_t tape_microseconds(struct bytes tape, uint32_t until_offset);

enum tape_program_kind { TAPE_MACHINE_CODE, TAPE_BASIC, TAPE_DATA };

struct tape_program {
    enum tape_program_kind kind;
    char name[9], type[4]; /* Printable ASCII; other bytes show as '?'. */
    char command[9];       /* For machine code that does not start by itself: what starts it, if known. */
    bool starts_itself;    /* A BASIC program that needs no RUN. */
    uint16_t address;      /* Where machine code asks to be loaded, if the tape says so. */
    uint32_t offset, size; /* Of its first segment; and in bytes of content. */
    struct failure damage; /* All zeros, or such as "block 3 is damaged". */
};

static inline bool tape_program_is_damaged(const struct tape_program *program) {
    return program->damage.part_count > 0;
}

struct tape_listing {
    size_t count;
    struct tape_program programs[TAPE_MAX_PROGRAMS];
};

struct tape_program *tape_listing_add(struct tape_listing *listing, uint32_t offset); /* NULL when full. */
void tape_copy_name(char *name, struct bytes padded); /* `name` has room for one more byte. */
const char *tape_program_kind_name(enum tape_program_kind kind);

/* The cassettes of one kind of machine, and the files that people keep them in. */
struct tape_family {
    const char *formats;           /* For messages, without WAV: "KC-TAP, KCC". */
    const char *const *extensions; /* That it reads. The first is its own image format. */
    /* Appends the tape in an image. Sets no failure, but returns true with no tape, if it is none. */
    bool (*read_image)(struct bytes file, const char *name, struct buffer *tape, struct failure *failure);
    void (*read_signal)(struct bytes pulses, struct buffer *tape);
    bool (*write_image)(struct bytes tape, struct buffer *file, struct failure *failure);
    void (*list)(struct bytes tape, struct tape_listing *listing);
};

/* Decides by content; `name` is only for formats that store none. NULL if the file is no tape, or all its
 * programs are damaged. */
struct blob *tape_read(const struct tape_family *family, struct bytes file, const char *name,
                       struct failure *failure);
struct blob *tape_read_through(const struct tape_family *family, const struct file_window *file,
                               const char *name, struct failure *failure);
/* `format` is "wav" or the family's first extension. */
bool tape_write(const struct tape_family *family, struct bytes tape, const char *format, struct buffer *file,
                struct failure *failure);
struct tape_listing *tape_list(const struct tape_family *family, struct bytes tape); /* Free with free(). */
