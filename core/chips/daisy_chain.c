#include "core/chips/daisy_chain.h"

#include <assert.h>

#include "core/base/state.h"

enum { OPEN_BUS = 0xff };

void daisy_chain_add(struct daisy_chain *chain, struct daisy_link *link) {
    assert(chain->count < DAISY_CHAIN_CAPACITY);
    chain->links[chain->count++] = link;
}

static struct daisy_link *requester(const struct daisy_chain *chain) {
    for (unsigned i = 0; i < chain->count && !chain->links[i]->in_service; i++) {
        if (chain->links[i]->requests) {
            return chain->links[i];
        }
    }
    return NULL;
}

void daisy_chain_update(const struct daisy_chain *chain) {
    chain->set_interrupt(chain->context, requester(chain) != NULL);
}

uint8_t daisy_chain_acknowledge(const struct daisy_chain *chain) {
    struct daisy_link *link = requester(chain);
    chain->set_interrupt(chain->context, false);
    if (!link) {
        return OPEN_BUS;
    }
    link->requests = link->is_level;
    link->in_service = true;
    return link->vector;
}

void daisy_chain_reti(const struct daisy_chain *chain) {
    for (unsigned i = 0; i < chain->count; i++) {
        if (chain->links[i]->in_service) {
            chain->links[i]->in_service = false;
            daisy_chain_update(chain);
            return;
        }
    }
}

void daisy_link_reset(struct daisy_link *link) {
    link->requests = link->in_service = false;
}

void daisy_link_transfer(struct daisy_link *link, struct state *state) {
    state_bool(state, "requests", &link->requests);
    state_bool(state, "in_service", &link->in_service);
    state_u8(state, "vector", &link->vector);
}

const char *daisy_link_describe(const struct daisy_link *link) {
    if (link->in_service) {
        return "in service";
    }
    return link->requests ? "pending" : "quiet";
}
