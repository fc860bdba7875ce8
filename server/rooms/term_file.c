#include "server/rooms/term_file.h"

#include <stdlib.h>
#include <string.h>

#include "server/rooms/assignment.h"
#include "server/rooms/examination.h"

enum { RESULTS_LIMIT = 16 * 1024 * 1024, MARK_LIMIT = INT32_MAX };
#define TIME_LIMIT (INT64_C(1) << 40)

/* Exports store these numbers. A standing is of the assignment before it, and a submission of the standing.
 */
enum record_kind { RECORD_NONE, RECORD_ASSIGNMENT, RECORD_STANDING, RECORD_SUBMISSION };

struct record { /* For the steps off the loop. */
    struct room_file *file;
    const struct stock *stock;
    unsigned number;
    enum record_kind kind;
    struct standing_key key;

    struct assignment_row assignment;
    struct assignment_order order; /* Its files. */
    size_t seat;
    struct standing_row standing;
    struct submission_listing listing;
    size_t submissions_done;
    struct submission submission;
};

struct term_transfer {
    struct job job;
    struct room *room;
    const struct tour *tour;
    struct tour own_tour;
    struct buffer ids; /* Of the assignments to export. */
    size_t ids_done;
    struct assignment *assignment;
    cJSON *definition;
    struct record record;
};

static void transfer_files(struct room_file *file, const char *name, struct archive *files) {
    struct state *state = &file->state;
    state_enter(state, name);
    size_t count = (size_t)state_number(state, "count", files->count, TASK_FILES_LIMIT);
    for (size_t i = 0; i < count && !state->failed; i++) {
        char title[TASK_FILE_NAME_MAX + 1] = "";
        struct bytes content = {0};
        if (!state_is_loading(state)) {
            strncpy(title, files->members[i].name, TASK_FILE_NAME_MAX);
            content = buffer_bytes(&files->members[i].content);
        }
        state_enter_item(state, "file", i);
        room_file_transfer_text(state, "name", title, sizeof title);
        state_view(state, "content", &content, TASK_FILE_SIZE_LIMIT);
        state_leave(state);
        if (state_is_loading(state)) {
            archive_add(files, title, content);
        }
    }
    state_leave(state);
}

static void transfer_assignment(struct record *record) {
    state_buffer(&record->file->state, "definition", &record->assignment.definition, DEFINITIONS_BYTES_LIMIT);
    for (enum file_kind kind = 0; kind < FILE_KINDS; kind++) {
        transfer_files(record->file, file_kind_name(kind), &record->order.files[kind]);
    }
}

static void transfer_standing(struct record *record) {
    struct state *state = &record->file->state;
    struct standing_row *row = &record->standing;
    STATE_RANGE(state, "seat", record->seat, record->file->seats - 1);
    state_require(state, record->seat > 0, "seat");
    STATE_RANGE(state, "extension", row->extension, TIME_LIMIT);
    STATE_RANGE(state, "closed", row->closed, TIME_LIMIT);
    state_bool(state, "starter", &row->has_starter);
    STATE_RANGE(state, "checked", row->progress.time, TIME_LIMIT);
    STATE_RANGE(state, "passed", row->progress.passed, CHECKS_MAX);
    STATE_RANGE(state, "tried", row->progress.count, CHECKS_MAX);
    STATE_RANGE(state, "judged", row->judged, TIME_LIMIT);
    STATE_RANGE(state, "mark", row->mark, MARK_LIMIT);
    state_buffer(state, "comment", &row->comment, COMMENT_MAX);
}

static void transfer_submission(struct record *record) {
    struct state *state = &record->file->state;
    struct submission *submission = &record->submission;
    STATE_RANGE(state, "created", submission->created, TIME_LIMIT);
    state_bool(state, "automatic", &submission->is_automatic);
    STATE_RANGE(state, "marked", submission->revision,
                1); /* An imported assignment has the first revision. */
    STATE_RANGE(state, "points", submission->points, MARK_LIMIT);
    state_buffer(state, "results", &submission->results, RESULTS_LIMIT);
    STATE_RANGE(state, "comments", submission->comment_count, LINE_COMMENTS_LIMIT);
    for (size_t i = 0; i < submission->comment_count; i++) {
        struct line_comment *comment = &submission->comments[i];
        state_enter_item(state, "comment", i);
        room_file_transfer_text(state, "file", comment->file, sizeof comment->file);
        STATE_RANGE(state, "line", comment->line, INT32_MAX);
        state_buffer(state, "text", &comment->text, COMMENT_MAX);
        state_leave(state);
    }
    room_file_transfer_parcel(record->file, &submission->checkpoint);
    state_enter(state, "sources");
    room_file_transfer_parcel(record->file, &submission->sources);
    state_leave(state);
}

static void transfer_record(struct record *record) {
    struct state *state = &record->file->state;
    state_enter_item(state, "record", record->number++);
    STATE_RANGE(state, "kind", record->kind, RECORD_SUBMISSION);
    switch (record->kind) {
    case RECORD_NONE: break;
    case RECORD_ASSIGNMENT: transfer_assignment(record); break;
    case RECORD_STANDING: transfer_standing(record); break;
    case RECORD_SUBMISSION: transfer_submission(record); break;
    }
    state_leave(state);
}

static void empty_record(struct record *record) {
    record->kind = RECORD_NONE;
    assignment_row_free(&record->assignment);
    for (enum file_kind kind = 0; kind < FILE_KINDS; kind++) {
        archive_free(&record->order.files[kind]);
    }
    buffer_free(&record->standing.comment);
    record->standing = (struct standing_row){0};
    submission_free(&record->submission);
}

static struct term_transfer *transfer_of(struct job *job) {
    return CONTAINER_OF(job, struct term_transfer, job);
}

void term_transfer_free(struct term_transfer *transfer) {
    empty_record(&transfer->record);
    buffer_free(&transfer->ids);
    tour_free(&transfer->own_tour);
    assignment_release(transfer->assignment);
    cJSON_Delete(transfer->definition);
    room_release(transfer->room);
    free(transfer);
}

static void end(struct job *job, bool succeeded) {
    (void)succeeded;
    term_transfer_free(transfer_of(job));
}

static struct term_transfer *begin(struct room *room, struct room_file *file) {
    struct term_transfer *transfer = allocate(sizeof *transfer);
    transfer->job.done = end;
    transfer->room = room_retain(room);
    transfer->record.file = file;
    transfer->record.stock = room->rooms->stock;
    return transfer;
}

/* Export */

static bool load_record(void *data, struct database *database, struct failure *failure) {
    struct record *record = data;
    struct submission *submission = &record->submission;
    if (record->kind == RECORD_ASSIGNMENT) {
        for (enum file_kind kind = 0; kind < FILE_KINDS; kind++) {
            assignment_files_load(record->key.assignment, kind, &record->order.files[kind], database);
        }
        return assignment_row_load(record->key.assignment, &record->assignment, database, failure);
    }
    if (record->kind == RECORD_STANDING) {
        standing_row_load(record->key, &record->standing, database);
        submissions_list(record->key, &record->listing, database);
        record->submissions_done = 0;
        return true;
    }
    if (!submission_load(record->listing.items[record->submissions_done++].id, submission, database,
                         failure)) {
        record->kind = RECORD_NONE; /* It has given way to a newer one meanwhile. */
        return true;
    }
    submission->revision = submission->revision == record->assignment.revision;
    return submission_load_parcels(submission, database, failure);
}

static bool write_record(void *data, struct failure *failure) {
    (void)failure;
    struct record *record = data;
    if (record->kind != RECORD_NONE) {
        transfer_record(record);
        room_file_pass_on(record->file);
    }
    empty_record(record);
    return true;
}

static bool write_in_pool(struct job *job) {
    return job_in_pool(job, write_record, &transfer_of(job)->record);
}

static bool load_in_store(struct job *job) {
    struct term_transfer *transfer = transfer_of(job);
    return job_in_store(job_then(job, write_in_pool), transfer->room->rooms->store, load_record,
                        &transfer->record);
}

struct term_transfer *term_export_begin(struct room *room, const struct tour *tour, struct room_file *file) {
    const struct term *term = term_find(room->rooms, room->id);
    struct term_transfer *transfer = begin(room, file);
    transfer->job.done = NULL;
    transfer->tour = tour;
    if (term) {
        LIST_EACH(assignment, &term->assignments, struct assignment, link) {
            buffer_append(&transfer->ids, assignment->id, ID_SIZE);
        }
    }
    return transfer;
}

bool term_export_choose_record(struct term_transfer *transfer) {
    struct record *record = &transfer->record;
    if (record->submissions_done < record->listing.count) {
        record->kind = RECORD_SUBMISSION;
    } else if (record->key.assignment && record->seat + 1 < transfer->tour->count) {
        record->kind = RECORD_STANDING;
        record->key.seat = transfer->tour->visits[++record->seat].seat->id;
    } else if (transfer->ids_done < transfer->ids.size / ID_SIZE) {
        record->kind = RECORD_ASSIGNMENT;
        record->key.assignment = (const char *)transfer->ids.data + ID_SIZE * transfer->ids_done++;
        record->seat = 0;
    }
    return record->kind != RECORD_NONE;
}

bool job_export_record(struct job *job, struct term_transfer *transfer) {
    return job_start_within(job, &transfer->job, load_in_store);
}

/* Import */

static bool read_record(void *data, struct failure *failure) {
    struct record *record = data;
    struct state *state = &record->file->state;
    enum record_kind before = record->kind;
    empty_record(record);
    state->failure = failure;
    transfer_record(record);
    record->submissions_done = record->kind == RECORD_SUBMISSION ? record->submissions_done + 1 : 0;
    if (!state_require(state, record->kind <= before + 1 && record->submissions_done <= SUBMISSIONS_LIMIT,
                       "record")) {
        return false;
    }
    if (record->kind != RECORD_SUBMISSION) {
        return true;
    }
    struct checkpoint *checkpoint = checkpoint_unpack(&record->submission.checkpoint, record->stock, failure);
    checkpoint_destroy(checkpoint);
    failure->kind = FAILURE_INVALID;
    return checkpoint != NULL;
}

static bool store_record(void *data, struct standing_key key, struct standing_row *row,
                         struct database *database, struct failure *failure) {
    struct record *record = data;
    if (record->kind == RECORD_STANDING) {
        struct standing_row old = *row;
        *row = record->standing;
        record->standing = old;
        return state_require(&(struct state){.failure = failure}, !*old.handed_in.counting, "seat");
    }
    id_make("", record->submission.id);
    id_copy(record->submission.assignment, key.assignment);
    id_copy(record->submission.seat, key.seat);
    return submission_store(&record->submission, database);
}

static bool import_next(struct job *job);

static bool note_assignment(struct job *job) {
    struct term_transfer *transfer = transfer_of(job);
    struct assignment *assignment =
        term_find_assignment(term_find(transfer->room->rooms, transfer->room->id), transfer->record.order.id);
    assignment_release(transfer->assignment);
    transfer->assignment = assignment_retain(assignment);
    return import_next(job);
}

static bool take_record(struct job *job) {
    struct term_transfer *transfer = transfer_of(job);
    struct record *record = &transfer->record;
    if (record->kind == RECORD_NONE) {
        return true;
    }
    if (record->kind != RECORD_ASSIGNMENT) {
        return job_change_standing(job_then(job, import_next), transfer->assignment,
                                   transfer->own_tour.visits[record->seat].seat, store_record, record);
    }
    cJSON_Delete(transfer->definition);
    record->order.definition = transfer->definition =
        json_parse_object(buffer_bytes(&record->assignment.definition), job->failure);
    return transfer->definition && job_add_assignment(job_then(job, note_assignment), transfer->room->rooms,
                                                      transfer->room->id, &record->order);
}

static bool import_next(struct job *job) {
    return job_in_pool(job_then(job, take_record), read_record, &transfer_of(job)->record);
}

static bool list_seats(struct job *job) {
    struct term_transfer *transfer = transfer_of(job);
    return tour_of_room(&transfer->own_tour, transfer->room, NULL, true, job->failure) &&
           (transfer->own_tour.count == transfer->record.file->seats || room_is_there(NULL, job->failure)) &&
           import_next(job);
}

bool job_import_term(struct job *job, struct room *room, struct room_file *file) {
    return !room_file_has_belongings(file) || job_start_within(job, &begin(room, file)->job, list_seats);
}
