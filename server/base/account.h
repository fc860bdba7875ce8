/* An account is whom work is done for: a seat, its shared links, a room's teachers or the operator. A seat's
 * lies within that of its group. Each has a share of all that the server can run out of (docs/shares.md). */
#pragma once
#include <stdatomic.h>

#include "server/base/queue.h"

enum share {
    /* Flows, so much a second. Whoever has used more has to wait. */
    SHARE_PACE,       /* Nanoseconds of a worker, for calls and for running at the original's speed. */
    SHARE_HURRY,      /* Nanoseconds that the workers have to spare. */
    SHARE_BACKGROUND, /* Nanoseconds of the pool and the store. */
    SHARE_REQUESTS,   /* Nanoseconds of the loop. */
    SHARE_STREAMS,    /* Bytes of streams and consoles. */
    FLOW_COUNT,
    /* Amounts. Whoever holds more is refused. */
    SHARE_MEMORY = FLOW_COUNT, /* Bytes on their way from and to clients. */
    SHARE_CONNECTIONS,
    SHARE_STORAGE, /* Bytes. Rooms measure them, and only note here who is over. */
    SHARE_COUNT,
};

/* What the loop spends beside the steps of jobs: nanoseconds for a request, and one for each of its bytes. */
enum { REQUEST_COST = 100 * 1000 };
/* However short a message is, to send or read it takes as long as this many bytes more. */
enum { STREAM_MESSAGE_COST = 1024 };

struct shares {
    uint64_t of[SHARE_COUNT]; /* 0 is no limit. */
    unsigned places;          /* That it may take in a queue at a time. */
    unsigned requests;        /* That are worked on at a time; 0 is no limit. */
};

struct account {
    struct shares shares;
    struct account *group; /* Or NULL. */

    /* Private to server/base. */
    unsigned references;
    atomic_uint_least64_t paid_off[FLOW_COUNT]; /* When what was spent will have been earned. */
    atomic_uint_least64_t over_since[FLOW_COUNT], over_at[FLOW_COUNT];
    atomic_uint_least64_t over_until[SHARE_COUNT]; /* For account_excesses. */
    size_t held[SHARE_COUNT];
    struct lane lanes[QUEUE_KINDS];

    struct gate { /* For server/api/gate.c. */
        struct list waiting;
        struct link link;
        unsigned working[2]; /* Small requests, and large ones. */
    } gate;
};

/* On the loop. All functions here accept NULL for an account, which has no limits. */
struct account *account_open(struct shares shares, struct account *group);
struct account *account_retain(struct account *account);
void account_release(struct account *account);

/* Flows, on any thread. Times are nanoseconds of one clock. */
void account_spend(struct account *account, enum share flow, uint64_t amount, uint64_t now);
uint64_t account_wait(const struct account *account, enum share flow, uint64_t now); /* 0: it may go on. */
uint64_t account_debt(const struct account *account, enum share flow, uint64_t now); /* Its own, as a time. */

/* Amounts, on the loop. One thing may be larger than the share, so an account that is not yet full may take
 * any. When its group is full, it may still have a little. `own` is what the asker already holds of it. */
bool account_is_full(const struct account *account, enum share amount, size_t own, size_t wanted);
bool account_has_reached_share(const struct account *account, enum share amount, size_t own); /* Its own. */
bool account_holds_twice_its_share(const struct account *account, enum share amount);
void account_hold(struct account *account, enum share amount, size_t *held,
                  size_t wanted); /* From `*held`. */

/* An excess, once it has been overdrawn for a while. account_spend does this, except for the workers' time.
 */
void account_note_overdraft(struct account *account, enum share flow, uint64_t now);
void account_note_excess(struct account *account, enum share share, uint64_t now);
/* Bit n is set if it was over share n within the last seconds. */
unsigned account_excesses(const struct account *account, uint64_t now);
