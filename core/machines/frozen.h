/* A machine at one moment. Freezing is cheap, since ROMs and disk tracks are shared, and the result
 * never changes, so another thread can store it. Checkpoints, templates and history are made of these. */
#pragma once
#include "core/machines/machine.h"

struct frozen_machine {
    struct machine_config config;
    /* Our own ROMs are kept too: the state points into them, and a later release has others. */
    struct blob *roms[MACHINE_MAX_ROMS];
    struct buffer state;
    struct floppy_disk *disks[MACHINE_MAX_DRIVES]; /* NULL for an empty drive. */
    struct blob *tape;                             /* NULL for an empty recorder. */
};

void machine_freeze(struct machine *machine, struct frozen_machine *frozen);
struct machine *machine_thaw(const struct frozen_machine *frozen, struct failure *failure); /* Or NULL. */
void frozen_machine_free(struct frozen_machine *frozen);

/* Saves or loads the type, the settings and `state`: everything but the bytes of ROMs and media, which a
 * store keeps apart. After loading, fit each ROM with frozen_machine_fit_rom and set the media. */
void frozen_machine_transfer(struct frozen_machine *frozen, struct state *state);
bool frozen_machine_fit_rom(struct frozen_machine *frozen, const char *socket, struct bytes image,
                            bool is_users, struct failure *failure);
