#include <time.h>

#include "core/media/zip_writer.h"
#include "server/api/routes/drive_request.h"
#include "server/api/routes/text_request.h"
#include "server/api/semantics.h"
#include "server/host/local_time.h"

enum { BRIEF_CONVERSION_LIMIT = 128 * 1024 };

static struct drive_work *begin_with_user(struct request *request) {
    struct drive_work *drive = drive_request_begin(request);
    const char *user = request_query(request, "user");
    return drive && (!user || cpm_user_parse(&drive->import.user, user, &request->failure)) ? drive : NULL;
}

/* For the routes that name a file: puts the name, with its user area, into the work. */
static struct drive_work *begin_with_name(struct request *request, const char *name) {
    struct drive_work *drive = begin_with_user(request);
    if (drive) {
        cpm_name_in_area(name, drive->import.user, &drive->name);
    }
    return drive;
}

static bool list(void *data, struct failure *failure) {
    struct drive_work *drive = data;
    struct cpm_volume volume;
    struct cpm_listing listing;
    if (!cpm_volume_open(&volume, drive->disk, failure) || !cpm_volume_list(&volume, &listing, failure)) {
        return false;
    }
    cJSON *json = cJSON_CreateObject();
    cJSON *files = cJSON_AddArrayToObject(json, "files");
    for (const struct cpm_file *file = listing.files; file < listing.files + listing.count; file++) {
        char name[CPM_NAME_TEXT_SIZE];
        cpm_name_text(&file->name, name);
        cJSON *entry = json_append_object(files);
        json_add_text(entry, "name", cpm_name_without_area(name));
        cJSON_AddNumberToObject(entry, "user", file->name.user);
        cJSON_AddNumberToObject(entry, "size", file->size);
        cJSON_AddBoolToObject(entry, "read_only", file->is_read_only);
        cJSON_AddBoolToObject(entry, "system", file->is_system);
        for (enum cpm_stamp stamp = 0; stamp < CPM_STAMP_COUNT; stamp++) {
            if (file->stamps[stamp] > 0) {
                char time[LOCAL_MINUTE_SIZE];
                local_minute_text(file->stamps[stamp], time);
                json_add_text(entry, cpm_stamp_names[stamp], time);
            }
        }
    }
    json_add_text(json, "format", volume.format->name);
    cJSON_AddNumberToObject(json, "free", listing.free_bytes);
    cJSON_AddNumberToObject(json, "capacity", listing.capacity);
    json_print_and_delete(json, drive->file);
    buffer_append_u8(drive->file, '\n');
    return true;
}

static bool read_disk(struct request *request, const char *type,
                      bool (*read)(void *work, struct failure *failure), request_step *then) {
    struct drive_work *drive = &drive_request_of(request)->work;
    drive->file = request_answer(request, type);
    return request_read_conversion(request, &drive->import.conversion) &&
           drive_request_read(request, read, then);
}

static bool get_listing(struct request *request) {
    return drive_request_begin(request) && read_disk(request, "application/json", list, NULL);
}

static bool pack(void *data, struct failure *failure) {
    struct drive_work *drive = data;
    struct cpm_volume volume;
    drive->import.conversion.must_return = true;
    return cpm_volume_open(&volume, drive->disk, failure) &&
           cpm_files_get_all(&volume, drive->import.conversion, "", &drive->files, failure) &&
           archive_write_zip(&drive->files, time(NULL), drive->file, failure);
}

static bool get_zip(struct request *request) {
    struct drive_work *drive = drive_request_begin(request);
    if (!drive) {
        return false;
    }
    buffer_printf(&drive->name, "-%s.zip", drive_request_of(request)->spec->name);
    name_download_after_seat(request, buffer_text(&drive->name));
    return read_disk(request, "application/zip", pack, NULL);
}

static bool extract(void *data, struct failure *failure) {
    struct drive_work *drive = data;
    struct cpm_volume volume;
    if (!cpm_volume_open(&volume, drive->disk, failure)) {
        return false;
    }
    const char *name = buffer_text(&drive->name);
    struct buffer stored = {0};
    bool is_found = cpm_volume_get(&volume, name, &stored, failure);
    if (is_found) {
        drive->is_text = convert_from_cpm(drive->import.conversion, name, buffer_bytes(&stored), drive->file);
    }
    buffer_free(&stored);
    return is_found;
}

static bool name_file(struct request *request) {
    struct drive_work *drive = &drive_request_of(request)->work;
    exchange_name_download(&request->http, cpm_name_without_area(buffer_text(&drive->name)));
    if (drive->is_text && drive->import.conversion.mode == CONVERT_TEXT) {
        request->http.response.type = TEXT_TYPE;
    }
    return true;
}

static bool get_file(struct request *request) {
    return begin_with_name(request, request_parameter(request, "name")) &&
           read_disk(request, BYTES_TYPE, extract, name_file);
}

static bool convert_body(void *data, struct failure *failure) {
    struct drive_work *drive = data;
    bool is_read = upload_read_files(&drive->upload, buffer_text(&drive->name), &drive->wish, drive->import,
                                     &drive->files, &drive->disk, failure);
    if (drive->disk) {
        drive->name.size = 0;
        buffer_append_text(&drive->name, drive->disk->label);
    }
    return is_read;
}

static bool read_character_set(void *data, struct runner *runner, struct failure *failure) {
    (void)failure;
    machine_complete_conversion(runner_machine(runner), &((struct drive_work *)data)->import.conversion);
    return true;
}

static bool add_files(void *data, struct runner *runner, struct failure *failure) {
    struct drive_work *drive = data;
    if (drive->may_replace) {
        way_back_keep_overwritten(drive->way_back, BEFORE_OVERWRITE,
                                  runner_machine(runner)->drives[drive->drive].disk, &drive->files);
    }
    return machine_put_files(runner_machine(runner), drive->drive, &drive->files, drive->may_replace,
                             failure);
}

static bool convert_and_add(void *data, struct runner *runner, struct failure *failure) {
    return read_character_set(data, runner, failure) && convert_body(data, failure) &&
           add_files(data, runner, failure);
}

static bool answer_with_names(struct request *request) {
    const struct drive_work *drive = &drive_request_of(request)->work;
    cJSON *json = cJSON_CreateObject();
    cJSON *names = cJSON_AddArrayToObject(json, "files");
    for (size_t i = 0; i < drive->files.count; i++) {
        cJSON_AddItemToArray(names, cJSON_CreateString(cpm_name_without_area(drive->files.members[i].name)));
    }
    return request_answer_json(request, 200, json);
}

static bool answer_with_disk(struct request *request) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddArrayToObject(json, "files");
    json_add_text(json, "inserted", buffer_text(&drive_request_of(request)->work.name));
    return request_answer_json(request, 200, json);
}

static bool store_files(struct request *request) {
    return drive_request_of(request)->work.disk ? drive_request_exchange(request, answer_with_disk)
                                                : drive_request_change(request, add_files, answer_with_names);
}

static bool convert_in_pool(struct request *request) {
    return job_in_pool(request_then(request, store_files), convert_body, &drive_request_of(request)->work);
}

/* An ordinary file is converted on the way to its disk. What may take long goes to the pool first. */
static bool convert_and_store(struct request *request) {
    struct drive_work *drive = &drive_request_of(request)->work;
    struct bytes file = upload_bytes(&drive->upload);
    const char *name =
        request_parameter(request, "name") ?: upload_name_of_files(request, &drive->upload, &drive->wish);
    if (!name) {
        return false;
    }
    cpm_name_in_area(name, drive->import.user, &drive->name);
    bool takes_long = file.size > BRIEF_CONVERSION_LIMIT || drive->wish.takes_files ||
                      (drive->import.unpacks && archive_is_zip(file));
    return takes_long
               ? job_on_seat(request_then(request, convert_in_pool), request->seat, read_character_set, drive)
               : drive_request_change(request, convert_and_add, answer_with_names);
}

static bool upload(struct request *request, bool may_replace, bool unpacks) {
    struct drive_work *drive = begin_with_user(request);
    if (!drive) {
        return false;
    }
    drive->may_replace = may_replace;
    drive->import.unpacks = unpacks;
    bool are_read = request_read_flag(request, "replace", &drive->may_replace) &&
                    request_read_flag(request, "unpack", &drive->import.unpacks);
    drive->may_replace &= !request_wants_absence(request);
    return are_read && request_read_upload_conversion(request, &drive->import.conversion, drive->encoding) &&
           drive_request_take_upload(request, drive, convert_and_store);
}

static bool put_file(struct request *request) {
    return upload(request, true, false);
}

static bool post_files(struct request *request) {
    return upload(request, false, true);
}

static bool remove_file(void *data, struct runner *runner, struct failure *failure) {
    struct drive_work *drive = data;
    const char *name = buffer_text(&drive->name);
    way_back_keep(drive->way_back, BEFORE_DELETE, cpm_name_without_area(name));
    return machine_delete_file(runner_machine(runner), drive->drive, name, failure);
}

static bool delete_file(struct request *request) {
    return begin_with_name(request, request_parameter(request, "name")) &&
           drive_request_change(request, remove_file, NULL);
}

const struct route file_routes[] = {
    {"GET", DRIVE "/files", ROLE_OWNER, VISITORS_UPLOAD | VISITORS_BENCH, BODY_NONE, get_listing},
    {"POST", DRIVE "/files", ROLE_OWNER, GROWS_STORE | VISITORS_UPLOAD | IS_LARGE, CPM_FILES_MAX_SIZE,
     post_files},
    {"GET", DRIVE "/files.zip", ROLE_OWNER, VISITORS_UPLOAD | IS_LARGE, BODY_NONE, get_zip},
    {"GET", DRIVE "/files/{name}", ROLE_OWNER, VISITORS_UPLOAD | VISITORS_BENCH, BODY_NONE, get_file},
    {"PUT", DRIVE "/files/{name}", ROLE_OWNER,
     GROWS_STORE | MAY_ONLY_CREATE | VISITORS_UPLOAD | VISITORS_BENCH, CPM_FILES_MAX_SIZE, put_file},
    {"DELETE", DRIVE "/files/{name}", ROLE_OWNER, VISITORS_UPLOAD, BODY_NONE, delete_file},
    {0},
};
