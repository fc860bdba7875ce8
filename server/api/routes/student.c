/* What passes between the teacher and one student. */
#include <string.h>

#include "server/api/answers.h"
#include "server/api/key_change.h"
#include "server/api/stream/wall.h"
#include "server/plugs/serial_code.h"

static struct student *student_of(struct request *request) {
    if (!request_student(request)) {
        request_refuse(request, 404, "not_a_students_seat", "this is no student's seat");
    }
    return request_student(request);
}

static bool is_put(const struct request *request) {
    return strcmp(request->http.method, "PUT") == 0;
}

static bool move_hand(struct request *request) {
    struct student *student = student_of(request);
    if (student && student->has_hand_up != is_put(request)) {
        student->has_hand_up = is_put(request);
        student_announce_change(student);
    }
    return student != NULL;
}

static bool move_keyboard(struct request *request) {
    struct student *student = student_of(request);
    if (student && is_put(request) &&
        !walls_hold_keyboard(request->api, student, request_query(request, "wall"))) {
        return request_refuse(request, 409, "wall_disconnected",
                              "the wall has lost its connection; try again when it is back");
    }
    if (student) {
        student->keyboard_is_taken = is_put(request);
        student_announce_change(student);
    }
    return student != NULL;
}

static bool put_message(struct request *request) {
    struct student *student = student_of(request);
    const char *text = "";
    if (!student || !request_parse_json(request, JSON_KEYS("text")) ||
        !json_get_text(request->json, "text", ROOM_MESSAGE_MAX, &text, &request->failure)) {
        return false;
    }
    message_set(&student->message, text, message_time_now());
    student_announce_change(student);
    return true;
}

static bool get_code(struct request *request) {
    if (!student_of(request)) {
        return false;
    }
    cJSON *json = cJSON_CreateObject();
    json_add_text(json, "code", request_student(request)->code.text);
    return request_answer_json(request, 200, json);
}

/* Whoever had the old code may have made keys, links and serial codes with it, so they all go. */
static bool post_code(struct request *request) {
    struct key_change *change = key_change_of(request);
    change->ends_serial_codes = true;
    id_copy(change->old.seat, request->seat->id);
    codes_make(&request->api->rooms->codes, request->api->config->node, PERSONAL_CODE_SHAPE, NULL,
               change->personal_code);
    return student_of(request) && request_change_keys(request, get_code);
}

const struct route student_routes[] = {
    {"PUT", SEAT "/hand", ROLE_OWNER, WHILE_FROZEN, BODY_NONE, move_hand},
    {"DELETE", SEAT "/hand", ROLE_OWNER, WHILE_FROZEN, BODY_NONE, move_hand},
    {"PUT", SEAT "/keyboard", ROLE_TUTOR, PLAIN, BODY_NONE, move_keyboard},
    {"DELETE", SEAT "/keyboard", ROLE_TUTOR, PLAIN, BODY_NONE, move_keyboard},
    {"PUT", SEAT "/message", ROLE_TUTOR, PLAIN, BODY_JSON, put_message},
    {"GET", SEAT "/code", ROLE_OWNER, NO_LINKS, BODY_NONE, get_code},
    {"POST", SEAT "/code", ROLE_TEACHER, PLAIN, BODY_NONE, post_code},
    {"GET", SEAT "/shown/stream", ROLE_OWNER, PLAIN, BODY_NONE, wall_open},
    {0},
};
