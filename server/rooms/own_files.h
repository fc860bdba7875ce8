/* Tells a student's files from those that they were given. Any thread. */
#pragma once
#include "core/media/cpm_volume.h"

/* `disk` may be NULL. */
bool disk_read_file(struct floppy_disk *disk, const char *name, struct buffer *content);
bool disk_has_file(struct floppy_disk *disk, const char *name, struct bytes content);
/* Whether `disk` holds anything that is on neither of the others. Each may be NULL. A disk with a foreign
 * format does, unless it equals one of them. */
bool disk_has_own_files(struct floppy_disk *disk, struct floppy_disk *given, struct floppy_disk *coming);
