/* Finds members by a text key. The server chooses the keys, so nobody can make them collide. */
#pragma once
#include <stddef.h>

struct table_entry {
    const char *key; /* Lives as long as the entry. */
    struct table_entry *next;
};

struct table { /* All zeros is an empty table. */
    struct table_entry **buckets;
    size_t bucket_count, count;
};

void table_add(struct table *table, struct table_entry *entry, const char *key);
void table_remove(struct table *table, struct table_entry *entry);
struct table_entry *table_find(const struct table *table, const char *key); /* Or NULL. */
void table_free(struct table *table);
