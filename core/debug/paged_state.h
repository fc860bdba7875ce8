/* A saved state cut into pages, so that successive states share the memory that has not changed. */
#pragma once
#include "core/base/blob.h"

struct paged_state {
    struct blob **pages;
    size_t count;
};

/* Both return by how many bytes the memory in use has changed. `earlier` may be all zeros. */
size_t paged_state_make(struct paged_state *paged, struct bytes state, const struct paged_state *earlier);
size_t paged_state_free(struct paged_state *paged);
void paged_state_read(const struct paged_state *paged, struct buffer *state);
