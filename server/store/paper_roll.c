#include "server/store/paper_roll.h"

#include <stdlib.h>

#include "core/base/memory.h"

void paper_roll_append(struct paper_roll *roll, struct bytes bytes) {
    for (struct reader reader = {.rest = bytes}; reader.rest.size > 0;) {
        struct buffer page = {0};
        if (roll->size % PAPER_ROLL_PAGE_SIZE != 0) {
            struct blob *last = roll->pages[--roll->page_count];
            buffer_append(&page, last->bytes.data, last->bytes.size);
            blob_release(last);
        }
        struct bytes piece = reader_bytes(&reader, MIN(reader.rest.size, PAPER_ROLL_PAGE_SIZE - page.size));
        buffer_append(&page, piece.data, piece.size);
        roll->pages = reallocate(roll->pages, (roll->page_count + 1) * sizeof(void *));
        roll->pages[roll->page_count++] = blob_copy(buffer_bytes(&page));
        roll->size += piece.size;
        buffer_free(&page);
    }
}

struct paper_roll paper_roll_copy(const struct paper_roll *roll) {
    struct paper_roll copy = *roll;
    copy.pages = copy.page_count ? allocate(copy.page_count * sizeof(void *)) : NULL;
    for (size_t i = 0; i < copy.page_count; i++) {
        copy.pages[i] = blob_retain(roll->pages[i]);
    }
    return copy;
}

void paper_roll_free(struct paper_roll *roll) {
    for (size_t i = 0; i < roll->page_count; i++) {
        blob_release(roll->pages[i]);
    }
    free(roll->pages);
    *roll = (struct paper_roll){0};
}

struct bytes paper_roll_peek(const struct paper_roll *roll, size_t offset) {
    if (offset >= roll->size) {
        return (struct bytes){0};
    }
    struct bytes page = roll->pages[offset / PAPER_ROLL_PAGE_SIZE]->bytes;
    return (struct bytes){page.data + offset % PAPER_ROLL_PAGE_SIZE,
                          page.size - offset % PAPER_ROLL_PAGE_SIZE};
}

void paper_roll_read(const struct paper_roll *roll, struct buffer *bytes) {
    for (size_t i = 0; i < roll->page_count; i++) {
        buffer_append(bytes, roll->pages[i]->bytes.data, roll->pages[i]->bytes.size);
    }
}
