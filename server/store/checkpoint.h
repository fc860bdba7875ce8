/* A whole seat at one moment, in memory, in the store and as a snapshot file. It never changes, so any
 * thread may read it. In the store, ROMs, tracks and pages are shared by the hash of their content. */
#pragma once
#include "core/machines/frozen.h"
#include "server/store/database.h"
#include "server/store/paper_roll.h"

struct key_set {
    uint8_t bits[MACHINE_MAX_KEYS / 8];
};

static inline bool key_set_has(const struct key_set *set, unsigned key) {
    return set->bits[key / 8] >> key % 8 & 1;
}

static inline void key_set_put(struct key_set *set, unsigned key, bool is_in) {
    set->bits[key / 8] = (set->bits[key / 8] & ~(1U << key % 8)) | (unsigned)is_in << key % 8;
}

struct checkpoint {
    struct frozen_machine machine;
    struct paper_roll printout;
    struct key_set held_keys; /* Nobody holds them when it is loaded, so they are released then. */
};

void checkpoint_destroy(struct checkpoint *checkpoint); /* Accepts NULL. */

/* Stores it under a name, in place of what had that name; a seat's own has the seat's id. It is deleted with
 * `seat`, unless that is "". `previous`, if not NULL, is what the name holds now: only changes are written.
 */
bool checkpoint_store(const struct checkpoint *checkpoint, const struct checkpoint *previous,
                      const char *name, const char *seat, struct database *database);
/* Tracks that equal those of `stock` share its memory. NULL on failure. */
struct checkpoint *checkpoint_load(const char *name, const struct stock *stock, struct database *database,
                                   struct failure *failure);
bool checkpoint_delete(const char *name, struct database *database);

void checkpoint_encode_snapshot(const struct checkpoint *checkpoint, struct buffer *file);
struct checkpoint *checkpoint_decode_snapshot(struct bytes file, struct failure *failure); /* Or NULL. */
