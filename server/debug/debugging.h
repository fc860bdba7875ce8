/* A runner's history and debugger, on its worker. Both are absent, and cost nothing, until they are wanted.
 */
#pragma once
#include "core/debug/debugger.h"

struct runner;

struct debugging {
    struct history *history;
    struct debugger *debugger;
    uint64_t used_at; /* By uv_hrtime. */
    size_t idle_seconds;
    bool is_watched;
    unsigned earlier_revisions, exchanges;
};

/* For the loop. It has no padding. */
struct debug_status {
    uint32_t state; /* enum debugger_state */
    uint32_t revision, is_in_past;
};

const char *debugger_state_name(enum debugger_state state);

/* What screens and listings show: the runner's machine, or its past. Never change it. */
struct machine *runner_shown(const struct runner *runner);
bool runner_is_stopped(const struct runner *runner); /* Paused or seeking: the present stands still. */

struct debugger *debugging_open(struct runner *runner);
void debugging_close(struct runner *runner);
/* Makes the moment shown the present. Fails if that would lose changes to media, unless they may go. */
bool debugging_branch(struct runner *runner, bool may_discard, struct failure *failure);
void debugging_get_going(struct runner *runner); /* Lets a short command finish within the call. */

/* For server/workers. */
void debugging_begin(struct runner *runner);
void debugging_let_go(struct runner *runner); /* Before the machine is replaced. */
void debugging_end(struct runner *runner);
void debugging_run(struct runner *runner, uint64_t until); /* In place of machine_run. */
bool debugging_is_seeking(const struct runner *runner);
void debugging_seek(struct runner *runner); /* One turn. */
void debugging_settle(struct runner *runner);
uint64_t debugging_closes_at(const struct runner *runner); /* By uv_hrtime, or NEVER. */
struct debug_status debugging_status(const struct runner *runner);
