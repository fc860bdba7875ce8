/* The work of a tour's seats as a zip file. */
#pragma once
#include "core/media/cpm_text.h"
#include "server/rooms/file_in_pieces.h"
#include "server/rooms/tour.h"

/* It takes the tour over. `in_folders` gives each seat a folder of its name. */
struct file_in_pieces *collecting_begin(struct tour tour, bool in_folders, enum conversion_mode mode,
                                        const struct stock *stock, struct buffer *piece);
