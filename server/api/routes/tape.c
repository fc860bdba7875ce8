/* The cassette and its recorder. */
#include <stdlib.h>

#include "core/machines/machine_tape.h"
#include "server/api/answers.h"
#include "server/api/routes/tape_download.h"
#include "server/api/routes/upload.h"
#include "server/base/refusal.h"
#include "server/seats/way_back.h"

enum { TAPE_BODY_LIMIT = 128 * 1024 * 1024 };

struct tape_request {
    const struct tape_family *family;
    struct blob *tape;

    /* The recorder, as it was found. */
    bool plays, records, is_moving, has_recording;
    uint64_t microseconds;

    /* What is asked of it. */
    struct machine_input inputs[3];
    size_t input_count;
    int program;
    const char *label;
    struct upload upload;
    struct buffer *file; /* The answer's body. */
    struct way_back way_back;
};

static void free_tape_request(void *state) {
    blob_release(((struct tape_request *)state)->tape);
    upload_free(&((struct tape_request *)state)->upload);
}

static struct tape_request *begin(struct request *request) {
    struct tape_request *asked = request_state(request, sizeof *asked, free_tape_request);
    asked->family = machine_tape_family(request->seat->config.type, &request->failure);
    return asked->family && request_read_undo(request, &asked->way_back) ? asked : NULL;
}

static void note_recorder(struct tape_request *asked, const struct runner *runner) {
    const struct tape_deck *deck = &runner_machine(runner)->recorder;
    blob_release(asked->tape);
    asked->tape = blob_retain(deck->tape);
    asked->plays = deck->plays;
    asked->records = deck->records;
    asked->has_recording = deck->has_recording;
    asked->is_moving = tape_deck_is_moving(deck, machine_now(runner_machine(runner)));
    asked->microseconds = deck->microseconds;
}

static bool look(void *data, struct runner *runner, struct failure *failure) {
    (void)failure;
    note_recorder(data, runner);
    return true;
}

static void add_seconds(cJSON *object, const char *key, uint64_t microseconds) {
    uint64_t tenths = microseconds / 100000;
    cJSON_AddNumberToObject(object, key, (double)tenths / 10);
}

static bool describe_recorder(void *data, struct failure *failure) {
    (void)failure;
    const struct tape_request *asked = data;
    struct bytes tape = asked->tape ? asked->tape->bytes : (struct bytes){0};
    cJSON *json = cJSON_CreateObject();
    cJSON_AddBoolToObject(json, "loaded", asked->tape != NULL);
    cJSON_AddBoolToObject(json, "recorded", asked->has_recording);
    cJSON_AddBoolToObject(json, "play", asked->plays);
    cJSON_AddBoolToObject(json, "record", asked->records);
    cJSON_AddBoolToObject(json, "moving", asked->is_moving);
    add_seconds(json, "counter", asked->microseconds);

    cJSON *programs = cJSON_AddArrayToObject(json, "programs");
    struct tape_listing *listing = tape_list(asked->family, tape);
    uint64_t time = 0;
    const struct tape_program *next = listing->programs;
    for (struct tape_segment segment = {0}; tape_next(tape, &segment);
         time += tape_segment_microseconds(&segment)) {
        for (; next < listing->programs + listing->count && next->offset == segment.offset; next++) {
            cJSON *program = json_append_object(programs);
            json_add_text(program, "name", next->name);
            json_add_text(program, "type", next->type);
            json_add_text(program, "kind", tape_program_kind_name(next->kind));
            cJSON_AddNumberToObject(program, "size", next->size);
            add_seconds(program, "counter", time);
            refusal_add(program, "damage", "refusal", tape_program_is_damaged(next) ? &next->damage : NULL);
        }
    }
    free(listing);
    add_seconds(json, "length", time);
    json_print_and_delete(json, asked->file);
    buffer_append_u8(asked->file, '\n');
    return true;
}

static bool answer_with_recorder(struct request *request) {
    struct tape_request *asked = request->state;
    asked->file = request_answer(request, "application/json");
    return job_in_pool(request_then(request, NULL), describe_recorder, asked);
}

static bool work_recorder(struct request *request, runner_work *work, request_step *then) {
    return job_on_seat(request_then(request, then), request->seat, work, request->state);
}

static bool get_recorder(struct request *request) {
    return begin(request) && work_recorder(request, look, answer_with_recorder);
}

static bool download(struct request *request) {
    struct tape_request *asked = request->state;
    if (!asked->tape) {
        return request_refuse(request, 404, "recorder_empty", "there is no cassette in the recorder");
    }
    const char *format = request_query(request, "format") ?: asked->family->extensions[0];
    struct buffer ending = {0};
    buffer_printf(&ending, ".%s", format);
    name_download_after_seat(request, buffer_text(&ending));
    buffer_free(&ending);
    return answer_with_tape(request, asked->family, asked->tape, format);
}

static bool get_tape(struct request *request) {
    return begin(request) && work_recorder(request, look, download);
}

/* A cassette that the machine has begun itself goes by its first program. */
static bool shelve(struct tape_request *asked, struct runner *runner, struct failure *failure) {
    const struct tape_deck *deck = &runner_machine(runner)->recorder;
    struct tape_listing *listing = tape_list(asked->family, tape_deck_tape(deck));
    const char *label = *runner_tape_label(runner) || listing->count == 0 ? runner_tape_label(runner)
                                                                          : listing->programs[0].name;
    bool is_shelved = way_back_shelve_tape(&asked->way_back, deck->tape, label, failure);
    free(listing);
    return is_shelved;
}

static bool insert(void *data, struct runner *runner, struct failure *failure) {
    struct tape_request *asked = data;
    const struct medium *taken = &asked->way_back.taken;
    if (taken->disk) {
        return failure_refuse(failure, FAILURE_INVALID, "disk_fits_no_recorder",
                              "'%s' is a disk, and does not fit the recorder", taken->label);
    }
    if (!shelve(asked, runner, failure)) {
        return false;
    }
    if (asked->tape) {
        way_back_keep(&asked->way_back, BEFORE_TAPE, asked->label);
    }
    const char *label = taken->tape ? taken->label : asked->label;
    medium_copy_label(runner_tape_label(runner), label ? label : "");
    machine_insert_tape(runner_machine(runner), blob_retain(taken->tape ? taken->tape : asked->tape));
    runner_note_new_media(runner);
    note_recorder(asked, runner);
    return true;
}

static bool exchange_tape(struct request *request, request_step *then) {
    struct tape_request *asked = request->state;
    asked->way_back.uses_shelf = true;
    return job_change_seat(request_then(request, then), request->seat, &asked->way_back, insert, asked);
}

static bool insert_on_seat(struct request *request) {
    return exchange_tape(request, answer_with_recorder);
}

static bool decode_tape(void *data, struct failure *failure) {
    struct tape_request *asked = data;
    const char *name = asked->label;
    asked->tape = upload_read_tape(&asked->upload, asked->family, failure);
    return asked->tape || (name && failure_prefix(failure, "%.100s", name));
}

static bool decode_in_pool(struct request *request) {
    struct tape_request *asked = request->state;
    asked->label = asked->upload.name;
    return job_in_pool(request_then(request, insert_on_seat), decode_tape, asked);
}

static bool put_tape(struct request *request) {
    struct tape_request *asked = begin(request);
    return asked && request_take_upload(request, &asked->upload, decode_in_pool);
}

static bool post_tape(struct request *request) {
    struct tape_request *asked = begin(request);
    return asked && request_parse_json(request, JSON_KEYS("shelf")) &&
           request_read_shelf_item(request, &asked->way_back) &&
           (*asked->way_back.wanted || request_refuse(request, 400, "shelf_missing", "'shelf' is missing")) &&
           insert_on_seat(request);
}

static bool delete_tape(struct request *request) {
    return begin(request) && exchange_tape(request, NULL);
}

static bool give_inputs(struct tape_request *asked, struct runner *runner, const struct machine_input *inputs,
                        size_t count, struct failure *failure) {
    for (size_t i = 0; i < count; i++) {
        if (!runner_input(runner, &inputs[i], failure)) {
            return false;
        }
    }
    note_recorder(asked, runner);
    return true;
}

static bool read_program(struct request *request, struct tape_request *asked) {
    size_t number = TAPE_MAX_PROGRAMS;
    bool is_read =
        json_get_number(request->json, "program", 0, TAPE_MAX_PROGRAMS - 1, &number, &request->failure);
    asked->program = number < TAPE_MAX_PROGRAMS ? (int)number : TAPE_FIRST_PROGRAM;
    return is_read;
}

static void ask(struct tape_request *asked, enum tape_control control, uint64_t value) {
    asked->inputs[asked->input_count++] = (struct machine_input){INPUT_RECORDER, control, value, {0}};
}

static bool press(void *data, struct runner *runner, struct failure *failure) {
    struct tape_request *asked = data;
    return give_inputs(asked, runner, asked->inputs, asked->input_count, failure);
}

static bool read_button(struct request *request, const char *key, enum tape_control control) {
    bool is_down = false;
    if (!json_get_bool(request->json, key, &is_down, &request->failure)) {
        return false;
    }
    if (cJSON_IsBool(cJSON_GetObjectItemCaseSensitive(request->json, key))) {
        ask(request->state, control, is_down);
    }
    return true;
}

static bool patch_recorder(struct request *request) {
    return begin(request) && request_parse_json(request, JSON_KEYS("play", "record")) &&
           read_button(request, "play", TAPE_PLAY) && read_button(request, "record", TAPE_RECORD) &&
           work_recorder(request, press, answer_with_recorder);
}

static bool wind(void *data, struct runner *runner, struct failure *failure) {
    struct tape_request *asked = data;
    struct tape_listing *listing =
        tape_list(asked->family, tape_deck_tape(&runner_machine(runner)->recorder));
    bool exists = asked->program < (int)listing->count;
    ask(asked, TAPE_WIND, exists && asked->program >= 0 ? listing->programs[asked->program].offset : 0);
    free(listing);
    return exists ? press(asked, runner, failure)
                  : failure_refuse(failure, FAILURE_NOT_FOUND, "no_such_program",
                                   "the tape holds no program with this number");
}

/* Switching off first clears away the commands that an earlier program has left in memory. */
static bool start(void *data, struct runner *runner, struct failure *failure) {
    struct tape_request *asked = data;
    struct tape_start plan;
    struct machine_config config = machine_config_copy(&runner_machine(runner)->config);
    bool is_done = machine_plan_tape_start(&config, tape_deck_tape(&runner_machine(runner)->recorder),
                                           asked->program, &plan, failure);
    if (is_done) {
        way_back_keep(&asked->way_back, BEFORE_POWER, NULL);
        runner_rebuild(runner, &config);
        is_done = give_inputs(asked, runner, plan.inputs, TAPE_START_INPUTS, failure);
    }
    buffer_free(&plan.text);
    machine_config_free(&config);
    return is_done;
}

static bool choose_program(struct request *request) {
    struct tape_request *asked = begin(request);
    return asked && request_parse_json(request, JSON_KEYS("program")) && read_program(request, asked);
}

static bool post_wind(struct request *request) {
    return choose_program(request) && work_recorder(request, wind, answer_with_recorder);
}

static bool post_start(struct request *request) {
    if (!choose_program(request)) {
        return false;
    }
    struct tape_request *asked = request->state;
    return job_change_seat(request_then(request, answer_with_recorder), request->seat, &asked->way_back,
                           start, asked);
}

const struct route tape_routes[] = {
    {"GET", SEAT "/tape", ROLE_OWNER, VISITORS_UPLOAD | IS_LARGE, BODY_NONE, get_tape},
    {"PUT", SEAT "/tape", ROLE_OWNER, GROWS_STORE | VISITORS_UPLOAD | READS_SPOOL, TAPE_BODY_LIMIT, put_tape},
    {"POST", SEAT "/tape", ROLE_OWNER, VISITORS_UPLOAD | IS_LARGE, BODY_JSON, post_tape},
    {"DELETE", SEAT "/tape", ROLE_OWNER, VISITORS_UPLOAD, BODY_NONE, delete_tape},
    {"GET", SEAT "/recorder", ROLE_OWNER, VISITORS_UPLOAD, BODY_NONE, get_recorder},
    {"PATCH", SEAT "/recorder", ROLE_OWNER, VISITORS_UPLOAD, BODY_JSON, patch_recorder},
    {"POST", SEAT "/recorder/wind", ROLE_OWNER, VISITORS_UPLOAD, BODY_JSON, post_wind},
    {"POST", SEAT "/recorder/start", ROLE_OWNER, VISITORS_UPLOAD, BODY_JSON, post_start},
    {0},
};
