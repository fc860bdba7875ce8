#include "core/debug/paged_state.h"

#include <stdlib.h>

#include "core/base/memory.h"
#include "core/base/state.h"

enum { PAGE_SIZE = 1024, PAGE_OVERHEAD = sizeof(struct blob) + 32 };

struct cutter {
    const uint8_t *rest;
    struct buffer pieces; /* struct bytes */
};

static void cut_up_to(struct cutter *cutter, const uint8_t *end) {
    while (cutter->rest < end) {
        struct bytes piece = {cutter->rest, MIN(end - cutter->rest, PAGE_SIZE)};
        buffer_append(&cutter->pieces, &piece, sizeof piece);
        cutter->rest += piece.size;
    }
}

/* Numbers vary in length, so pages must start where a memory does. */
static void cut_around(void *context, struct bytes array) {
    if (array.size >= PAGE_SIZE) {
        cut_up_to(context, array.data);
        cut_up_to(context, array.data + array.size);
    }
}

static struct blob *page_if_equal(const struct paged_state *paged, size_t index, struct bytes piece) {
    return index < paged->count && bytes_equal(paged->pages[index]->bytes, piece) ? paged->pages[index]
                                                                                  : NULL;
}

size_t paged_state_make(struct paged_state *paged, struct bytes state, const struct paged_state *earlier) {
    struct cutter cutter = {.rest = state.data};
    state_visit_arrays(state, cut_around, &cutter);
    cut_up_to(&cutter, state.data + state.size);
    const struct bytes *pieces = (const void *)cutter.pieces.data;
    size_t count = cutter.pieces.size / sizeof *pieces;
    size_t used = count * sizeof(struct blob *);
    *paged = (struct paged_state){.pages = allocate(used)};
    for (size_t i = 0; i < count; i++) {
        /* Counted from the end, pages still match after a queue near the start has grown. */
        struct blob *same = page_if_equal(earlier, i + earlier->count - count, pieces[i]);
        same = same ? same : page_if_equal(earlier, i, pieces[i]);
        same = same ? same : page_if_equal(paged, i - 1, pieces[i]);
        paged->pages[paged->count++] = same ? blob_retain(same) : blob_copy(pieces[i]);
        used += same ? 0 : pieces[i].size + PAGE_OVERHEAD;
    }
    buffer_free(&cutter.pieces);
    return used;
}

size_t paged_state_free(struct paged_state *paged) {
    size_t freed = paged->count * sizeof(struct blob *);
    for (size_t i = 0; i < paged->count; i++) {
        freed += paged->pages[i]->references == 1 ? paged->pages[i]->bytes.size + PAGE_OVERHEAD : 0;
        blob_release(paged->pages[i]);
    }
    free(paged->pages);
    *paged = (struct paged_state){0};
    return freed;
}

void paged_state_read(const struct paged_state *paged, struct buffer *state) {
    for (size_t i = 0; i < paged->count; i++) {
        buffer_append(state, paged->pages[i]->bytes.data, paged->pages[i]->bytes.size);
    }
}
