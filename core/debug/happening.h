/* An input or an edit with its moment, as history and recordings keep it (docs/formats.md). */
#pragma once
#include "core/debug/edit.h"
#include "core/debug/moment.h"

struct happening {
    struct moment at;
    bool is_edit;
    struct machine_input input;
    struct edit edit;
};

void happening_append(const struct happening *happening, struct buffer *output);
/* Its data points into what is read. False at the end, and with `overrun` set for damage. */
bool happening_take(struct reader *reader, struct happening *happening);
bool happening_apply(const struct happening *happening, struct machine *machine, struct failure *failure);
