/* Travels to the past in brief pieces: to a time, or to the last place where tracing would have stopped.
 * Since a machine only runs forwards, it replays ever wider windows, going back, until one has such a place.
 */
#pragma once
#include "core/debug/replay.h"

struct search {
    struct replay replay; /* Stands at the result in the end. */
    struct stop stop;

    enum { SEARCH_APPROACHING, SEARCH_SCANNING, SEARCH_LANDING } phase;
    const struct history *history;
    struct tracing tracing;
    struct moment origin;         /* Where the user stands. */
    struct moment window_end;     /* While landing, the target. */
    uint64_t window_start, width; /* While landing, a time at which to end sooner. */
    bool has_found, backs_off;
    struct moment found, scanned_from;
};

void search_for_time(struct search *search, const struct history *history, struct moment present,
                     uint64_t cycles);
/* With GOAL_INTO for one step, GOAL_WRITE for the place before a write, or GOAL_NONE for one of `points`. */
void search_backwards(struct search *search, const struct history *history, struct moment origin,
                      struct goal goal, struct points *points);
bool search_advance(struct search *search); /* True once it has arrived, or its replay has failed. */
