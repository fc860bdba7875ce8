#include "server/base/account.h"

#include <stdlib.h>

#include "server/base/loop.h"

#define EXCESS_IS_SHOWN (10 * SECOND)
#define EXCESS_PAUSE (3 * SECOND / 2)
#define BRIEF_EXCESS (3 * SECOND) /* Of a flow: to open a page or fetch a PDF is not worth showing. */
#define LONGEST_WAIT SECOND /* Beyond the bursts. One very dear thing must not stop an account for long. */

enum { LITTLE = 8 }; /* An eighth of its share. */

/* For how long a flow may be spent ahead. */
static const uint64_t bursts[FLOW_COUNT] = {
    [SHARE_PACE] = SECOND,          [SHARE_HURRY] = 2 * SECOND,   [SHARE_BACKGROUND] = SECOND,
    [SHARE_REQUESTS] = SECOND / 16, [SHARE_STREAMS] = SECOND / 8,
};

struct account *account_open(struct shares shares, struct account *group) {
    struct account *account = allocate(sizeof *account);
    account->shares = shares;
    account->group = account_retain(group);
    return account_retain(account);
}

struct account *account_retain(struct account *account) {
    if (account) {
        account->references++;
    }
    return account;
}

void account_release(struct account *account) {
    while (account && --account->references == 0) {
        struct account *group = account->group;
        for (size_t i = 0; i < QUEUE_KINDS; i++) {
            heap_free(&account->lanes[i].members);
        }
        free(account);
        account = group;
    }
}

uint64_t account_debt(const struct account *account, enum share flow, uint64_t now) {
    uint64_t paid_off = account ? account->paid_off[flow] : 0;
    return paid_off - MIN(paid_off, now);
}

static uint64_t overdraft(const struct account *account, enum share flow, unsigned burst_count,
                          uint64_t now) {
    uint64_t debt = account_debt(account, flow, now);
    return debt - MIN(debt, burst_count * bursts[flow]);
}

static void run_up_debt(struct account *account, enum share flow, uint64_t amount, uint64_t now) {
    if (!account || account->shares.of[flow] == 0) {
        return;
    }
    uint64_t most = 2 * bursts[flow] + LONGEST_WAIT;
    uint64_t cost = (uint64_t)MIN((double)most, (double)amount * SECOND / (double)account->shares.of[flow]);
    uint64_t before = account->paid_off[flow];
    while (!atomic_compare_exchange_weak(&account->paid_off[flow], &before,
                                         MIN(MAX(before, now) + cost, now + most))) {
    }
}

void account_spend(struct account *account, enum share flow, uint64_t amount, uint64_t now) {
    run_up_debt(account, flow, amount, now);
    run_up_debt(account ? account->group : NULL, flow, amount, now);
    if (flow != SHARE_PACE && flow != SHARE_HURRY) { /* To use the workers' spare time is no misuse. */
        account_note_overdraft(account, flow, now);
    }
}

void account_note_overdraft(struct account *account, enum share flow, uint64_t now) {
    if (!account || overdraft(account, flow, 1, now) == 0) {
        return;
    }
    if (atomic_exchange(&account->over_at[flow], now) + EXCESS_PAUSE < now) {
        account->over_since[flow] = now;
    } else if (account->over_since[flow] + BRIEF_EXCESS <= now) {
        account_note_excess(account, flow, now);
    }
}

/* A group's second burst is kept for those who are within their own share. */
uint64_t account_wait(const struct account *account, enum share flow, uint64_t now) {
    const struct account *group = account ? account->group : NULL;
    uint64_t own = overdraft(account, flow, 1, now);
    if (flow == SHARE_HURRY) { /* One seat may have all that the others leave. */
        own = MIN(own, overdraft(group, flow, 1, now));
    }
    return MAX(own, overdraft(group, flow, 2, now));
}

bool account_has_reached_share(const struct account *account, enum share amount, size_t own) {
    return account && account->shares.of[amount] > 0 &&
           account->held[amount] - own >= account->shares.of[amount];
}

bool account_holds_twice_its_share(const struct account *account, enum share amount) {
    return account && account->shares.of[amount] > 0 &&
           account->held[amount] / 2 >= account->shares.of[amount];
}

bool account_is_full(const struct account *account, enum share amount, size_t own, size_t wanted) {
    return account_has_reached_share(account, amount, own) ||
           (account && account_has_reached_share(account->group, amount, own) &&
            account->held[amount] - own + wanted > account->shares.of[amount] / LITTLE);
}

void account_hold(struct account *account, enum share amount, size_t *held, size_t wanted) {
    for (; account; account = account->group) {
        account->held[amount] += wanted - *held;
    }
    *held = wanted;
}

void account_note_excess(struct account *account, enum share share, uint64_t now) {
    if (account) {
        account->over_until[share] = now + EXCESS_IS_SHOWN;
    }
}

unsigned account_excesses(const struct account *account, uint64_t now) {
    unsigned excesses = 0;
    for (unsigned share = 0; account && share < SHARE_COUNT; share++) {
        excesses |= (unsigned)(account->over_until[share] > now) << share;
    }
    return excesses;
}
