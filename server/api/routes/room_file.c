/* A whole room as one file. */
#include "server/api/answers.h"
#include "server/rooms/export.h"
#include "server/rooms/import.h"

static bool get_export(struct request *request) {
    if (request_query(request, "seats")) {
        return request_refuse(request, 400, "room_exported_whole",
                              "a room is exported whole, so 'seats' has no place here");
    }
    name_download_after_room(request, ".lab80room");
    struct file_in_pieces *file =
        export_begin(request->room, request_answer(request, "application/zip"), &request->failure);
    return file && answer_in_pieces(request, file);
}

static void free_import(void *import) {
    room_import_free(import);
}

static bool answer_with_import(struct request *request) {
    struct room_import *import = request->state;
    cJSON *json = describe_new_room(request, &import->opening);
    cJSON_AddItemToObject(json, "changed_codes", cJSON_Duplicate(import->changed_codes, true));
    cJSON *staff = cJSON_AddArrayToObject(json, "staff");
    for (size_t i = 0; i < import->staff.count; i++) {
        cJSON_AddItemToArray(staff, staff_describe_new(&import->staff.items[i]));
    }
    return request_answer_json(request, 201, json);
}

static bool post_import(struct request *request) {
    struct room_import *import = request_state(request, sizeof *import, free_import);
    return job_import_room(request_then(request, answer_with_import), import, request->api->rooms,
                           buffer_bytes(&request->http.body));
}

const struct route room_file_routes[] = {
    {"GET", ROOM "/export", ROLE_TEACHER, IS_LARGE, BODY_NONE, get_export},
    {"POST", API "/room-imports", ROLE_ADMIN, IS_LOGGED, BODY_ROOM, post_import},
    {0},
};
