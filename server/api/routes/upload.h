/* The file that a route takes: the request's body, or with `library=ID` an item of the library. */
#pragma once
#include "core/media/cpm_files.h"
#include "core/media/image_files.h"
#include "core/media/tape/tape.h"
#include "server/api/request.h"
#include "server/library/library.h"

struct upload {       /* All zeros at first. Steps off the loop may read it. */
    const char *name; /* The query's, else the item's, else NULL. */
    struct bytes body;
    struct spool *spool; /* In place of `body`, for a route that READS_SPOOL. */
    struct library_work reading;
};

bool request_take_upload(struct request *request, struct upload *upload, request_step *then);
struct bytes upload_bytes(const struct upload *upload);
void upload_free(struct upload *upload);

/* How an upload is to be taken as a disk image. */
struct image_wish {
    struct image_selection selection;
    bool takes_files; /* Those that are on it, in place of the image. */
};

/* From `format`, `image` and `only` in the query, for a drive with these formats. */
bool request_read_image_wish(struct request *request, const char *const *formats, struct image_wish *wish);
/* The name for upload_read_files. NULL, with the request refused, if it needs one and has none. */
const char *upload_name_of_files(struct request *request, const struct upload *upload,
                                 const struct image_wish *wish);

/* The rest is for the pool. NULL on failure. */
struct floppy_disk *upload_read_disk(const struct upload *upload, const struct image_wish *wish,
                                     struct failure *failure);
struct blob *upload_read_tape(const struct upload *upload, const struct tape_family *family,
                              struct failure *failure);
/* Gives the files to add. For a zip that is to be unpacked and holds one image, gives that disk instead. */
bool upload_read_files(const struct upload *upload, const char *name, const struct image_wish *wish,
                       struct cpm_import import, struct archive *files, struct floppy_disk **disk,
                       struct failure *failure);
