/* Disk image files. */
#pragma once
#include "core/media/disk_format.h"

enum { DISK_IMAGE_MAX_SIZE = 4 << 20 }; /* Packed or unpacked. */

enum disk_image_type { DISK_IMAGE_IMD, DISK_IMAGE_EDSK, DISK_IMAGE_RAW, DISK_IMAGE_TD0 };

struct disk_image_origin {
    enum disk_image_type type;
    bool was_packed;       /* In a zip or gzip file. */
    struct buffer comment; /* An IMD's header text. The caller frees it. */
};

/* Recognises the file's format by its content. `formats` names the disk formats to prefer when a raw image
 * fits several (NULL ends it; may be NULL). Returns NULL on failure. */
struct floppy_disk *disk_image_read(struct bytes file, const char *const *formats, struct failure *failure);
/* The same, but a raw image is taken to have `raw_format` if that is not NULL. `origin` may be NULL. */
struct floppy_disk *disk_image_read_as(struct bytes file, const char *const *formats,
                                       const struct disk_format *raw_format, struct disk_image_origin *origin,
                                       struct failure *failure);
/* Appends the image. Fails if that type cannot hold all of the disk's sectors and marks. */
bool disk_image_write(const struct floppy_disk *disk, enum disk_image_type type, struct buffer *file,
                      struct failure *failure);
/* The same in the type that it was read from, keeping the comment. */
bool disk_image_write_back(const struct floppy_disk *disk, const struct disk_image_origin *origin,
                           struct buffer *file, struct failure *failure);

/* The types that can be written: "imd", "edsk" or "dsk", and "raw" or "img". */
bool disk_image_type_parse(enum disk_image_type *type, const char *name, struct failure *failure);
const char *disk_image_ending(enum disk_image_type type); /* ".imd" */
