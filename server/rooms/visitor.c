#include "server/rooms/visitor.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/seats/watcher.h"

/* After this part of the idle time without a page, a seat makes way when there is no other place. */
#define ABANDONED_AFTER (SECOND / 10)
/* Visitors are turned away well before seats in rooms are. */
#define FULL_LOAD 0.7

enum { SWEEP_MS = 1000, REMOVALS_PER_TURN = 16, SHED_ONE_IN = 4, BUSY_PATIENCE = 2 };

struct visitor_address {
    struct table_entry entry;
    char key[2 * sizeof(uint64_t) + 1];
    struct list visitors;
};

struct visitor *visitor_of_seat(const struct visitors *visitors, const struct seat *seat) {
    struct table_entry *entry =
        seat && seat_is_transient(seat) ? table_find(&visitors->by_seat, seat->id) : NULL;
    return entry ? CONTAINER_OF(entry, struct visitor, entry) : NULL;
}

static struct visitor_address *find_address(const struct visitors *visitors, const char *key) {
    struct table_entry *entry = table_find(&visitors->addresses, key);
    return entry ? CONTAINER_OF(entry, struct visitor_address, entry) : NULL;
}

static void on_seat_removed(struct seat_observer *observer, struct seat *seat) {
    struct visitors *visitors = CONTAINER_OF(observer, struct visitors, seat_observer);
    struct visitor *visitor = visitor_of_seat(visitors, seat);
    if (!visitor) {
        return;
    }
    list_remove(&visitor->address->visitors, &visitor->at_address);
    if (visitor->address->visitors.count == 0) {
        table_remove(&visitors->addresses, &visitor->address->entry);
        free(visitor->address);
    }
    table_remove(&visitors->by_seat, &visitor->entry);
    list_remove(&visitors->all, &visitor->in_all);
    visitor->exhibit->visitors--;
    exhibit_release(visitor->exhibit);
    packed_checkpoint_release(visitor->start);
    free(visitor->invitations);
    free(visitor);
}

/* Removes the seat that was abandoned longest ago, at this address or with NULL at any. */
static bool clear_a_place(struct visitors *visitors, const struct visitor_address *address) {
    struct seat *oldest = NULL;
    uint64_t now = uv_hrtime();
    uint64_t patience = visitors->config->exhibits.idle_seconds * ABANDONED_AFTER;
    size_t offset = address ? offsetof(struct visitor, at_address) : offsetof(struct visitor, in_all);
    for (struct link *link = (address ? &address->visitors : &visitors->all)->first; link;
         link = link->next) {
        const struct visitor *visitor = link_member(link, offset);
        struct seat *seat = visitor->seat;
        if (seat->watchers.count == 0 && MAX(visitor->watched_at, seat->used_at) + patience <= now &&
            (!oldest || seat->used_at < oldest->used_at)) {
            oldest = seat;
        }
    }
    if (oldest) {
        seat_forget(oldest);
    }
    return oldest != NULL;
}

static bool is_short_of_sockets(const struct visitors *visitors) {
    return visitors->sockets->open > visitors->sockets->limit / 2;
}

static bool refuse_as_full(struct failure *failure) {
    return failure_refuse(failure, FAILURE_UNAVAILABLE, "exhibits_full",
                          "sorry, the lab is full just now; please try again in a few minutes");
}

static bool find_place(struct visitors *visitors, const char *address_key, struct failure *failure) {
    const struct exhibit_config *limits = &visitors->config->exhibits;
    const struct seats *seats = visitors->seats;
    const struct visitor_address *address = find_address(visitors, address_key);
    if (address && address->visitors.count >= limits->visitors_per_address &&
        !clear_a_place(visitors, address)) {
        return failure_refuse(failure, FAILURE_TOO_OFTEN, "exhibits_full_for_address",
                              "sorry, the lab is full for your network, which has %zu machines running; "
                              "please try again in a few minutes",
                              address->visitors.count);
    }
    bool is_busy = seats->overload.refuses_seats || visitors->busy_seconds >= BUSY_PATIENCE ||
                   is_short_of_sockets(visitors);
    bool is_full = visitors->all.count >= limits->visitors ||
                   seats->all.count + seats->ordered >= visitors->config->limits.seats;
    return (!is_busy && (!is_full || clear_a_place(visitors, NULL))) || refuse_as_full(failure);
}

bool visitors_let_watch(const struct visitors *visitors, const struct seat *seat, struct failure *failure) {
    if (seat_is_transient(seat) && MAX(seat->streams, seat->watchers.count) >= VISITOR_VIEWER_LIMIT) {
        return failure_refuse(failure, FAILURE_UNAVAILABLE, "too_many_viewers",
                              "the seat has reached its limit of %d viewers", VISITOR_VIEWER_LIMIT);
    }
    return !seat_is_transient(seat) || !is_short_of_sockets(visitors) || refuse_as_full(failure);
}

struct visitor *visitors_admit(struct visitors *visitors, struct exhibit *exhibit, uint64_t source,
                               char token[TOKEN_SIZE], struct failure *failure) {
    struct visitor_address fresh = {0};
    snprintf(fresh.key, sizeof fresh.key, "%" PRIx64, source);
    if (!find_place(visitors, fresh.key, failure)) {
        visitors->turned_away++;
        return NULL;
    }
    struct visitor_address *address = find_address(visitors, fresh.key);
    if (!address) {
        address = duplicate(&fresh, sizeof fresh);
        table_add(&visitors->addresses, &address->entry, address->key);
    }
    struct visitor *visitor = allocate(sizeof *visitor);
    *visitor = (struct visitor){
        .visitors = visitors,
        .exhibit = exhibit_retain(exhibit),
        .seat = seats_add_transient(visitors->seats, exhibit_title(exhibit), exhibit->scene.moment,
                                    exhibit->group, exhibit_rights(exhibit)),
        .start = packed_checkpoint_retain(exhibit->scene.moment),
        .address = address,
    };
    table_add(&visitors->by_seat, &visitor->entry, visitor->seat->id);
    list_append(&visitors->all, &visitor->in_all);
    list_append(&address->visitors, &visitor->at_address);
    exhibit->visitors++;
    visitors->visits++;
    struct grant grant = grant_make(visitors->config->node, ROLE_OWNER, visitor->seat->id, NULL, token);
    keys_admit(visitors->keys, &grant);
    return visitor;
}

/* Rooms go first. When they need the places or the workers, the visitors who came last have to leave. */
static void judge_load(struct visitors *visitors) {
    const struct seats *seats = visitors->seats;
    size_t awake = 0;
    LIST_EACH(visitor, &visitors->all, struct visitor, in_all) {
        awake += seat_is_awake(visitor->seat);
    }
    bool is_busy = seats->overload.load >= FULL_LOAD;
    visitors->busy_seconds = is_busy ? visitors->busy_seconds + 1 : 0;
    bool slows_others = is_busy && seats->overload.refuses_seats && seats->awake.count > awake;
    visitors->awake_too_many = slows_others ? (awake + SHED_ONE_IN - 1) / SHED_ONE_IN : 0;
}

static bool must_leave(struct visitors *visitors, const struct visitor *visitor, uint64_t now) {
    const struct seats *seats = visitors->seats;
    if (!visitor->exhibit->details || seats->all.count > visitors->config->limits.seats ||
        visitor->seat->used_at + visitors->config->exhibits.idle_seconds * SECOND <= now) {
        return true;
    }
    bool is_shed = visitors->awake_too_many > 0 && seat_is_awake(visitor->seat);
    visitors->awake_too_many -= is_shed;
    return is_shed;
}

/* A few in each turn of the loop, which thousands that leave together would hold up. */
static void remove_some(uv_timer_t *timer) {
    struct visitors *visitors = CONTAINER_OF(timer, struct visitors, removal);
    uint64_t now = uv_hrtime();
    size_t removed = 0;
    for (struct link *link = visitors->all.last, *previous; link; link = previous) {
        previous = link->previous;
        struct visitor *visitor = CONTAINER_OF(link, struct visitor, in_all);
        if (must_leave(visitors, visitor, now)) {
            seat_forget(visitor->seat);
            if (++removed == REMOVALS_PER_TURN) {
                uv_timer_start(timer, remove_some, 1, 0);
                return;
            }
        }
    }
}

static void sweep(uv_timer_t *timer) {
    struct visitors *visitors = CONTAINER_OF(timer, struct visitors, sweep);
    judge_load(visitors);
    remove_some(&visitors->removal);
    uint64_t now = uv_hrtime();
    LIST_EACH(visitor, &visitors->all, struct visitor, in_all) {
        if (visitor->seat->watchers.count > 0) {
            visitor->watched_at = now;
        }
        seat_doze_off(visitor->seat);
    }
}

void visitors_follow_exhibits(struct visitors *visitors) {
    LIST_EACH(visitor, &visitors->all, struct visitor, in_all) {
        unsigned rights = exhibit_rights(visitor->exhibit);
        if (visitor->exhibit->details && visitor->seat->transient.rights != rights) {
            visitor->seat->transient.rights = rights;
            seat_announce_change(visitor->seat);
        }
    }
    remove_some(&visitors->removal);
}

void visitors_start(struct visitors *visitors, struct metrics *metrics) {
    visitors->seat_observer.removed = on_seat_removed;
    list_append(&visitors->seats->observers, &visitors->seat_observer.link);
    uv_timer_init(&visitors->seats->loop->uv, &visitors->removal);
    uv_timer_init(&visitors->seats->loop->uv, &visitors->sweep);
    uv_timer_start(&visitors->sweep, sweep, SWEEP_MS, SWEEP_MS);
    metrics_add_count(metrics, "visitors", &visitors->all.count, "Visitors' seats.");
    metrics_add_total(metrics, "visits_total", &visitors->visits, "Visitors who were given a seat.");
    metrics_add_total(metrics, "visits_refused_total", &visitors->turned_away,
                      "Visitors who were told that the lab is full.");
}

void visitors_stop(struct visitors *visitors) {
    uv_close((uv_handle_t *)&visitors->sweep, NULL);
    uv_close((uv_handle_t *)&visitors->removal, NULL);
    LIST_EACH(visitor, &visitors->all, struct visitor, in_all) {
        seat_forget(visitor->seat);
    }
    table_free(&visitors->by_seat);
    table_free(&visitors->addresses);
}
