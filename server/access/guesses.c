#include "server/access/guesses.h"

#include <sodium.h>

#include "server/base/task.h"

#define COST (GUESS_SECONDS * SECOND)

void guesses_init(struct guesses *guesses) {
    randombytes_buf(guesses->secret, sizeof guesses->secret);
}

uint64_t guesses_source(const struct guesses *guesses, const struct sockaddr_storage *address) {
    const uint8_t *bytes = (const uint8_t *)&((const struct sockaddr_in *)address)->sin_addr;
    size_t size = 4;
    if (address->ss_family == AF_INET6) {
        const struct in6_addr *host = &((const struct sockaddr_in6 *)address)->sin6_addr;
        bool is_ipv4 = IN6_IS_ADDR_V4MAPPED(host);
        bytes = host->s6_addr + (is_ipv4 ? 12 : 0);
        size = is_ipv4 ? 4 : 8;
    }
    uint64_t source = 0;
    crypto_shorthash((uint8_t *)&source, bytes, size, guesses->secret);
    return source | UINT64_C(1) << 63;
}

bool guesses_allow(const struct guesses *guesses, uint64_t source) {
    return guesses->forgiven_at[source % GUESS_BUCKETS] <= uv_hrtime() + (GUESSES_AT_ONCE - 1) * COST;
}

void guesses_count_miss(struct guesses *guesses, uint64_t source) {
    uint64_t *forgiven_at = &guesses->forgiven_at[source % GUESS_BUCKETS];
    uint64_t now = uv_hrtime();
    *forgiven_at = MAX(*forgiven_at, now) + COST;
}
