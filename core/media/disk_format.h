/* The disk formats that we know: how the tracks are laid out, and the CP/M file system on them.
 * Side 0 of a cylinder comes before its side 1, and sectors are numbered from 1. */
#pragma once
#include "core/media/floppy_disk.h"

enum { DISK_FORMAT_MAX_BLOCKS = 1024, DISK_FORMAT_MAX_ENTRIES = 256 };

struct disk_format {
    const char *name;
    const char *title;
    struct floppy_recording recording;
    uint8_t cylinders, heads, sectors, size_code;
    uint8_t interleave;    /* Of the sectors round the track. */
    uint8_t skew;          /* Of the file system's sectors over their numbers; 1 is none. */
    uint8_t system_tracks; /* Each side counts. */
    uint16_t block_size, directory_entries;
};

/* Where a sector of the file system is. */
struct sector_place {
    unsigned track_index;
    uint8_t number;
};

extern const struct disk_format disk_formats[]; /* A NULL name ends it. */

const struct disk_format *disk_format_find(const char *name, struct failure *failure); /* Or NULL. */
/* The format whose directory track and extent the disk has, or NULL. `failure` may be NULL. */
const struct disk_format *disk_format_detect(const struct floppy_disk *disk, struct failure *failure);
/* By the number and size of its sectors. */
bool disk_format_fits_track(const struct disk_format *format, const struct floppy_track *track);

unsigned disk_format_sector_size(const struct disk_format *format);
size_t disk_format_size(const struct disk_format *format); /* Of a raw image. */
size_t disk_format_system_size(const struct disk_format *format);
unsigned disk_format_blocks(const struct disk_format *format);
unsigned disk_format_directory_blocks(const struct disk_format *format);
/* `sector` counts from the start of the directory. */
struct sector_place disk_format_place(const struct disk_format *format, unsigned sector);
int disk_format_sector_at(const struct disk_format *format, struct sector_place place); /* Or -1. */

/* A formatted disk that holds the start of a raw image, and E5h after it: no bytes give a blank disk. */
struct floppy_disk *disk_format_create(const struct disk_format *format, struct bytes raw);
