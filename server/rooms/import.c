/* Seats are stored one by one, so that other rooms get their turns at the store. Until the last is there the
 * room is marked as partial: it is not listed, cannot be joined, and is deleted by a start that finds it. */
#include "server/rooms/import.h"

#include <string.h>

#include "server/rooms/check.h"
#include "server/rooms/term.h"
#include "server/rooms/term_file.h"
#include "server/store/key_rows.h"

static struct room_import *import_of(struct job *job) {
    return CONTAINER_OF(job, struct room_import, job);
}

static void drop_seat(struct unpacking *unpacking) {
    checkpoint_destroy(unpacking->seat);
    unpacking->seat = NULL;
    belongings_free(&unpacking->belongings);
    memset(&unpacking->belongings, 0, sizeof unpacking->belongings);
}

static bool unpack_seat(void *data, struct failure *failure) {
    struct unpacking *unpacking = data;
    drop_seat(unpacking);
    unpacking->seat =
        room_file_take_seat(&unpacking->file, &unpacking->belongings, unpacking->stock, failure);
    return unpacking->seat != NULL;
}

static bool open_file(void *data, struct failure *failure) {
    struct unpacking *unpacking = data;
    return room_file_open(&unpacking->file, unpacking->input, unpacking->limit, &unpacking->index, failure) &&
           unpack_seat(unpacking, failure);
}

static void note_code(struct room_import *import, const struct seat *seat, const cJSON *entry,
                      const char *code) {
    const char *old = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(entry, "code"));
    if (!old || strcmp(old, code) != 0) {
        cJSON *change = json_append_object(import->changed_codes);
        json_add_text(change, "seat", seat ? seat->id : NULL);
        json_add_text(change, "name", seat ? seat->name : import->opening.room->name);
        json_add_text(change, "old", old);
        json_add_text(change, "new", code);
    }
}

static const struct room_change completion = {.is_partial = &(const bool){false}};

static bool publish(struct job *job) {
    struct room *room = import_of(job)->opening.room;
    room_apply_change(room, &completion);
    room_measure(room);
    const struct new_staffs *staff = &import_of(job)->staff;
    for (size_t i = 0; i < staff->count && !room->is_removed; i++) {
        keys_admit(room->rooms->keys, &staff->items[i].key.grant);
    }
    if (term_find(room->rooms, room->id)) { /* A deadline may have passed since the export. */
        term_attend_at(term_find(room->rooms, room->id), 0);
    }
    return room_is_there(room, job->failure);
}

static bool complete(struct job *job) {
    const struct room_import *import = import_of(job);
    return job_change_room_row(job_then(job, publish), import->rooms->store, import->opening.room->id,
                               &completion);
}

static bool store_staff(void *data, struct database *database, struct failure *failure) {
    (void)failure;
    const struct new_staffs *staff = data;
    for (size_t i = 0; i < staff->count; i++) {
        key_row_insert(database, &staff->items[i].key.grant, staff->items[i].name);
    }
    return true;
}

static bool add_staff(struct job *job) {
    struct room_import *import = import_of(job);
    struct new_staffs *staff = &import->staff;
    const cJSON *listed = NULL;
    bool is_good = json_get_array(import->index, "staff", &listed, job->failure);
    for (listed = listed ? listed->child : NULL; is_good && listed && staff->count < STAFF_LIMIT;
         listed = listed->next) {
        is_good = staff_make(&staff->items[staff->count++], import->opening.room, listed, job->failure);
    }
    return is_good ? job_in_store(job_then(job, complete), import->rooms->store, store_staff, staff)
                   : failure_prefix(job->failure, "%s", ROOM_INDEX_NAME);
}

static bool take_next_student(struct job *job);

static bool note_student(struct job *job) {
    struct room_import *import = import_of(job);
    const struct seat *seat = import->enrolment.newcomers[0].seat;
    note_code(import, seat, import->entry, student_of_seat(import->rooms, seat)->code.text);
    enrolment_free(&import->enrolment);
    import->entry = import->entry->next;
    return take_next_student(job);
}

static bool enrol_student(struct job *job) {
    struct room_import *import = import_of(job);
    const char *name = "";
    struct student_row row = {0};
    if (!json_get_text(import->entry, "name", SEAT_NAME_MAX, &name, job->failure) ||
        !json_get_text(import->entry, "identifier", STUDENT_IDENTIFIER_MAX, &row.identifier, job->failure) ||
        !json_get_text(import->entry, "code", CODE_SIZE, &row.code, job->failure) ||
        !json_get_bool(import->entry, "joined", &row.has_joined, job->failure)) {
        return failure_prefix(job->failure, "%s", ROOM_INDEX_NAME);
    }
    import->enrolment =
        (struct enrolment){.imported = import->unpacking.seat, .belongings = &import->unpacking.belongings};
    if (!enrolment_begin(&import->enrolment, import->opening.room, 1, job->failure)) {
        return false;
    }
    enrolment_add(&import->enrolment, name, row);
    return job_enrol(job_then(job, note_student), &import->enrolment);
}

static bool take_next_student(struct job *job) {
    struct room_import *import = import_of(job);
    return import->entry
               ? job_in_pool(job_then(job, enrol_student), unpack_seat, &import->unpacking)
               : job_import_term(job_then(job, add_staff), import->opening.room, &import->unpacking.file);
}

static bool is_heading_of_run(const cJSON *run) {
    const cJSON *names = cJSON_GetObjectItemCaseSensitive(run, "checks");
    bool is_good = cJSON_IsNumber(cJSON_GetObjectItemCaseSensitive(run, "run")) && cJSON_IsArray(names) &&
                   cJSON_GetArraySize(run) == 2 && cJSON_GetArraySize(names) <= CHECKS_MAX;
    for (const cJSON *name = is_good ? names->child : NULL; name; name = name->next) {
        is_good &= cJSON_IsString(name);
    }
    return is_good;
}

static bool read_index(struct room_import *import, struct failure *failure) {
    const cJSON *index = import->index = json_parse_object(import->unpacking.index, failure);
    const cJSON *students = NULL, *checks = NULL, *run = cJSON_GetObjectItemCaseSensitive(index, "last_run");
    struct room_row row = {
        .message = "", .is_joinable = true, .is_partial = true, .message_sent = message_time_now()};
    size_t version = 1;
    struct check_list list;
    if (!index || !json_get_number(index, "version", 1, ROOM_FILE_VERSION, &version, failure) ||
        !json_get_array(index, "students", &students, failure) ||
        !json_get_array(index, "checks", &checks, failure) || !check_list_read(&list, checks, failure) ||
        !json_get_bool(index, "joinable", &row.is_joinable, failure) ||
        !json_get_bool(index, "frozen", &row.is_frozen, failure) ||
        !json_get_text(index, "message", ROOM_MESSAGE_MAX, &row.message, failure)) {
        return false;
    }
    if (version > 1 && !room_file_has_belongings(&import->unpacking.file)) {
        return failure_refuse(failure, FAILURE_INVALID, "export_lacks_kept",
                              "the file 'kept', which belongs with it, is missing");
    }
    bool has_run = run && !cJSON_IsNull(run);
    if (has_run && !is_heading_of_run(run)) {
        return failure_refuse(failure, FAILURE_INVALID, "export_last_run_damaged", "'last_run' is damaged");
    }
    json_print_and_delete(checks ? cJSON_Duplicate(checks, true) : cJSON_CreateArray(), &import->checks);
    if (has_run) {
        json_print_and_delete(cJSON_Duplicate(run, true), &import->last_run);
    }
    row.checks = buffer_text(&import->checks);
    row.last_run = buffer_text(&import->last_run);
    if (!opening_begin_room(&import->opening, import->rooms, index, row, failure)) {
        return false;
    }
    import->entry = students ? students->child : NULL;
    note_code(import, NULL, index, import->opening.room->code.text);
    return true;
}

static bool give_up(struct job *job) {
    struct room_import *import = import_of(job);
    enrolment_free(&import->enrolment);
    return job_remove_partial_room(job, import->opening.room);
}

static bool open_room(struct job *job) {
    struct room_import *import = import_of(job);
    if (!read_index(import, job->failure)) {
        return failure_prefix(job->failure, "%s", ROOM_INDEX_NAME);
    }
    job->on_failure = give_up;
    import->opening.template = import->unpacking.seat;
    import->opening.rows.belongings = &import->unpacking.belongings;
    return job_open_room(job_then(job, take_next_student), &import->opening);
}

static bool begin(struct job *job) {
    return job_in_pool(job_then(job, open_room), open_file, &import_of(job)->unpacking);
}

bool job_import_room(struct job *job, struct room_import *import, struct rooms *rooms, struct bytes file) {
    import->rooms = rooms;
    import->changed_codes = cJSON_CreateArray();
    import->unpacking.input = file;
    import->unpacking.stock = rooms->stock;
    import->unpacking.limit = room_file_limit(rooms->config->limits.room_bytes);
    return job_start_within(job, &import->job, begin);
}

void room_import_free(struct room_import *import) {
    drop_seat(&import->unpacking);
    room_file_free(&import->unpacking.file);
    opening_free(&import->opening);
    buffer_free(&import->checks);
    buffer_free(&import->last_run);
    cJSON_Delete(import->index);
    cJSON_Delete(import->changed_codes);
}
