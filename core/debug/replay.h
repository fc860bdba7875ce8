/* A machine of its own that lives through a history again. Its output goes nowhere unless it is taken. */
#pragma once
#include "core/debug/history.h"
#include "core/debug/tracing.h"

struct replay {
    const struct history *history;
    struct machine *machine; /* NULL before the start. A jump replaces it. */
    struct history_cursor cursor;
    bool has_failed; /* It is then taken to have arrived. */
    struct failure failure;
};

/* From the last state at or before the moment. */
void replay_start(struct replay *replay, const struct history *history, struct moment moment);
void replay_end(struct replay *replay);

/* Does a brief piece of the way to `target`, with all that happened up to and at that moment, and returns
 * whether it has arrived. It also has once the first CPU is at `until`. `tracing` may be NULL.
 * The machine's output is that of this piece. */
bool replay_advance(struct replay *replay, struct moment target, uint64_t until, struct tracing *tracing);
/* Applies what happened at the machine's present moment. */
void replay_settle(struct replay *replay);

bool machine_has_same_media(const struct machine *a, const struct machine *b);
