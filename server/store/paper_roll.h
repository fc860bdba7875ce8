/* The bytes that a seat has printed. Copies share their pages, and may go to other threads. */
#pragma once
#include "core/base/blob.h"

enum {
    PAPER_ROLL_PAGE_SIZE = 32 * 1024,
    /* Room past the limit, for what a guest prints before it sees that the printer is busy. */
    PAPER_ROLL_RESERVE = 256 * 1024,
};

struct paper_roll {      /* All zeros is blank paper. */
    struct blob **pages; /* All but the last are full. */
    size_t page_count, size;
};

void paper_roll_append(struct paper_roll *roll, struct bytes bytes);
struct paper_roll paper_roll_copy(const struct paper_roll *roll);
void paper_roll_free(struct paper_roll *roll);
struct bytes paper_roll_peek(const struct paper_roll *roll, size_t offset); /* Up to the end of a page. */
void paper_roll_read(const struct paper_roll *roll, struct buffer *bytes);
