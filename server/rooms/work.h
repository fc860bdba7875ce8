/* A seat's files, sources, cassette, printout and screen as members of an archive. It takes long, so not on
 * the loop.
 */
#pragma once
#include "core/media/archive.h"
#include "core/media/cpm_text.h"
#include "server/store/checkpoint.h"
#include "server/store/sources.h"

struct work_order {
    const struct checkpoint *seat;
    struct sources sources;
    const char *folder; /* Empty, or with a slash at its end. */
    const struct stock *stock;
    enum conversion_mode mode;
    size_t limit;
};

/* What cannot be read, or is past the limit, is named in problems.txt. */
void work_add(struct archive *archive, const struct work_order *order);
void work_add_problem(struct archive *archive, const char *folder, const char *problem);
