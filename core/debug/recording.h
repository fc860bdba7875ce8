/* A stretch of history as a file (docs/formats.md), with the state that replaying it must lead to. */
#pragma once
#include "core/debug/replay.h"

/* From the oldest state up to `end`, which stands at the cursor; or with no cursor, is the present.
 * It starts later where that leaves `most_jumps` changes of media, each of which costs a whole state.
 * The result shares nothing that changes, so another thread may encode it. */
struct recording *recording_take(const struct history *history, struct machine *end,
                                 const struct history_cursor *cursor, unsigned most_jumps);
void recording_destroy(struct recording *recording); /* Accepts NULL. */

bool recording_encode(const struct recording *recording, struct buffer *file, struct failure *failure);
struct recording *recording_decode(struct bytes file, struct failure *failure); /* Or NULL. */

/* Gives the machine at the end; or NULL, also if it is not in the recorded state then.
 * `take_output`, unless it is NULL, gets to see the machine after each piece of the way. */
struct machine *recording_replay(const struct recording *recording,
                                 void (*take_output)(void *context, const struct machine *machine),
                                 void *context, struct failure *failure);
