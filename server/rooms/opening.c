#include "server/rooms/opening.h"

#include "server/seats/settings.h"
#include "server/server.h"
#include "server/workers/runner.h"

bool opening_read_source(struct room_opening *opening, struct request *request) {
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
        return request_refuse(request, 400, "a 'template' brings its own settings");
    }
    opening->source = seats_find(request->server, id);
    if (!grant_opens_seat(&request->grant, id, opening->source ? opening->source->room : "")) {
        return request_refuse(request, 403, "the key does not open the seat that 'template' names");
    }
    return opening->source || request_refuse(request, 404, "there is no seat '%s'", id);
}

bool opening_begin_room(struct room_opening *opening, struct request *request, const cJSON *json) {
    struct server *server = request->server;
    const char *name = "", *former_code = NULL;
    size_t most = server->config->limits.seats_per_room;
    size_t size = MIN(most, ROOM_USUAL_SIZE);
    if (!json_get_text(json, "name", ROOM_NAME_MAX, &name, &request->failure) ||
        !json_get_number(json, "seats", 1, most, &size, &request->failure) ||
        !json_get_text(json, "code", CODE_SIZE, &former_code, &request->failure)) {
        return false;
    }
    char id[ID_SIZE], code[CODE_SIZE];
    id_make(server->config->node, id);
    code_make(server, ROOM_CODE_LETTERS, former_code, code);
    struct room *room = request->room = room_retain(room_allocate(server, id, name, size));
    code_set(&room->code, code);
    room_note_source(room, guesses_source(&server->guesses, &request->peer));
    opening->is_new = true;
    opening->grant = grant_make(server->config->node, ROLE_TEACHER, NULL, id, opening->token);
    return true;
}

static void finish(struct room_opening *opening, bool succeeded) {
    if (!succeeded && opening->is_new) {
        room_forget(opening->request->room);
    }
    request_resume(opening->request, succeeded, opening->then);
}

/* No key opens a new room yet, so the store's thread may read it. */
static bool store_room(struct seat_order *order, struct database *database, struct failure *failure) {
    (void)failure;
    struct room_opening *opening = CONTAINER_OF(order, struct room_opening, order);
    const struct room *room = opening->request->room;
    database_run(
        database,
        "INSERT INTO rooms (id, name, size, created, code, joinable, frozen, message, checks, template)"
        " VALUES (?, ?, ?, ?, ?, ?, 0, '', ?, ?)",
        SQL(sql_text(room->id), sql_text(room->name), sql_number(room->size), sql_number(room->created),
            sql_text(room->code.text), sql_number(room->is_joinable), sql_text(buffer_text(&opening->checks)),
            sql_text(order->seat->id)));
    return grant_store(&opening->grant, database);
}

static bool store_template(struct seat_order *order, struct database *database, struct failure *failure) {
    database_run(database, "DELETE FROM seats WHERE id = (SELECT template FROM rooms WHERE id = ?)",
                 SQL(sql_text(order->room)));
    return database_run(database, "UPDATE rooms SET template = ? WHERE id = ?",
                        SQL(sql_text(order->seat->id), sql_text(order->room))) &&
           (sqlite3_changes(database->sqlite) > 0 ||
            failure_set(failure, FAILURE_NOT_FOUND, "the room was removed"));
}

static void take_template(struct seat_order *order) {
    struct room_opening *opening = CONTAINER_OF(order, struct room_opening, order);
    struct room *room = opening->request->room;
    opening->request->failure = order->job.failure;
    if (order->seat) {
        if (opening->is_new) {
            access_admit(&room->server->access, &opening->grant);
        } else {
            seat_forget(room->template);
        }
        room->template = order->seat;
        room->revision++;
    }
    finish(opening, order->seat != NULL);
}

static bool order_template(struct room_opening *opening) {
    struct request *request = opening->request;
    if (!seats_have_room(request->server, 1, &request->failure)) {
        request->response.status = 503;
        return false;
    }
    opening->order = (struct seat_order){.room = request->room->id,
                                         .config = &opening->config,
                                         .template = opening->checkpoint,
                                         .store_more = opening->is_new ? store_room : store_template,
                                         .done = take_template};
    seat_create(request->server, &opening->order);
    return true;
}

static bool copy_source(struct seat_call *call, struct runner *runner, struct failure *failure) {
    (void)failure;
    CONTAINER_OF(call, struct room_opening, call)->checkpoint = runner_freeze(runner);
    return true;
}

static void order_copy(struct seat_call *call) {
    struct room_opening *opening = CONTAINER_OF(call, struct room_opening, call);
    opening->request->failure = call->failure;
    if (!call->succeeded || !order_template(opening)) {
        finish(opening, false);
    }
}

bool opening_run(struct room_opening *opening, struct request *request, request_step *then) {
    opening->request = request;
    opening->then = then;
    json_print_and_delete(cJSON_Duplicate(request->room->checks, true), &opening->checks);
    if (opening->source) {
        opening->call = (struct seat_call){.work = copy_source, .done = order_copy};
        seat_call(opening->source, &opening->call);
    } else if (!order_template(opening)) {
        if (opening->is_new) {
            room_forget(request->room);
        }
        return false;
    }
    return request_suspend(request);
}

void opening_free(struct room_opening *opening) {
    checkpoint_destroy(opening->checkpoint);
    buffer_free(&opening->checks);
}
