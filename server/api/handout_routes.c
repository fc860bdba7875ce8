/* Files, a disk or a snapshot for every seat of a room. The template gets them too, and so do all who join
 * later. Unless the teacher says `replace`, no student's file is overwritten. */
#include <string.h>

#include "core/media/disk_image.h"
#include "server/api/routes.h"
#include "server/rooms/own_files.h"
#include "server/rooms/tour.h"
#include "server/server.h"
#include "server/workers/runner.h"

struct handout {
    struct tour tour;
    bool replaces;
    request_step *decode, *deliver;
    struct checkpoint *template; /* As it was before. */
    struct conversion conversion;
    const struct drive_spec *drive;

    struct archive files;
    struct floppy_disk *disk;
    struct checkpoint *snapshot;
};

static void free_handout(void *scratch) {
    struct handout *handout = scratch;
    tour_free(&handout->tour);
    checkpoint_destroy(handout->template);
    archive_free(&handout->files);
    floppy_disk_destroy(handout->disk);
    checkpoint_destroy(handout->snapshot);
}

static struct handout *handout_of(const struct visit *visit) {
    return CONTAINER_OF(visit->tour, struct handout, tour);
}

static bool copy_template(struct request *request, struct runner *runner) {
    struct handout *handout = request->scratch;
    handout->template = runner_freeze(runner);
    handout->conversion = machine_conversion(runner->machine, CONVERT_NOTHING);
    return true;
}

static bool decode_in_background(struct request *request) {
    const struct handout *handout = request->scratch;
    return request_in_background(request, handout->decode, handout->deliver);
}

static bool answer_with_outcomes(struct request *request) {
    return tour_answer(&((struct handout *)request->scratch)->tour);
}

static bool hand_out(struct request *request, request_step *decode, request_step *deliver) {
    struct handout *handout = request_scratch(request, sizeof *handout, free_handout);
    handout->decode = decode;
    handout->deliver = deliver;
    if (!request_read_flag(request, "replace", &handout->replaces) ||
        !tour_begin(&handout->tour, request, true)) {
        return false;
    }
    request->seat = seat_retain(request->room->template);
    return request_on_seat(request, copy_template, decode_in_background);
}

/* The one that the query names, or else the second: the first has the system disk. */
static bool choose_drive(struct request *request) {
    struct handout *handout = request->scratch;
    const struct machine_type *type = handout->template->machine.config.type;
    const char *name = request_query(request, "drive");
    const char *usual = IS_LISTED(type->drives, 0) && type->drives[1].name ? type->drives[1].name : "A";
    int index = machine_type_find_drive(type, name ? name : usual, &request->failure);
    handout->drive = index < 0 ? NULL : &type->drives[index];
    return handout->drive != NULL;
}

/* The template is the teacher's own. */
static bool may_replace(const struct visit *visit) {
    const struct handout *handout = handout_of(visit);
    return handout->replaces || visit->seat == handout->tour.request->seat;
}

static struct floppy_disk *given_disk(const struct handout *handout, const struct machine *machine,
                                      size_t drive) {
    const struct frozen_machine *template = &handout->template->machine;
    return template->config.type == machine->config.type ? template->disks[drive] : NULL;
}

static bool decode_files(struct request *request) {
    struct handout *handout = request->scratch;
    struct bytes body = buffer_bytes(&request->body);
    const char *name = request_query(request, "name");
    if (!name && !archive_is_zip(body)) {
        return request_refuse(request, 400, "the query needs the file's 'name', unless it is a zip file");
    }
    struct cpm_import import = {.conversion = handout->conversion, .unpacks = true};
    return choose_drive(request) &&
           conversion_parse(&import.conversion, request_query(request, "mode"),
                            request_query(request, "charset"), &request->failure) &&
           cpm_files_add(&handout->files, name ? name : "upload.zip", body, import, &request->failure);
}

/* Whether the disk has a file of that name which is neither the new one nor as it was handed out before. */
static bool is_in_the_way(const struct archive_member *file, struct floppy_disk *disk,
                          struct floppy_disk *given) {
    struct buffer content = {0};
    bool is_there = disk_read_file(disk, file->name, &content);
    struct bytes start = {content.data, MIN(content.size, file->content.size)};
    bool is_same =
        content.size - start.size < CPM_RECORD_SIZE && bytes_equal(start, buffer_bytes(&file->content));
    for (size_t i = start.size; i < content.size; i++) {
        is_same &= content.data[i] == CPM_END_OF_TEXT;
    }
    bool is_own = is_there && !is_same && !disk_has_file(given, file->name, buffer_bytes(&content));
    buffer_free(&content);
    return is_own;
}

static bool put_files(struct disk_change *change, struct machine *machine, struct failure *failure) {
    struct visit *visit = visit_of_call(&change->call);
    const struct handout *handout = handout_of(visit);
    struct floppy_disk *given = given_disk(handout, machine, change->drive);
    struct archive files = {0};
    for (size_t i = 0; i < handout->files.count; i++) {
        const struct archive_member *file = &handout->files.members[i];
        if (!may_replace(visit) && is_in_the_way(file, machine->drives[change->drive].disk, given)) {
            visit->was_kept = true;
        } else {
            archive_add(&files, file->name, buffer_bytes(&file->content));
        }
    }
    bool good = files.count == 0 || machine_put_files(machine, change->drive, &files, true, failure);
    archive_free(&files);
    return good;
}

static bool deliver_files(struct request *request) {
    struct handout *handout = request->scratch;
    return tour_change_disks(&handout->tour, handout->drive->name, false, put_files, answer_with_outcomes);
}

static bool post_files(struct request *request) {
    return hand_out(request, decode_files, deliver_files);
}

static bool decode_disk(struct request *request) {
    struct handout *handout = request->scratch;
    if (!choose_drive(request)) {
        return false;
    }
    handout->disk = disk_image_read(buffer_bytes(&request->body), handout->drive->formats, &request->failure);
    if (handout->disk && request_query(request, "name")) {
        floppy_disk_set_label(handout->disk, request_query(request, "name"));
    }
    return handout->disk != NULL;
}

static bool insert_disk(struct disk_change *change, struct machine *machine, struct failure *failure) {
    (void)failure;
    struct visit *visit = visit_of_call(&change->call);
    const struct handout *handout = handout_of(visit);
    visit->was_kept =
        !may_replace(visit) && disk_has_own_files(machine->drives[change->drive].disk,
                                                  given_disk(handout, machine, change->drive), handout->disk);
    if (!visit->was_kept) {
        machine_insert_disk(machine, change->drive, floppy_disk_copy(handout->disk));
    }
    return true;
}

static bool deliver_disk(struct request *request) {
    struct handout *handout = request->scratch;
    return tour_change_disks(&handout->tour, handout->drive->name, true, insert_disk, answer_with_outcomes);
}

static bool post_disk(struct request *request) {
    return hand_out(request, decode_disk, deliver_disk);
}

static bool decode_snapshot(struct request *request) {
    struct handout *handout = request->scratch;
    handout->snapshot = checkpoint_decode_snapshot(buffer_bytes(&request->body), &request->failure);
    if (!handout->snapshot) {
        request->response.status = request->failure.kind == FAILURE_NOT_FOUND ? 400 : 0;
        return false;
    }
    const char *brought = handout->snapshot->machine.config.type->name;
    const char *wanted = handout->template->machine.config.type->name;
    return strcmp(brought, wanted) == 0 ||
           request_refuse(request, 400, "the snapshot is of the machine %s, but this room has %s", brought,
                          wanted);
}

static bool is_on_tape(const struct blob *tape, const struct blob *other) {
    return !tape || tape->bytes.size == 0 || (other && bytes_equal(tape->bytes, other->bytes));
}

static bool has_own_work(const struct handout *handout, struct machine *machine) {
    const struct frozen_machine *coming = &handout->snapshot->machine;
    struct frozen_machine now;
    machine_freeze(machine, &now);
    bool has_own =
        !is_on_tape(now.tape, coming->tape) && !is_on_tape(now.tape, handout->template->machine.tape);
    for (size_t i = 0; i < MACHINE_MAX_DRIVES && !has_own; i++) {
        has_own = disk_has_own_files(now.disks[i], given_disk(handout, machine, i), coming->disks[i]);
    }
    frozen_machine_free(&now);
    return has_own;
}

static bool restore(struct seat_call *call, struct runner *runner, struct failure *failure) {
    struct visit *visit = visit_of_call(call);
    const struct handout *handout = handout_of(visit);
    visit->was_kept |= !may_replace(visit) && has_own_work(handout, runner->machine);
    struct checkpoint with_own_printout = *handout->snapshot;
    with_own_printout.printout = paper_roll_copy(&runner->printout);
    bool good = visit->was_kept || runner_restore(runner, &with_own_printout, failure);
    paper_roll_free(&with_own_printout.printout);
    return good;
}

static bool deliver_snapshot(struct request *request) {
    struct handout *handout = request->scratch;
    TOUR_EACH(visit, &handout->tour) { /* Without drives, all of a student's work may be in memory. */
        visit->was_kept = !may_replace(visit) && !IS_LISTED(visit->seat->config.type->drives, 0) &&
                          visit->seat->student && visit->seat->student->has_joined;
    }
    return tour_call(&handout->tour, CALL_CHANGE, restore, answer_with_outcomes);
}

static bool post_snapshot(struct request *request) {
    return hand_out(request, decode_snapshot, deliver_snapshot);
}

const struct route handout_routes[] = {
    {"POST", ROOM "/handout/files", ROLE_TEACHER, CPM_FILES_MAX_SIZE, post_files},
    {"POST", ROOM "/handout/disk", ROLE_TEACHER, DISK_IMAGE_MAX_SIZE, post_disk},
    {"POST", ROOM "/handout/snapshot", ROLE_TEACHER, SNAPSHOT_BODY_LIMIT, post_snapshot},
    {0},
};
