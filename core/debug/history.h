/* A machine's recent past: states now and then, and all that happened to it in between. */
#pragma once
#include "core/debug/happening.h"
#include "core/debug/paged_state.h"
#include "core/machines/frozen.h"

enum {
    /* Leaves room within 8 MB for the machines that a replay needs. */
    HISTORY_BUDGET = 6 * 1024 * 1024,
    HISTORY_SPAN_MS = 10 * 60 * 1000,
};

/* A state, and what happened from then to the next. */
struct segment {
    struct moment start;
    uint64_t age_ms;              /* The history's, at the start. */
    bool is_jump;                 /* Media were changed: running the segment before does not lead here. */
    struct frozen_machine frozen; /* Its state is in `state`. */
    struct paged_state state;
    struct buffer happenings;
    size_t media_bytes; /* What the next one does not share. */
};

/* A place among the happenings. */
struct history_cursor {
    size_t segment, offset;
};

struct history {
    struct machine *machine; /* The one that it listens to, or NULL. */
    struct segment *segments;
    size_t count;
    size_t bytes, budget;
    /* Rises when cursors lose their meaning, and when a reset or new media call for the present. */
    unsigned generation;

    /* Time as a user feels it: it stands still in a pause, and does not race with the machine. */
    uint64_t age_ms, host_ms, cycles;
    struct machine_listener listener;
};

/* Listens to the machine from now on, until it is destroyed. With no machine, it is for history_add. */
struct history *history_create(struct machine *machine, size_t budget);
void history_destroy(struct history *history); /* Accepts NULL. */

/* Call after the machine has run, with any steady clock: keeps a state if one is due. */
void history_tick(struct history *history, uint64_t host_ms);
void history_note_edit(struct history *history, const struct edit *edit);
/* Takes `frozen` over as the newest state. */
void history_add(struct history *history, struct frozen_machine *frozen, struct moment start, bool is_jump);
/* Forgets all from the cursor on, and listens to `machine`, which stands there. */
void history_branch(struct history *history, struct history_cursor cursor, struct machine *machine);

/* The last that starts at or before the moment, or else the first. */
size_t history_find_segment(const struct history *history, struct moment moment);
struct reader history_reader(const struct history *history,
                             struct history_cursor cursor); /* To its segment's end. */
struct machine *history_thaw(const struct history *history, size_t segment, struct failure *failure);
