/* Makes a room, or gives one another template, as steps of a request. */
#pragma once
#include "server/http/request.h"
#include "server/rooms/room.h"

struct room_opening {
    /* The template is a copy of the first of these that is set. */
    struct checkpoint *checkpoint;
    struct seat *source;
    struct machine_config config;

    char token[TOKEN_SIZE]; /* The teacher's, of a new room. */

    struct request *request;
    request_step *then;
    bool is_new;
    struct grant grant;
    struct buffer checks;
    struct seat_call call;
    struct seat_order order;
};

/* From the request's JSON: "template", a seat that its key opens; or "machine" and "settings". */
bool opening_read_source(struct room_opening *opening, struct request *request);
/* From "name", "seats" and "code". Sets the request's room, which opening_run must follow at once. */
bool opening_begin_room(struct room_opening *opening, struct request *request, const cJSON *json);
/* Stores the request's room, or only its new template. A new room is gone again if that fails. */
bool opening_run(struct room_opening *opening, struct request *request, request_step *then);
void opening_free(struct room_opening *opening);
