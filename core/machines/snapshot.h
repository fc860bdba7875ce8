/* A whole machine with its ROMs and media as one compressed, checksummed file (docs/formats.md). */
#pragma once
#include "core/machines/frozen.h"

/* The largest disks, tape and printout of one machine come to 37 MiB. */
enum { SNAPSHOT_UNPACKED_LIMIT = 48 * 1024 * 1024 };

/* `extra` is the host's own state in the same file, such as the printout; it may be empty. */
void snapshot_encode(const struct frozen_machine *frozen, struct bytes extra, struct buffer *file);
/* `extra` is empty, or NULL. On failure nothing is left to free. */
bool snapshot_decode(struct bytes file, struct frozen_machine *frozen, struct buffer *extra,
                     struct failure *failure);

/* The file's content as fields, for other files that hold a machine. After a failed load, free `frozen`. */
void snapshot_transfer(struct frozen_machine *frozen, struct state *state);
