#include "server/api/routes/upload.h"

#include "server/host/files.h"
#include "server/store/track_pool.h"

bool request_take_upload(struct request *request, struct upload *upload, request_step *then) {
    const char *id = request_query(request, "library");
    upload->name = request_query(request, "name");
    upload->body = buffer_bytes(&request->http.body);
    upload->spool = request->large_body.spool;
    if (!id) {
        return then(request);
    }
    if (upload->body.size > 0 || upload->spool) {
        return request_refuse(request, 400, "library_with_body", "'library' takes the place of a body");
    }
    if (!job_read_library_item(request_then(request, then), request->api->library, id, &upload->reading)) {
        return false;
    }
    upload->name = upload->name ?: path_base_name(upload->reading.item->name);
    return true;
}

struct bytes upload_bytes(const struct upload *upload) {
    return upload->reading.item ? buffer_bytes(&upload->reading.content) : upload->body;
}

void upload_free(struct upload *upload) {
    library_work_free(&upload->reading);
}

bool request_read_image_wish(struct request *request, const char *const *formats, struct image_wish *wish) {
    const char *format = request_query(request, "format");
    /* The `format` of a download does no harm here, where the image's type shows in its content. */
    if (format && disk_image_type_parse(&(enum disk_image_type){0}, format, &request->failure)) {
        format = NULL;
    }
    wish->selection.choice = (struct format_choice){format, disk_formats_added(), formats};
    wish->selection.only = request_query(request, "only");
    return (!format || disk_format_find(format, &request->failure)) &&
           request_read_flag(request, "image", &wish->takes_files) &&
           (wish->takes_files || !wish->selection.only ||
            request_refuse(request, 400, "only_without_image",
                           "'only' is for the files on a disk: add image=1"));
}

const char *upload_name_of_files(struct request *request, const struct upload *upload,
                                 const struct image_wish *wish) {
    if (upload->name || wish->takes_files || archive_is_zip(upload_bytes(upload))) {
        return upload->name ?: "upload.zip";
    }
    request_refuse(request, 400, "file_name_missing",
                   "the query needs the file's 'name', unless it is a zip file");
    return NULL;
}

static struct floppy_disk *read_disk(struct bytes file, const char *name, const struct image_wish *wish,
                                     struct failure *failure) {
    struct floppy_disk *disk = disk_image_read_as(file, &wish->selection.choice, failure);
    if (disk) {
        track_pool_share(disk, NULL);
    }
    if (name && disk) {
        floppy_disk_set_label(disk, name);
    } else if (name) {
        failure_prefix(failure, "%.100s", name);
    }
    return disk;
}

struct floppy_disk *upload_read_disk(const struct upload *upload, const struct image_wish *wish,
                                     struct failure *failure) {
    return read_disk(upload_bytes(upload), upload->name, wish, failure);
}

struct blob *upload_read_tape(const struct upload *upload, const struct tape_family *family,
                              struct failure *failure) {
    struct file_window file =
        upload->spool ? spool_window(upload->spool) : file_window_on(upload_bytes(upload));
    struct blob *tape = tape_read_through(family, &file, upload->name ?: "", failure);
    if (upload->spool && !spool_was_readable(upload->spool, failure)) {
        blob_release(tape);
        return NULL;
    }
    return tape;
}

bool upload_read_files(const struct upload *upload, const char *name, const struct image_wish *wish,
                       struct cpm_import import, struct archive *files, struct floppy_disk **disk,
                       struct failure *failure) {
    struct bytes file = upload_bytes(upload);
    if (wish->takes_files) {
        struct image_selection selection = wish->selection;
        selection.user = import.user;
        return image_files_take(file, &selection, files, failure) ||
               (upload->name && failure_prefix(failure, "%.100s", upload->name));
    }
    struct archive zipped = {0};
    if (!import.unpacks || !zip_take_only_image(file, &zipped)) {
        return cpm_files_fit_limit(file.size, failure) && cpm_files_add(files, name, file, import, failure);
    }
    *disk = read_disk(buffer_bytes(&zipped.members->content), zipped.members->name, wish, failure);
    archive_free(&zipped);
    return *disk != NULL;
}
