/* A room itself, and what a teacher does to the whole class. */
#include <stdlib.h>

#include "server/api/answers.h"
#include "server/api/key_change.h"
#include "server/api/listing.h"
#include "server/api/stream/wall.h"
#include "server/config/settings.h"
#include "server/rooms/opening.h"
#include "server/rooms/tour.h"
#include <string.h>

static void free_opening(void *opening) {
    opening_free(opening);
}

static bool answer_with_new_room(struct request *request) {
    return request_answer_json(request, 201, describe_new_room(request, request->state));
}

/* "template", a seat that the key opens; or "machine" and "settings". */
static bool read_source(struct request *request, struct room_opening *opening) {
    const char *id = NULL;
    if (!json_get_text(request->json, "template", ID_SIZE, &id, &request->failure) ||
        (!id && !settings_read_machine(&opening->config, request->json, &request->failure))) {
        request->failure.kind = FAILURE_INVALID;
        return false;
    }
    if (!id) {
        return true;
    }
    if (cJSON_HasObjectItem(request->json, "settings")) {
        return request_refuse(request, 400, "template_has_own_settings",
                              "a 'template' brings its own settings");
    }
    struct seat *source = seats_find(request->api->seats, id);
    if (!grant_opens_seat(&request->grant, id, source ? source->room_id : "")) {
        return request_refuse(request, 403, "key_not_for_template",
                              "the key does not open the seat that 'template' names");
    }
    opening->source = source ? seat_retain(source) : NULL;
    return source || request_refuse(request, 404, "no_such_seat", "there is no seat '%s'", id);
}

static bool post_room(struct request *request) {
    struct room_opening *opening = request_state(request, sizeof *opening, free_opening);
    return request_parse_json(request, JSON_KEYS("name", "machine", "seats", "settings", "template")) &&
           read_source(request, opening) &&
           opening_begin_room(
               opening, request->api->rooms, request->json,
               (struct room_row){.message = "", .checks = "[]", .last_run = "", .is_joinable = true},
               &request->failure) &&
           job_open_room(request_then(request, answer_with_new_room), opening);
}

static bool put_template(struct request *request) {
    struct room_opening *opening = request_state(request, sizeof *opening, free_opening);
    opening->room = room_retain(request->room);
    return request_parse_json(request, JSON_KEYS("machine", "settings", "template")) &&
           read_source(request, opening) && job_open_room(request_then(request, answer_with_room), opening);
}

static cJSON *list_room(const struct request *request, struct link *member) {
    const struct room *room = CONTAINER_OF(member, struct room, link);
    bool is_listed = room->template && !room->is_partial && grant_opens_room(&request->grant, room->id);
    return is_listed ? describe_room_briefly(room) : NULL;
}

static bool get_rooms(struct request *request) {
    const struct rooms *rooms = request->api->rooms;
    const char *after = request_query(request, "after");
    struct room *last = after && grant_opens_room(&request->grant, after) ? rooms_find(rooms, after) : NULL;
    return after && !last
               ? request_refuse_after(request)
               : answer_with_listing(request, last ? last->link.next : rooms->all.first, false, list_room);
}

static bool get_room(struct request *request) {
    room_measure(request->room);
    return answer_with_room(request);
}

struct room_patch {
    struct room_change change;
    const char *shown;
    size_t size;
    bool is_joinable, is_frozen;
    char code[CODE_SIZE];
};

static bool is_given(const struct request *request, const char *key) {
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(request->json, key);
    return item && !cJSON_IsNull(item);
}

static struct seat *seat_in_room(const struct request *request, const char *id) {
    struct seat *seat = seats_find(request->api->seats, id);
    return seat && strcmp(seat->room_id, request->room->id) == 0 ? seat : NULL;
}

static bool take_patch(struct request *request) {
    const struct room_patch *patch = request->state;
    room_apply_change(request->room, &patch->change);
    if (cJSON_HasObjectItem(request->json, "shown")) {
        room_show(request->room, seat_in_room(request, patch->shown));
    }
    return answer_with_room(request);
}

static bool store_patch(struct request *request, const struct room_patch *patch) {
    return job_change_room_row(request_then(request, take_patch), request->api->store, request->room->id,
                               &patch->change);
}

static bool patch_room(struct request *request) {
    struct room_patch *patch = request_state(request, sizeof *patch, NULL);
    struct room_change *change = &patch->change;
    struct failure *failure = &request->failure;
    patch->shown = "";
    if (!request_parse_json(request, JSON_KEYS("name", "seats", "joinable", "frozen", "message", "shown")) ||
        !json_get_text(request->json, "name", ROOM_NAME_MAX, &change->name, failure) ||
        !json_get_text(request->json, "message", ROOM_MESSAGE_MAX, &change->message, failure) ||
        !json_get_text(request->json, "shown", ID_SIZE, &patch->shown, failure) ||
        !json_get_number(request->json, "seats", MAX(request->room->students.count, 1),
                         request->api->config->limits.seats_per_room, &patch->size, failure) ||
        !json_get_bool(request->json, "joinable", &patch->is_joinable, failure) ||
        !json_get_bool(request->json, "frozen", &patch->is_frozen, failure)) {
        return false;
    }
    change->message_sent = message_time_now();
    change->size = is_given(request, "seats") ? &patch->size : NULL;
    change->is_joinable = is_given(request, "joinable") ? &patch->is_joinable : NULL;
    change->is_frozen = is_given(request, "frozen") ? &patch->is_frozen : NULL;
    if (change->size && request->grant.role < ROLE_ADMIN) {
        return request_refuse(request, 403, "only_operator_resizes_room",
                              "only the operator changes the number of seats");
    }
    if (*patch->shown && !seat_in_room(request, patch->shown)) {
        return request_refuse(request, 404, "no_such_seat_in_room", "there is no seat '%s' in this room",
                              patch->shown);
    }
    return store_patch(request, patch);
}

static bool post_code(struct request *request) {
    struct room_patch *patch = request_state(request, sizeof *patch, NULL);
    codes_make(&request->api->rooms->codes, request->api->config->node, ROOM_CODE_SHAPE, NULL, patch->code);
    patch->change.code = patch->code;
    return store_patch(request, patch);
}

static bool delete_room(struct request *request) {
    return request_require_rooms_own_key(request) &&
           job_remove_room(request_then(request, NULL), request->room);
}

static bool post_token(struct request *request) {
    struct key_change *change = key_change_of(request);
    id_copy(change->old.room, request->room->id);
    change->new.grant =
        grant_make(request->api->config->node, ROLE_TEACHER, NULL, request->room->id, change->new.token);
    return request_require_rooms_own_key(request) && request_change_keys(request, answer_with_token);
}

static bool press_reset(void *data, struct runner *runner, struct failure *failure) {
    (void)data;
    return runner_input(runner, &(struct machine_input){.kind = INPUT_RESET}, failure);
}

static bool reset_seat(struct job *job) {
    line_drop_typed(visit_of(job)->seat);
    return job_on_seat(job, visit_of(job)->seat, press_reset, NULL);
}

static bool answer_with_outcomes(struct request *request) {
    return request_answer_json(request, 200, describe_outcomes(request->state));
}

static bool post_reset(struct request *request) {
    struct tour *tour = request_tour(request);
    if (!tour_of_room(tour, request->room, request_query(request, "seats"), false, &request->failure)) {
        return false;
    }
    TOUR_EACH(visit, tour) {
        student_note_input(student_of_seat(request->api->rooms, visit->seat), &request->grant);
    }
    return job_on_tour(request_then(request, answer_with_outcomes), tour, reset_seat);
}

const struct route room_routes[] = {
    {"POST", API "/rooms", ROLE_ADMIN, IS_LOGGED, BODY_JSON, post_room},
    {"GET", API "/rooms", ROLE_TUTOR, PLAIN, BODY_NONE, get_rooms},
    {"GET", ROOM, ROLE_TUTOR, PLAIN, BODY_NONE, get_room},
    {"PATCH", ROOM, ROLE_TEACHER, PLAIN, BODY_JSON, patch_room},
    {"DELETE", ROOM, ROLE_TEACHER, IS_LOGGED, BODY_NONE, delete_room},
    {"PUT", ROOM "/template", ROLE_TEACHER, PLAIN, BODY_JSON, put_template},
    {"POST", ROOM "/code", ROLE_TEACHER, PLAIN, BODY_NONE, post_code},
    {"POST", ROOM "/token", ROLE_TEACHER, PLAIN, BODY_NONE, post_token},
    {"POST", ROOM "/reset", ROLE_TEACHER, PLAIN, BODY_NONE, post_reset},
    {"GET", ROOM "/stream", ROLE_TUTOR, PLAIN, BODY_NONE, wall_open},
    {0},
};
