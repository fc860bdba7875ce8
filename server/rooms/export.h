/* Writes a whole room as one file, to keep or to move to another server. */
#pragma once
#include "server/rooms/file_in_pieces.h"
#include "server/rooms/room.h"

struct file_in_pieces *export_begin(struct room *room, struct buffer *piece,
                                    struct failure *failure); /* Or NULL. */
