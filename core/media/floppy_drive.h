/* A floppy drive: motor, head position, index pulse and the disk in it. Times are the machine's cycles. */
#pragma once
#include "core/media/floppy_disk.h"

struct floppy_drive {         /* All zeros is an empty drive; the board sets its mechanics at power-on. */
    struct floppy_disk *disk; /* Owned. NULL while the drive is empty. */
    uint64_t busy_until;      /* It spins up, seeks or transfers until then: for its lamp and speed=auto. */
};

/* Takes the disk over, and destroys the one that was inside. NULL ejects. */
void floppy_drive_insert(struct floppy_drive *drive, struct floppy_disk *disk, uint64_t now);
void floppy_drive_transfer(struct floppy_drive *drive, struct state *state); /* All but the disk. */
