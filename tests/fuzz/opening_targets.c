/* What comes before a console: the link that `lab80 attach` is given, and a connection's first bytes. */
#include <stdlib.h>
#include <string.h>

#include "protocol/browser_opening.h"
#include "server/cli/terminal/page_link.h"
#include "tests/fuzz/target.h"

static void run_page_link(struct bytes input) {
    char *text = text_of_input(input);
    struct page_link link = {0};
    if (page_link_parse(&link, text, &(struct failure){0})) {
        /* These go into a request's head. */
        struct buffer *parts[] = {&link.authority, &link.path, &link.key};
        for (size_t i = 0; i < COUNT_OF(parts); i++) {
            REQUIRE(!strpbrk(buffer_text(parts[i]), "\r\n"));
        }
    }
    page_link_free(&link);
    free(text);
}

static void make_link_seeds(struct archive *seeds) {
    add_text_seed(seeds, "https://lab.example.org/lab80/#key=a%2Db");
    add_text_seed(seeds, "http://[::1]:8080/?a=b#/seats/ct80");
    add_text_seed(seeds, "ws://127.0.0.1#/join/A-K3V9X2");
}

static bool is_from_browser(struct bytes input, size_t piece_size) {
    struct browser_opening opening = {0};
    for (struct reader reader = {.rest = input}; reader.rest.size > 0;) {
        struct bytes piece = reader_bytes(&reader, MIN(piece_size, reader.rest.size));
        enum opening_verdict verdict = browser_opening_judge(&opening, piece);
        if (verdict == OPENING_BROWSER || verdict == OPENING_OTHER) {
            return verdict == OPENING_BROWSER;
        }
    }
    return false;
}

static void run_opening(struct bytes input) {
    struct reader reader = {.rest = input};
    size_t piece_size = 1 + reader_u8(&reader);
    REQUIRE(is_from_browser(reader.rest, piece_size) == is_from_browser(reader.rest, SIZE_MAX));
}

static void make_opening_seeds(struct archive *seeds) {
    add_text_seed(seeds, "\2POST /a?b HTTP/1.1\r\nHost: a\r\n\r\n");
    add_text_seed(seeds, "\1\x16\3\1\2\1\1hello");
    add_text_seed(seeds, "\4DIR /W\r");
}

const struct target opening_targets[] = {
    {"page-link", make_link_seeds, run_page_link, 3000},
    {"opening", make_opening_seeds, run_opening, 3000},
    {0},
};
