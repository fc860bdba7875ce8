/* The store's tables, as the steps that made them. A store's version is the number of steps it has had. */
#pragma once
#include <stddef.h>

extern const char *const migrations[];
extern const size_t migration_count;
