/* A floppy disk as tracks of sectors. Copies share their tracks until one of them writes. */
#pragma once
#include "core/base/buffer.h"
#include "core/base/failure.h"

struct floppy_disk;
struct state;

/* Cheap. The copy may go to another thread. */
struct floppy_disk *floppy_disk_copy(const struct floppy_disk *disk);
void floppy_disk_destroy(struct floppy_disk *disk); /* Accepts NULL. */
bool floppy_disk_equal(const struct floppy_disk *a, const struct floppy_disk *b);

/* The whole disk, losing nothing, as fields of saved state. */
void floppy_disk_save(const struct floppy_disk *disk, struct state *state);
struct floppy_disk *floppy_disk_load(struct state *state); /* NULL if the state has failed. */
