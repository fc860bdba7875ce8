/* A file that holds some of the host's disk back. SQLite needs free space even to open a store or to delete
 * from it, and gets this when there is no other. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define RESERVE_FILE "lab80.reserve"

enum { RESERVE_SIZE = 4 * 1024 * 1024 };

struct reserve {
    int file; /* Negative if it could not be made, and then nothing is held. */
    bool is_whole;
};

void reserve_open(struct reserve *reserve, int folder);
void reserve_take(struct reserve *reserve); /* As much of it as there is room for. */
void reserve_release(struct reserve *reserve);
uint64_t
reserve_free_bytes(const struct reserve *reserve); /* On its disk; UINT64_MAX if that does not say. */
void reserve_close(struct reserve *reserve);
