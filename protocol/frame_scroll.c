#include "protocol/frame_scroll.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"

enum {
    BUCKETS = 1024,
    MAX_CANDIDATES = 32, /* For one line; bounds the time on a picture of repeating lines. */
    MIN_GAIN = 3,        /* Lines that a copy must put right to be worth its bytes. */
};

struct search {
    const uint32_t *before, *after;
    int height;
    uint32_t shown[PICTURE_MAX_HEIGHT]; /* `before` with the copies found so far. */
    /* Hash chains of the lines of `before`, counted from 1. */
    uint16_t first[BUCKETS], following[PICTURE_MAX_HEIGHT];
};

uint32_t frame_hash_line(const uint8_t *pixels, unsigned width) {
    uint64_t hash = 0;
    unsigned x = 0;
    for (; x + sizeof hash <= width; x += sizeof hash) {
        uint64_t word;
        memcpy(&word, pixels + x, sizeof word);
        hash = ((hash << 23 | hash >> 41) ^ word) * 0x9E3779B97F4A7C15U;
    }
    for (; x < width; x++) {
        hash = ((hash << 23 | hash >> 41) ^ pixels[x]) * 0x9E3779B97F4A7C15U;
    }
    return (uint32_t)(hash >> 32);
}

/* A line like the one above it, as in any blank area, says nothing about the distance. */
static bool is_edge(const uint32_t *hashes, int y) {
    return y == 0 || hashes[y] != hashes[y - 1];
}

/* Each line that is still wrong votes for the distances to the places where it was seen. */
static int likeliest_distance(const struct search *search) {
    uint16_t votes[2 * PICTURE_MAX_HEIGHT] = {0};
    int best = PICTURE_MAX_HEIGHT;
    for (int y = 0; y < search->height; y++) {
        uint32_t hash = search->after[y];
        if (hash == search->shown[y] || !is_edge(search->after, y)) {
            continue;
        }
        int link = search->first[hash % BUCKETS];
        for (int tried = 0; link && tried < MAX_CANDIDATES; tried++, link = search->following[link - 1]) {
            int choice = PICTURE_MAX_HEIGHT + link - 1 - y;
            if (search->before[link - 1] == hash && ++votes[choice] > votes[best]) {
                best = choice;
            }
        }
    }
    return best - PICTURE_MAX_HEIGHT;
}

static int gain_of_line(const struct search *search, int y, int distance) {
    return (search->before[y + distance] == search->after[y]) - (search->shown[y] == search->after[y]);
}

/* The run of lines in which copying over that distance does the most good. */
static bool best_run(const struct search *search, int distance, struct frame_copy *copy) {
    int start = MAX(0, -distance);
    int end = MIN(search->height, search->height - distance);
    int gain = 0;
    int best = MIN_GAIN - 1;
    for (int y = start; y < end; y++) {
        gain += gain_of_line(search, y, distance);
        if (gain < 0) {
            gain = 0;
            start = y + 1;
        } else if (gain >= MAX(best, MIN_GAIN)) {
            /* Ties extend the run: a line that is wrong either way has mostly moved with its neighbours. */
            best = gain;
            *copy = (struct frame_copy){.to = (unsigned)start,
                                        .from = (unsigned)(start + distance),
                                        .count = (unsigned)(y + 1 - start)};
        }
    }
    return best >= MIN_GAIN;
}

unsigned frame_find_copies(const uint32_t *before, const uint32_t *after, unsigned height,
                           struct frame_copy copies[FRAME_MAX_COPIES]) {
    struct search search = {.before = before, .after = after, .height = (int)height};
    memcpy(search.shown, before, height * sizeof *before);
    for (int y = 0; y < search.height; y++) {
        if (is_edge(before, y)) {
            search.following[y] = search.first[before[y] % BUCKETS];
            search.first[before[y] % BUCKETS] = (uint16_t)(y + 1);
        }
    }

    unsigned count = 0;
    while (count < FRAME_MAX_COPIES && best_run(&search, likeliest_distance(&search), &copies[count])) {
        const struct frame_copy *copy = &copies[count++];
        memcpy(search.shown + copy->to, before + copy->from, copy->count * sizeof *before);
    }
    return count;
}

void frame_apply_copies(uint8_t *pixels, unsigned width, const struct frame_copy *copies, unsigned count) {
    /* The first and largest copy is done in place; the sources of the others are set aside from it. */
    uint8_t *sources[FRAME_MAX_COPIES] = {NULL};
    size_t line = width;
    for (unsigned i = 1; i < count; i++) {
        sources[i] = duplicate(pixels + copies[i].from * line, copies[i].count * line);
    }
    for (unsigned i = 0; i < count; i++) {
        const uint8_t *source = sources[i] ? sources[i] : pixels + copies[i].from * line;
        memmove(pixels + copies[i].to * line, source, copies[i].count * line);
        free(sources[i]);
    }
}
