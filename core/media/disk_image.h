/* Disk image files. */
#pragma once
#include "core/media/floppy_disk.h"

/* Recognises the file's format by its content. `formats` names the disk formats to prefer when a raw image
 * fits several (NULL ends it; may be NULL). Returns NULL on failure. */
struct floppy_disk *disk_image_read(struct bytes file, const char *const *formats, struct failure *failure);
