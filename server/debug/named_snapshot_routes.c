/* Snapshots that a seat keeps in the store under a name. Each is a checkpoint, and a row with its picture. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "server/api/routes.h"
#include "server/base/ids.h"
#include "server/host/picture_png.h"
#include "server/seats/describe.h"
#include "server/server.h"
#include "server/workers/runner.h"

#define SNAPSHOTS SEAT "/snapshots"

enum { SNAPSHOTS_PER_SEAT = 20, SNAPSHOT_NAME_MAX = 200 };

struct named_snapshot {
    struct request *request;
    char id[ID_SIZE];
    char checkpoint_name[sizeof "snapshot/" + ID_SIZE];
    const char *name;
    struct buffer stored_name;
    struct checkpoint *checkpoint;
    struct picture picture;
    struct buffer png, text;
    struct seat_order order;
};

static void free_snapshot(void *scratch) {
    struct named_snapshot *snapshot = scratch;
    checkpoint_destroy(snapshot->checkpoint);
    picture_free(&snapshot->picture);
    buffer_free(&snapshot->stored_name);
    buffer_free(&snapshot->png);
    buffer_free(&snapshot->text);
}

static struct named_snapshot *begin(struct request *request, const char *id) {
    struct named_snapshot *snapshot = request_scratch(request, sizeof *snapshot, free_snapshot);
    snapshot->request = request;
    snprintf(snapshot->id, sizeof snapshot->id, "%s", id);
    snprintf(snapshot->checkpoint_name, sizeof snapshot->checkpoint_name, "snapshot/%s", snapshot->id);
    return snapshot;
}

static struct sql_value seat_of(const struct request *request) {
    return sql_text(request_parameter(request, "seat"));
}

static cJSON *list_snapshots(struct request *request, struct database *database) {
    cJSON *json = cJSON_CreateArray();
    for (sqlite3_stmt *row =
             database_query(database,
                            "SELECT id, name, created, length(thumbnail), text FROM named_snapshots"
                            " WHERE seat = ? ORDER BY rowid",
                            SQL(seat_of(request)));
         database_next(database, row);) {
        cJSON *item = json_append_object(json);
        json_add_text(item, "id", row_text(row, 0));
        json_add_text(item, "name", row_text(row, 1));
        cJSON_AddNumberToObject(item, "created", sqlite3_column_double(row, 2));
        cJSON_AddBoolToObject(item, "thumbnail", sqlite3_column_int(row, 3) > 0);
        json_add_text(item, "text", row_text(row, 4));
    }
    return json;
}

static bool answer_with_list(struct request *request, struct database *database) {
    return request_answer_json(request, 200, list_snapshots(request, database));
}

static bool get_snapshots(struct request *request) {
    return request_in_store(request, answer_with_list, NULL);
}

static bool freeze(struct request *request, struct runner *runner) {
    struct named_snapshot *snapshot = request->scratch;
    struct machine *machine = runner_shown(runner);
    snapshot->checkpoint = runner_freeze(runner);
    if (machine != runner->machine) {
        frozen_machine_free(&snapshot->checkpoint->machine);
        machine_freeze(machine, &snapshot->checkpoint->machine);
    }
    if (!machine_console_is_serial(&machine->config)) {
        machine_draw(machine, &snapshot->picture);
    }
    struct screen_text *text = allocate(sizeof *text);
    machine_console_text(machine, text);
    screen_text_format(text, &snapshot->text);
    free(text);
    return true;
}

static bool encode_picture(struct request *request) {
    struct named_snapshot *snapshot = request->scratch;
    if (snapshot->picture.pixels) {
        picture_encode_png(&snapshot->picture, &snapshot->png);
    }
    return true;
}

static bool store_snapshot(struct request *request, struct database *database) {
    struct named_snapshot *snapshot = request->scratch;
    database_run(
        database,
        "INSERT INTO named_snapshots (id, seat, name, created, thumbnail, text) VALUES (?, ?, ?, ?, ?, ?)",
        SQL(sql_text(snapshot->id), seat_of(request), sql_text(snapshot->name), sql_number(time(NULL)),
            sql_bytes(buffer_bytes(&snapshot->png)), sql_text(buffer_text(&snapshot->text))));
    cJSON *list = list_snapshots(request, database);
    int count = cJSON_GetArraySize(list);
    bool is_stored = (count <= SNAPSHOTS_PER_SEAT ||
                      request_refuse(request, 409, "the seat has its limit of %d snapshots: delete one",
                                     SNAPSHOTS_PER_SEAT)) &&
                     checkpoint_store(snapshot->checkpoint, NULL, snapshot->checkpoint_name,
                                      request_parameter(request, "seat"), database) &&
                     request_answer_json(request, 201, cJSON_DetachItemFromArray(list, count - 1));
    cJSON_Delete(list);
    return is_stored;
}

static bool go_to_store(struct request *request) {
    return request_in_store(request, store_snapshot, NULL);
}

static bool encode_picture_in_background(struct request *request) {
    return request_in_background(request, encode_picture, go_to_store);
}

static bool post_snapshot(struct request *request) {
    char id[ID_SIZE];
    id_make("", id);
    struct named_snapshot *snapshot = begin(request, id);
    snapshot->name = "";
    return (!request->room || room_has_storage(request->room, &request->failure)) &&
           request_parse_json(request, JSON_KEYS("name")) &&
           json_get_text(request->json, "name", SNAPSHOT_NAME_MAX, &snapshot->name, &request->failure) &&
           request_on_seat(request, freeze, encode_picture_in_background);
}

static bool find(struct request *request, struct database *database) {
    const char *id = request_parameter(request, "snapshot");
    struct named_snapshot *snapshot = begin(request, id);
    bool is_there = false;
    for (sqlite3_stmt *row =
             database_query(database, "SELECT name, thumbnail FROM named_snapshots WHERE id = ? AND seat = ?",
                            SQL(sql_text(id), seat_of(request)));
         database_next(database, row);) {
        is_there = true;
        buffer_append_text(&snapshot->stored_name, row_text(row, 0));
        buffer_append(&snapshot->png, row_bytes(row, 1).data, row_bytes(row, 1).size);
    }
    return is_there || request_refuse(request, 404, "the seat has no snapshot '%.60s'", id);
}

static bool load(struct request *request, struct database *database) {
    if (!find(request, database)) {
        return false;
    }
    struct named_snapshot *snapshot = request->scratch;
    snapshot->checkpoint =
        checkpoint_load(snapshot->checkpoint_name, request->server->stock, database, &request->failure);
    return snapshot->checkpoint != NULL;
}

static bool encode_file(struct request *request) {
    struct named_snapshot *snapshot = request->scratch;
    checkpoint_encode_snapshot(snapshot->checkpoint, request_answer(request, "application/octet-stream"));
    return true;
}

static bool encode_file_in_background(struct request *request) {
    struct named_snapshot *snapshot = request->scratch;
    struct buffer ending = {0};
    buffer_printf(&ending, "%s%s.lab80", snapshot->stored_name.size ? " - " : "",
                  buffer_text(&snapshot->stored_name));
    name_download_after_seat(request, buffer_text(&ending));
    buffer_free(&ending);
    return request_in_background(request, encode_file, NULL);
}

static bool get_snapshot(struct request *request) {
    return request_in_store(request, load, encode_file_in_background);
}

static bool answer_with_picture(struct request *request) {
    const struct buffer *png = &((struct named_snapshot *)request->scratch)->png;
    if (png->size == 0) {
        return request_refuse(request, 404, "the snapshot has no picture, since its console is on V.24");
    }
    buffer_append(request_answer(request, "image/png"), png->data, png->size);
    return true;
}

static bool get_thumbnail(struct request *request) {
    return request_in_store(request, find, answer_with_picture);
}

static bool restore(struct request *request, struct runner *runner) {
    return runner_restore(runner, ((struct named_snapshot *)request->scratch)->checkpoint, &request->failure);
}

static bool restore_on_seat(struct request *request) {
    return request_change_seat(request, restore, answer_with_seat);
}

static bool post_restore(struct request *request) {
    return request_in_store(request, load, restore_on_seat);
}

static void finish_fork(struct seat_order *order) {
    answer_with_ordered_seat(CONTAINER_OF(order, struct named_snapshot, order)->request, order);
}

static bool order_seat(struct request *request) {
    struct named_snapshot *snapshot = request->scratch;
    snapshot->order = (struct seat_order){
        .name = buffer_text(&snapshot->stored_name), .template = snapshot->checkpoint, .done = finish_fork};
    if (!json_get_text(request->json, "name", SEAT_NAME_MAX, &snapshot->order.name, &request->failure)) {
        return false;
    }
    if (!seats_have_room(request->server, 1, &request->failure)) {
        request->response.status = 503;
        return false;
    }
    seat_create(request->server, &snapshot->order);
    return request_suspend(request);
}

static bool post_fork(struct request *request) {
    return request_parse_json(request, JSON_KEYS("name")) && request_in_store(request, load, order_seat);
}

static bool delete_rows(struct request *request, struct database *database) {
    if (!find(request, database)) {
        return false;
    }
    const struct named_snapshot *snapshot = request->scratch;
    database_run(database, "DELETE FROM named_snapshots WHERE id = ?", SQL(sql_text(snapshot->id)));
    return checkpoint_delete(snapshot->checkpoint_name, database);
}

static bool delete_snapshot(struct request *request) {
    return request_in_store(request, delete_rows, NULL);
}

const struct route named_snapshot_routes[] = {
    {"GET", SNAPSHOTS, ROLE_VIEWER, BODY_NONE, get_snapshots},
    {"POST", SNAPSHOTS, ROLE_OWNER, BODY_JSON, post_snapshot},
    {"GET", SNAPSHOTS "/{snapshot}", ROLE_OWNER, BODY_NONE, get_snapshot},
    {"DELETE", SNAPSHOTS "/{snapshot}", ROLE_OWNER, BODY_NONE, delete_snapshot},
    {"GET", SNAPSHOTS "/{snapshot}/thumbnail.png", ROLE_VIEWER, BODY_NONE, get_thumbnail},
    {"POST", SNAPSHOTS "/{snapshot}/restore", ROLE_OWNER, BODY_JSON, post_restore},
    {"POST", SNAPSHOTS "/{snapshot}/fork", ROLE_ADMIN, BODY_JSON, post_fork},
    {0},
};
