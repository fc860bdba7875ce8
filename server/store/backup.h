/* A copy of a data folder, made by another process than its server. */
#pragma once
#include <stddef.h>

#include "core/base/failure.h"

struct backup_summary {
    uint64_t seats, bytes;
};

/* `target` must not exist. It appears whole and checked, or not at all. */
bool backup_write(const char *data, const char *target, struct backup_summary *summary,
                  struct failure *failure);
