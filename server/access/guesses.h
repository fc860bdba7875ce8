/* Limits how fast one address may try short codes. Only wrong codes count, so that a whole class behind one
 * address can enter right ones at once. Its memory is fixed. It belongs to the loop. */
#pragma once
#include <stdbool.h>
#include <uv.h>

enum { GUESSES_AT_ONCE = 60, GUESS_SECONDS = 2, GUESS_BUCKETS = 4096 };

struct guesses {
    uint8_t secret[16];
    uint64_t forgiven_at[GUESS_BUCKETS]; /* By uv_hrtime. */
};

void guesses_init(struct guesses *guesses);
/* A number for the address without its port, or for its /64 network in IPv6. Never 0. */
uint64_t guesses_source(const struct guesses *guesses, const struct sockaddr_storage *address);
/* Ask before looking a code up: an answer that tells right from wrong is a guess. */
bool guesses_allow(const struct guesses *guesses, uint64_t source);
void guesses_count_miss(struct guesses *guesses, uint64_t source);
