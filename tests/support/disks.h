/* Disks and seeded content for the tests of media and controllers. */
#pragma once
#include "core/media/disk_format.h"

uint32_t next_random(uint32_t *seed);
void append_random(struct buffer *buffer, size_t size, uint32_t seed);
struct floppy_disk *blank_disk(const char *format_name);
/* Cylinder 0 is FM with 128-byte sectors. Cylinder 1 is MFM with mixed sizes, a foreign ID, and sectors 2 to
 * 4 deleted, with a CRC error and without data. Cylinder 2 is unformatted, and 3 has a second side. */
struct floppy_disk *odd_disk(void);
