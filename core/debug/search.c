#include "core/debug/search.h"

#include "core/base/memory.h"

enum { STEP_WINDOW = 1024, FIRST_WINDOW = 256 * 1024, WINDOW_GROWTH = 4 };

static struct moment at_cycles(uint64_t cycles) {
    struct moment moment = moment_never();
    moment.cycles[0] = cycles;
    return moment;
}

static void land(struct search *search, struct moment target, uint64_t until) {
    search->phase = SEARCH_LANDING;
    search->window_end = target;
    search->window_start = until;
    replay_start(&search->replay, search->history, moment_earliest(target, at_cycles(until)));
}

static void open_window(struct search *search, struct moment end, uint64_t width) {
    search->phase = SEARCH_APPROACHING;
    search->window_end = end;
    search->width = width;
    search->window_start = end.cycles[0] - MIN(width, end.cycles[0]);
    search->has_found = false;
    replay_start(&search->replay, search->history, at_cycles(search->window_start));
}

void search_for_time(struct search *search, const struct history *history, struct moment present,
                     uint64_t cycles) {
    search->history = history;
    search->stop = (struct stop){.reason = STOP_REWIND};
    land(search, present, cycles);
}

void search_backwards(struct search *search, const struct history *history, struct moment origin,
                      struct goal goal, struct points *points) {
    search->history = history;
    search->tracing = (struct tracing){.points = points, .goal = goal};
    search->origin = origin;
    search->backs_off = false;
    open_window(search, origin, goal.kind == GOAL_INTO ? STEP_WINDOW : FIRST_WINDOW);
}

static void note_stop(struct search *search) {
    struct stop stop = search->tracing.stop;
    struct moment moment = moment_of(search->replay.machine);
    search->tracing.has_stopped = false;
    if (stop.reason == STOP_WRITE || moment.cycles[stop.cpu] < search->origin.cycles[stop.cpu]) {
        search->has_found = true;
        search->found = moment;
        search->stop = search->backs_off ? search->stop : stop;
    }
}

static void close_window(struct search *search) {
    struct moment oldest = search->history->segments[0].start;
    if (search->has_found && search->tracing.goal.kind == GOAL_WRITE) {
        search_backwards(search, search->history, search->found,
                         (struct goal){.kind = GOAL_INTO, .cpu = search->stop.cpu}, NULL);
        search->backs_off = true;
    } else if (search->has_found) {
        land(search, search->found, NEVER);
    } else if (search->window_start <= oldest.cycles[0]) {
        if (!search->backs_off) {
            search->stop = (struct stop){.reason = STOP_OLDEST, .cpu = search->tracing.goal.cpu};
        }
        land(search, oldest, NEVER);
    } else {
        open_window(search, search->scanned_from, search->width * WINDOW_GROWTH);
    }
}

bool search_advance(struct search *search) {
    struct replay *replay = &search->replay;
    if (replay->has_failed) {
        return true;
    }
    if (search->phase == SEARCH_SCANNING) {
        if (replay_advance(replay, search->window_end, NEVER, &search->tracing) && !replay->has_failed) {
            close_window(search);
        } else if (search->tracing.has_stopped) {
            note_stop(search);
        }
        return false;
    }
    bool has_arrived = replay_advance(replay, search->window_end, search->window_start, NULL);
    if (has_arrived && search->phase == SEARCH_APPROACHING && !replay->has_failed) {
        search->phase = SEARCH_SCANNING;
        search->scanned_from = moment_of(replay->machine);
        return false;
    }
    return has_arrived;
}
