/* One seat at a time, so that other rooms get their turns at the store, and only one is unpacked in memory.
 */
#include "server/rooms/export.h"

#include <stdlib.h>

#include "server/rooms/room_file.h"
#include "server/rooms/staff.h"
#include "server/rooms/student.h"
#include "server/rooms/term_file.h"
#include "server/rooms/tour.h"

struct packing { /* For the steps off the loop. */
    const struct stock *stock;
    const char *seat;
    struct checkpoint *copy;
    struct belongings belongings;
    struct room_file file;
    const char *room;
    cJSON *index; /* Until it is written. */
    struct buffer *output;
};

struct export {
    struct file_in_pieces file;
    struct room *room;
    struct store *store;
    struct tour tour;
    struct term_transfer *term;
    struct packing packing;
};

static struct export *export_of(struct job *job) {
    return CONTAINER_OF(job, struct export, file.job);
}

static cJSON *describe(const struct room *room) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "version", ROOM_FILE_VERSION);
    json_add_text(json, "name", room->name);
    json_add_text(json, "code", room->code.text);
    cJSON_AddNumberToObject(json, "seats", (double)room->size);
    cJSON_AddBoolToObject(json, "joinable", room->is_joinable);
    cJSON_AddBoolToObject(json, "frozen", room->is_frozen);
    json_add_text(json, "message", room->message.text);
    cJSON_AddItemToObject(json, "checks", cJSON_Duplicate(room->checks, true));
    cJSON_AddItemToObject(json, "last_run",
                          room->last_run ? cJSON_Duplicate(room->last_run, true) : cJSON_CreateNull());
    cJSON *students = cJSON_AddArrayToObject(json, "students");
    LIST_EACH(student, &room->students, struct student, link) {
        if (student->seat) {
            cJSON *entry = json_append_object(students);
            json_add_text(entry, "name", student->seat->name);
            json_add_text(entry, "identifier", *student->identifier ? student->identifier : NULL);
            json_add_text(entry, "code", student->code.text);
            cJSON_AddBoolToObject(entry, "joined", student->has_joined);
        }
    }
    return json;
}

static bool load(void *data, struct database *database, struct failure *failure) {
    struct packing *packing = data;
    if (!packing->copy) {
        packing->copy = checkpoint_load(packing->seat, packing->stock, database, failure);
    }
    return (packing->copy && belongings_load(&packing->belongings, packing->seat, database, failure)) ||
           failure_within(failure, "seat", "seat %s: ", packing->seat);
}

static void drop_seat(struct packing *packing) {
    checkpoint_destroy(packing->copy);
    packing->copy = NULL;
    belongings_free(&packing->belongings);
}

static bool add_seat(void *data, struct failure *failure) {
    (void)failure;
    struct packing *packing = data;
    room_file_add_seat(&packing->file, packing->copy, &packing->belongings);
    drop_seat(packing);
    room_file_pass_on(&packing->file);
    return true;
}

static bool add_in_pool(struct job *job) {
    return job_in_pool(job, add_seat, &export_of(job)->packing);
}

static bool load_in_store(struct job *job) {
    struct export *export = export_of(job);
    return job_in_store(job_then(job, add_in_pool), export->store, load, &export->packing);
}

static bool take_next_seat(struct job *job) {
    struct export *export = export_of(job);
    struct packing *packing = &export->packing;
    struct seat *seat = export->tour.visits[packing->file.seats].seat;
    if (seat->is_removed) {
        return failure_refuse(job->failure, FAILURE_CONFLICT, "removed_during_export",
                              "a seat was removed during the export; export the room again");
    }
    packing->seat = seat->id;
    /* One that is awake may be ahead of the store. */
    return seat_is_awake(seat) ? job_copy_seat(job_then(job, load_in_store), seat, &packing->copy)
                               : load_in_store(job);
}

static bool list_staff(void *data, struct database *database, struct failure *failure) {
    (void)failure;
    const struct packing *packing = data;
    struct staff_listing staff = {0};
    staff_rows_read(database, packing->room, &staff);
    cJSON_AddItemToObject(packing->index, "staff", staff_describe(&staff));
    return true;
}

static bool write_index(void *data, struct failure *failure) {
    (void)failure;
    struct packing *packing = data;
    struct buffer index = {0};
    json_print_and_delete(packing->index, &index);
    packing->index = NULL;
    room_file_begin(&packing->file, buffer_bytes(&index), packing->output);
    buffer_free(&index);
    return true;
}

static bool write_index_in_pool(struct job *job) {
    return job_in_pool(job, write_index, &export_of(job)->packing);
}

static bool write_end(void *file, struct failure *failure) {
    (void)failure;
    room_file_end(file);
    return true;
}

static bool add_more(struct job *job) {
    struct export *export = export_of(job);
    struct packing *packing = &export->packing;
    if (!room_is_there(export->room, job->failure)) {
        return false;
    }
    if (packing->index) {
        return job_in_store(job_then(job, write_index_in_pool), export->store, list_staff, packing);
    }
    if (packing->file.seats < export->tour.count) {
        return take_next_seat(job);
    }
    if (term_export_choose_record(export->term)) {
        return job_export_record(job, export->term);
    }
    export->file.has_ended = true;
    return job_in_pool(job, write_end, &packing->file);
}

static void destroy(struct file_in_pieces *file) {
    struct export *export = export_of(&file->job);
    drop_seat(&export->packing);
    term_transfer_free(export->term);
    room_file_free(&export->packing.file);
    cJSON_Delete(export->packing.index);
    room_release(export->room);
    tour_free(&export->tour);
    free(export);
}

struct file_in_pieces *export_begin(struct room *room, struct buffer *piece, struct failure *failure) {
    struct export *export = allocate(sizeof *export);
    *export = (struct export){
        .file = {.add_more = add_more, .destroy = destroy, .piece = piece},
        .room = room_retain(room),
        .store = room->rooms->store,
        .term = term_export_begin(room, &export->tour, &export->packing.file),
        .packing = {.stock = room->rooms->stock, .room = room->id, .output = piece},
    };
    if (!tour_of_room(&export->tour, room, NULL, true, failure)) {
        destroy(&export->file);
        return NULL;
    }
    export->packing.index = describe(room);
    return &export->file;
}
