/* The class list, as CSV. */
#include "protocol/class_list.h"
#include "server/api/routes.h"
#include "server/rooms/enrolment.h"
#include "server/server.h"

static bool get_roster(struct request *request) {
    struct csv_writer writer;
    if (!answer_with_table(request, ".csv", &writer)) {
        return false;
    }
    csv_write_cell(&writer, "Name");
    csv_write_cell(&writer, "Code");
    csv_end_row(&writer);
    LIST_EACH(student, &request->room->students, struct student, link) {
        if (student->seat) {
            csv_write_cell(&writer, student->seat->name);
            csv_write_cell(&writer, student->code.text);
            csv_end_row(&writer);
        }
    }
    return true;
}

struct roster {
    struct class_list list;
    bool is_new[CLASS_LIST_MAX_NAMES];
    bool is_preview;
    struct enrolment enrolment;
};

static void free_roster(void *scratch) {
    struct roster *roster = scratch;
    class_list_free(&roster->list);
    enrolment_free(&roster->enrolment);
}

static bool answer_with_names(struct request *request) {
    const struct roster *roster = request->scratch;
    cJSON *json = cJSON_CreateObject();
    cJSON *added = cJSON_AddArrayToObject(json, "added");
    cJSON *known = cJSON_AddArrayToObject(json, "known");
    for (size_t i = 0; i < roster->list.count; i++) {
        cJSON_AddItemToArray(roster->is_new[i] ? added : known, cJSON_CreateString(roster->list.names[i]));
    }
    return request_answer_json(request, 200, json);
}

static bool enrol_new_names(struct request *request) {
    struct roster *roster = request->scratch;
    size_t count = 0;
    for (size_t i = 0; i < roster->list.count; i++) {
        roster->is_new[i] = !room_find_student(request->room, roster->list.names[i]);
        count += roster->is_new[i];
    }
    if (!enrolment_begin(&roster->enrolment, request, count)) {
        return false;
    }
    for (size_t i = 0; i < roster->list.count && !roster->is_preview; i++) {
        if (roster->is_new[i]) {
            enrolment_add(&roster->enrolment, roster->list.names[i], NULL);
        }
    }
    return enrolment_run(&roster->enrolment, answer_with_names);
}

static bool read_list(struct request *request) {
    struct roster *roster = request->scratch;
    return class_list_read(&roster->list, buffer_bytes(&request->body), &request->failure);
}

static bool put_roster(struct request *request) {
    struct roster *roster = request_scratch(request, sizeof *roster, free_roster);
    return request_read_flag(request, "preview", &roster->is_preview) &&
           request_in_background(request, read_list, enrol_new_names);
}

const struct route roster_routes[] = {
    {"GET", ROOM "/roster.csv", ROLE_TEACHER, BODY_NONE, get_roster},
    {"PUT", ROOM "/roster.csv", ROLE_TEACHER, CLASS_LIST_MAX_SIZE, put_roster},
    {0},
};
