/* An exported room as a file (docs/formats.md), written and read one seat at a time. Not on the loop. */
#pragma once
#include "core/base/state.h"
#include "core/media/zip_writer.h"
#include "server/base/table.h"
#include "server/store/belongings.h"
#include "server/store/checkpoint.h"

#define ROOM_INDEX_NAME "room.json"

enum { ROOM_FILE_VERSION = 3, ROOM_INDEX_LIMIT = 1024 * 1024 };

struct room_file {          /* All zeros is ready for either. */
    struct archive archive; /* For reading. */
    struct zip_writer zip;  /* For writing. */
    size_t seats;           /* So far. The template is the first. */

    struct state state;
    struct buffer kept, contents;
    struct buffer places; /* Of each content: struct bytes for reading, struct known_content * for writing. */
    struct table known;
    size_t snapshot_bytes, pieces;
};

/* Of the file, packed or unpacked, for any room that keeps within `room_bytes`. */
size_t room_file_limit(uint64_t room_bytes);

/* These append to `output`, which may be emptied between them. */
void room_file_begin(struct room_file *file, struct bytes index, struct buffer *output);
void room_file_add_seat(struct room_file *file, const struct checkpoint *seat, struct belongings *belongings);
void room_file_pass_on(struct room_file *file); /* After each seat or record, so that little is held. */
void room_file_end(struct room_file *file);

bool room_file_open(struct room_file *file, struct bytes input, size_t limit, struct bytes *index,
                    struct failure *failure);
bool room_file_has_belongings(const struct room_file *file); /* Version 1 has none. */
/* Checks all that it gives. NULL on failure. */
struct checkpoint *room_file_take_seat(struct room_file *file, struct belongings *belongings,
                                       const struct stock *stock, struct failure *failure);

/* For term_file.c, which adds to `state`. */
void room_file_transfer_parcel(struct room_file *file, struct parcel *parcel);
void room_file_transfer_text(struct state *state, const char *name, char *text, size_t size);

void room_file_free(struct room_file *file);
