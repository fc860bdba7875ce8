#include "server/http/address_count.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/http/forwarded.h"
#include "server/server.h"

struct address_count {
    struct table_entry entry;
    char key[2 * sizeof(uint64_t) + 1];
    size_t connections;
};

static struct address_count *find_or_add(struct server *server, const struct sockaddr_storage *address) {
    struct address_count fresh = {0};
    /* A keyed hash, so that nobody can choose addresses that collide in the table. */
    snprintf(fresh.key, sizeof fresh.key, "%" PRIx64, guesses_source(&server->guesses, address));
    struct table_entry *entry = table_find(&server->http.address_counts, fresh.key);
    if (entry) {
        return CONTAINER_OF(entry, struct address_count, entry);
    }
    struct address_count *count = duplicate(&fresh, sizeof fresh);
    table_add(&server->http.address_counts, &count->entry, count->key);
    return count;
}

struct address_count *address_count_take(struct server *server, const struct sockaddr_storage *address) {
    struct address_count *count = find_or_add(server, address);
    if (count->connections >= server->config->limits.connections_per_address &&
        !forwarded_is_trusted(server->config, address)) {
        return NULL;
    }
    count->connections++;
    return count;
}

void address_count_give_back(struct server *server, struct address_count *count) {
    if (--count->connections == 0) {
        table_remove(&server->http.address_counts, &count->entry);
        free(count);
    }
}
