/* Files, a disk, a cassette or a snapshot for every seat of a room. */
#include "server/rooms/handout.h"
#include "core/machines/machine_disks.h"
#include "core/machines/machine_tape.h"
#include "server/api/answers.h"
#include "server/api/routes/text_request.h"
#include "server/api/routes/upload.h"

typedef bool unwrapper(void *unwrapping, struct failure *failure);

struct unwrapping { /* For the steps off the loop. */
    unwrapper *unwrap;
    struct upload upload;
    struct image_wish wish;
    const char *name; /* Of files. */
    struct cpm_import import;
    char encoding[ENCODING_NAME_SIZE];
    struct gift *gift;
};

struct handout_request {
    struct handout handout;
    struct unwrapping unwrapping;
};

static void free_request(void *state) {
    struct handout_request *asked = state;
    handout_free(&asked->handout);
    upload_free(&asked->unwrapping.upload);
}

static struct unwrapping *unwrapping_of(struct request *request) {
    return &((struct handout_request *)request->state)->unwrapping;
}

static bool answer_with_outcomes(struct request *request) {
    struct handout_request *asked = request->state;
    return request_answer_json(request, 200, describe_outcomes(&asked->handout.tour));
}

static bool deliver(struct request *request) {
    struct handout_request *asked = request->state;
    return job_hand_out(request_then(request, answer_with_outcomes), &asked->handout);
}

/* NULL on failure. */
static struct unwrapping *begin(struct request *request, unwrapper *unwrap) {
    struct handout_request *asked = request_state(request, sizeof *asked, free_request);
    struct handout *handout = &asked->handout;
    const char *chosen = request_query(request, "seats");
    if (!request_read_flag(request, "replace", &handout->replaces) ||
        !tour_of_room(&handout->tour, request->room, chosen, true, &request->failure)) {
        return NULL;
    }
    handout->rooms = request->api->rooms;
    handout->is_for_class = !chosen;
    handout->gift.type = request->room->template->config.type;
    asked->unwrapping = (struct unwrapping){.unwrap = unwrap, .gift = &handout->gift};
    return &asked->unwrapping;
}

/* The one that the query names, or else the second: the first has the system disk. */
static bool choose_drive(struct request *request, struct unwrapping *unwrapping) {
    const struct machine_type *type = unwrapping->gift->type;
    const char *name = request_query(request, "drive");
    const char *usual = IS_LISTED(type->drives, 0) && type->drives[1].name ? type->drives[1].name : "A";
    int index =
        machine_config_find_drive(&request->room->template->config, name ? name : usual, &request->failure);
    if (index < 0) {
        return false;
    }
    unwrapping->gift->drive = type->drives[index].name;
    return request_read_image_wish(request, type->drives[index].formats, &unwrapping->wish);
}

static bool read_character_set(void *data, struct runner *runner, struct failure *failure) {
    (void)failure;
    *(struct conversion *)data = machine_conversion(runner_machine(runner), CONVERT_NOTHING);
    return true;
}

static bool unwrap_files(void *data, struct failure *failure) {
    struct unwrapping *unwrapping = data;
    return upload_read_files(&unwrapping->upload, unwrapping->name, &unwrapping->wish, unwrapping->import,
                             &unwrapping->gift->files, &unwrapping->gift->disk, failure);
}

static bool unwrap_in_pool(struct request *request) {
    return job_in_pool(request_then(request, deliver), unwrapping_of(request)->unwrap,
                       unwrapping_of(request));
}

static bool convert_files(struct request *request) {
    struct unwrapping *unwrapping = unwrapping_of(request);
    unwrapping->import.unpacks = true;
    return request_read_upload_conversion(request, &unwrapping->import.conversion, unwrapping->encoding) &&
           unwrap_in_pool(request);
}

static bool name_files(struct request *request) {
    struct unwrapping *unwrapping = unwrapping_of(request);
    unwrapping->name = upload_name_of_files(request, &unwrapping->upload, &unwrapping->wish);
    return unwrapping->name && job_on_seat(request_then(request, convert_files), request->room->template,
                                           read_character_set, &unwrapping->import.conversion);
}

static bool post_files(struct request *request) {
    struct unwrapping *unwrapping = begin(request, unwrap_files);
    return unwrapping && choose_drive(request, unwrapping) &&
           request_take_upload(request, &unwrapping->upload, name_files);
}

static bool unwrap_disk(void *data, struct failure *failure) {
    struct unwrapping *unwrapping = data;
    unwrapping->gift->disk = upload_read_disk(&unwrapping->upload, &unwrapping->wish, failure);
    return unwrapping->gift->disk != NULL;
}

static bool post_disk(struct request *request) {
    struct unwrapping *unwrapping = begin(request, unwrap_disk);
    return unwrapping && choose_drive(request, unwrapping) &&
           request_take_upload(request, &unwrapping->upload, unwrap_in_pool);
}

static bool unwrap_tape(void *data, struct failure *failure) {
    struct unwrapping *unwrapping = data;
    struct gift *gift = unwrapping->gift;
    const struct tape_family *family = machine_tape_family(gift->type, failure);
    gift->tape_label = unwrapping->upload.name ?: "";
    gift->tape = family ? upload_read_tape(&unwrapping->upload, family, failure) : NULL;
    return gift->tape != NULL;
}

static bool post_tape(struct request *request) {
    struct unwrapping *unwrapping = begin(request, unwrap_tape);
    return unwrapping && request_take_upload(request, &unwrapping->upload, unwrap_in_pool);
}

static bool unwrap_snapshot(void *data, struct failure *failure) {
    struct gift *gift = ((struct unwrapping *)data)->gift;
    gift->snapshot =
        checkpoint_decode_snapshot(upload_bytes(&((struct unwrapping *)data)->upload), SIZE_MAX, failure);
    return gift->snapshot && (gift->snapshot->machine.config.type == gift->type ||
                              failure_refuse(failure, FAILURE_INVALID, "snapshot_not_for_room",
                                             "the snapshot is of the machine %s, but this room has %s",
                                             gift->snapshot->machine.config.type->name, gift->type->name));
}

static bool post_snapshot(struct request *request) {
    struct unwrapping *unwrapping = begin(request, unwrap_snapshot);
    return unwrapping && request_take_upload(request, &unwrapping->upload, unwrap_in_pool);
}

const struct route handout_routes[] = {
    {"POST", ROOM "/handout/files", ROLE_TEACHER, GROWS_STORE, CPM_FILES_MAX_SIZE, post_files},
    {"POST", ROOM "/handout/disk", ROLE_TEACHER, GROWS_STORE, DISK_IMAGE_MAX_SIZE, post_disk},
    {"POST", ROOM "/handout/tape", ROLE_TEACHER, GROWS_STORE, LIBRARY_FILE_LIMIT, post_tape},
    {"POST", ROOM "/handout/snapshot", ROLE_TEACHER, GROWS_STORE, BODY_SNAPSHOT, post_snapshot},
    {0},
};
