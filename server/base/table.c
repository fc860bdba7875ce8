#include "server/base/table.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"

static struct table_entry **bucket_of(const struct table *table, const char *key) {
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (; *key; key++) {
        hash = (hash ^ (uint8_t)*key) * 16777619U;
    }
    return &table->buckets[hash & (table->bucket_count - 1)];
}

static void insert(struct table *table, struct table_entry *entry) {
    struct table_entry **bucket = bucket_of(table, entry->key);
    entry->next = *bucket;
    *bucket = entry;
}

static void grow(struct table *table) {
    struct table old = *table;
    table->bucket_count = MAX(64, old.bucket_count * 2);
    table->buckets = allocate(table->bucket_count * sizeof(void *));
    for (size_t i = 0; i < old.bucket_count; i++) {
        for (struct table_entry *entry = old.buckets[i], *next; entry; entry = next) {
            next = entry->next;
            insert(table, entry);
        }
    }
    free(old.buckets);
}

void table_add(struct table *table, struct table_entry *entry, const char *key) {
    if (table->count == table->bucket_count) {
        grow(table);
    }
    entry->key = key;
    insert(table, entry);
    table->count++;
}

void table_remove(struct table *table, struct table_entry *entry) {
    struct table_entry **place = bucket_of(table, entry->key);
    while (*place != entry) {
        place = &(*place)->next;
    }
    *place = entry->next;
    table->count--;
}

struct table_entry *table_find(const struct table *table, const char *key) {
    struct table_entry *entry = table->count ? *bucket_of(table, key) : NULL;
    while (entry && strcmp(entry->key, key) != 0) {
        entry = entry->next;
    }
    return entry;
}

void table_free(struct table *table) {
    free(table->buckets);
    *table = (struct table){0};
}
