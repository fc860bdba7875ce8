/* Visitors: strangers, each with a transient seat that is a copy of an exhibit. Nothing of them is stored.
 * Everything here belongs to the loop. */
#pragma once
#include "server/base/sockets.h"
#include "server/rooms/exhibit.h"
#include "server/store/key_rows.h"

enum { VISITOR_VIEWER_LIMIT = 8 };

struct visitor {
    struct visitors *visitors;
    struct exhibit *exhibit;
    struct seat *seat;
    struct packed_checkpoint *start;  /* The exhibit's moment when the visitor came. */
    struct link_listing *invitations; /* NULL before the first. */

    uint64_t watched_at; /* By uv_hrtime. */
    struct visitor_address *address;
    struct table_entry entry;
    struct link in_all, at_address;
};

struct visitors {
    /* Set before visitors_start. */
    const struct server_config *config;
    struct seats *seats;
    struct keys *keys;
    const struct socket_budget *sockets;

    struct list all; /* In the order of their coming. */

    /* Private to server/rooms. */
    struct table by_seat, addresses;
    struct seat_observer seat_observer;
    uv_timer_t sweep, removal;
    size_t busy_seconds, awake_too_many;
    uint64_t visits, turned_away;
};

void visitors_start(struct visitors *visitors, struct metrics *metrics);
void visitors_stop(struct visitors *visitors);            /* Removes their seats. */
void visitors_follow_exhibits(struct visitors *visitors); /* After one has changed or gone. */

/* `source` is from address_source. The token opens the seat. NULL if there is no place. */
struct visitor *visitors_admit(struct visitors *visitors, struct exhibit *exhibit, uint64_t source,
                               char token[TOKEN_SIZE], struct failure *failure);
struct visitor *visitor_of_seat(const struct visitors *visitors,
                                const struct seat *seat); /* Or NULL; accepts it. */
/* Whether the seat may have one more viewer, as far as it is a visitor's. */
bool visitors_let_watch(const struct visitors *visitors, const struct seat *seat, struct failure *failure);

/* An invitation is a shared link that lives as long as the seat. */
bool visitor_invite(struct visitor *visitor, const struct grant *link, const char *label,
                    struct failure *failure);
bool visitor_revoke(struct visitor *visitor, const char *link, struct failure *failure);
