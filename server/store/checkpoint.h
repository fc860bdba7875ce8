/* A whole seat at one moment, in memory, in the store and as a snapshot file. It never changes, so any
 * thread may read it. In the store, ROMs, tracks and pages are shared by the hash of their content. */
#pragma once
#include "core/machines/frozen.h"
#include "server/store/paper_roll.h"
#include "server/store/parcel.h"

struct key_set {
    uint8_t bits[MACHINE_MAX_KEYS / 8];
};

static inline bool key_set_has(const struct key_set *set, unsigned key) {
    return set->bits[key / 8] >> key % 8 & 1;
}

static inline void key_set_put(struct key_set *set, unsigned key, bool is_in) {
    set->bits[key / 8] = (set->bits[key / 8] & ~(1U << key % 8)) | (unsigned)is_in << key % 8;
}

enum { ORIGIN_GIVEN_LIMIT = 64 * 1024 };

/* Where a student's seat comes from, which tells their own work from what they were given. */
struct origin {
    struct blob *given; /* A fingerprint of each file and cassette that it was given; or NULL. */
    bool is_untouched;  /* Nothing has been done to it but what was done to the whole class. */
    bool is_typed_on;   /* Since it was given what is in its memory. */
};

struct checkpoint {
    struct frozen_machine machine;
    struct paper_roll printout;
    struct key_set held_keys; /* Nobody holds them when it is loaded, so they are released then. */
    char tape_label[FLOPPY_LABEL_SIZE];
    struct origin origin;
};

void checkpoint_destroy(struct checkpoint *checkpoint); /* Accepts NULL. */

/* `previous`, if not NULL, is what is stored now: then the parcel has only the changes. */
void checkpoint_pack(const struct checkpoint *checkpoint, const struct checkpoint *previous,
                     struct parcel *parcel);
/* Tracks that equal those of `stock` share its memory. NULL on failure. */
struct checkpoint *checkpoint_unpack(const struct parcel *parcel, const struct stock *stock,
                                     struct failure *failure);
/* The same two, for a seat's own checkpoint in the store. */
bool checkpoint_store(const struct checkpoint *checkpoint, const struct checkpoint *previous,
                      const char *seat, struct database *database);
struct checkpoint *checkpoint_load(const char *seat, const struct stock *stock, struct database *database,
                                   struct failure *failure);

/* For server/store: the fields beside the machine and the printout. */
void checkpoint_transfer_surroundings(struct checkpoint *checkpoint, struct state *state);

void checkpoint_encode_snapshot(const struct checkpoint *checkpoint, struct buffer *file);
struct checkpoint *checkpoint_decode_snapshot(struct bytes file, size_t printout_limit,
                                              struct failure *failure); /* Or NULL. */
