/* Rooms and students as the JSON of docs/classroom-api.md. */
#include "server/api/views/assignments.h"
#include "server/api/views/views.h"
#include "server/base/refusal.h"
#include "server/config/settings.h"
#include "server/plugs/cable.h"
#include "server/rooms/tour.h"

static void add_message(cJSON *json, const struct message *message) {
    if (!message->text) {
        cJSON_AddNullToObject(json, "message");
        return;
    }
    cJSON *object = cJSON_AddObjectToObject(json, "message");
    json_add_text(object, "text", message->text);
    cJSON_AddNumberToObject(object, "sent", (double)message->sent);
}

static cJSON *describe_student(const struct student *student, enum role role) {
    cJSON *json = cJSON_CreateObject();
    json_add_text(json, "id", student->seat->id);
    json_add_text(json, "name", student->seat->name);
    json_add_text(json, "identifier", *student->identifier ? student->identifier : NULL);
    json_add_text(json, "machine", student->seat->config.type->name);
    json_add_text(json, "code", role >= ROLE_TEACHER ? student->code.text : "");
    cJSON_AddBoolToObject(json, "joined", student->has_joined);
    cJSON_AddBoolToObject(json, "present", student->streams > 0);
    cJSON_AddBoolToObject(json, "hand", student->has_hand_up);
    cJSON_AddBoolToObject(json, "keyboard_taken", student->keyboard_is_taken);
    add_excesses(json, student->seat);
    const struct line *far_end = cable_far_end(&student->seat->lines[0]);
    json_add_text(json, "cable", far_end ? far_end->seat->id : NULL);
    cJSON_AddItemToObject(
        json, "assignment",
        describe_latest_progress(term_of_seat(student->room->rooms, student->seat), student->seat));
    return json;
}

cJSON *describe_room_briefly(const struct room *room) {
    cJSON *json = cJSON_CreateObject();
    json_add_text(json, "id", room->id);
    json_add_text(json, "name", room->name);
    json_add_text(json, "code", room->code.text);
    json_add_text(json, "machine", room->template->config.type->name);
    cJSON_AddItemToObject(json, "settings", settings_describe(&room->template->config));
    json_add_text(json, "template", room->template->id);
    cJSON_AddNumberToObject(json, "created", (double)room->created);
    cJSON_AddNumberToObject(json, "size", (double)room->size);
    size_t present = 0;
    LIST_EACH(student, &room->students, struct student, link) {
        present += student->streams > 0;
    }
    cJSON_AddNumberToObject(json, "students", (double)room->students.count);
    cJSON_AddNumberToObject(json, "present", (double)present);
    cJSON_AddBoolToObject(json, "joinable", room->is_joinable);
    cJSON_AddBoolToObject(json, "frozen", room->is_frozen);
    return json;
}

cJSON *describe_room(const struct room *room, enum role role) {
    cJSON *json = describe_room_briefly(room);
    add_message(json, &room->message);
    json_add_text(json, "shown", room->shown ? room->shown->id : NULL);
    const struct term *term = term_find(room->rooms, room->id);
    cJSON_AddNumberToObject(json, "assignments_revision", term ? (double)term->staff_revision : 0);
    cJSON *storage = cJSON_AddObjectToObject(json, "storage");
    cJSON_AddNumberToObject(storage, "bytes", (double)room_stored_bytes(room));
    cJSON_AddNumberToObject(storage, "limit", (double)room->rooms->config->limits.room_bytes);
    cJSON *seats = cJSON_AddArrayToObject(json, "seats");
    LIST_EACH(student, &room->students, struct student, link) {
        if (student->seat) {
            cJSON_AddItemToArray(seats, describe_student(student, role));
        }
    }
    return json;
}

cJSON *describe_class(const struct student *student, enum role role) {
    if (!student) {
        return cJSON_CreateNull();
    }
    const struct room *room = student->room;
    cJSON *json = cJSON_CreateObject();
    json_add_text(json, "name", room->name);
    cJSON_AddBoolToObject(json, "frozen", room->is_frozen);
    cJSON_AddBoolToObject(json, "keyboard_taken", student->keyboard_is_taken);
    cJSON_AddBoolToObject(json, "teacher_typing", student->teacher_types_until != 0);
    cJSON_AddBoolToObject(json, "hand", student->has_hand_up);
    add_message(json, role < ROLE_OWNER       ? &(struct message){0}
                      : student->message.text ? &student->message
                                              : &room->message);
    json_add_text(json, "shown", !room->shown ? NULL : room->shown == student->seat ? "own" : "other");
    return json;
}

cJSON *describe_outcomes(const struct tour *tour) {
    cJSON *json = cJSON_CreateObject();
    cJSON *seats = cJSON_AddArrayToObject(json, "seats");
    TOUR_EACH(visit, tour) {
        cJSON *entry =
            visit->is_template ? cJSON_AddObjectToObject(json, "template") : json_append_object(seats);
        json_add_text(entry, "id", visit->seat->id);
        json_add_text(entry, "name", visit->seat->name);
        json_add_text(entry, "outcome", !visit->succeeded ? "failed" : visit->was_kept ? "kept" : "done");
        refusal_add(entry, "error", "refusal", visit->succeeded ? NULL : &visit->failure);
    }
    return json;
}
