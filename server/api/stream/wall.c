#include "server/api/stream/wall.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/frame_encoder.h"
#include "protocol/stream_message.h"
#include "server/api/views/views.h"
#include "server/base/refusal.h"

#define TILE_PERIOD (240 * MILLISECOND)
#define SHOWN_PERIOD (40 * MILLISECOND)
#define DESCRIPTION_PERIOD (200 * MILLISECOND)
#define BURST (SECOND / 4)

enum { TICK_MS = 50, BYTES_PER_SECOND = 80000, MESSAGE_OVERHEAD = 4, WALLS_PER_ROOM = 8, WALLS_PER_SEAT = 8 };

struct tile {
    struct seat *seat;
    uint64_t due_at;
    struct link link;

    struct tile_view { /* The worker's during a look. */
        struct picture picture;
        struct frame_encoder *encoder; /* NULL while the client has text, or nothing. */
        uint32_t machine_changes;
        struct buffer text, frame;
        bool has_new_text;
    } view;
};

struct wall {
    struct websocket socket;
    struct api *api;
    struct grant grant;
    struct room *room;
    char id[ID_SIZE];
    cJSON *keyboards;      /* A set of the seats whose keyboard it took last. */
    char student[ID_SIZE]; /* Empty on a teacher's wall. */
    struct list tiles;     /* The one that has waited longest comes first. */
    struct link link;
    uint64_t revision, described_at;
    uint64_t paid_off; /* When all that was sent will be within BYTES_PER_SECOND. */
    bool wants_frames, is_looking, is_closed;

    struct errand look;
    struct tile *looked_at;
};

static void pump(struct wall *wall);

static void pay(struct wall *wall, size_t bytes) {
    uint64_t now = uv_hrtime();
    wall->paid_off = MAX(wall->paid_off, now) + (bytes + MESSAGE_OVERHEAD) * SECOND / BYTES_PER_SECOND;
    wall->api->wall_bytes += bytes;
}

static void send_json(struct wall *wall, cJSON *json) {
    char *text = cJSON_PrintUnformatted(json);
    pay(wall, strlen(text));
    free(text);
    websocket_send_json(&wall->socket, json);
}

static void free_tile(struct wall *wall, struct tile *tile) {
    list_remove(&wall->tiles, &tile->link);
    seat_release(tile->seat);
    picture_free(&tile->view.picture);
    frame_encoder_destroy(tile->view.encoder);
    buffer_free(&tile->view.text);
    buffer_free(&tile->view.frame);
    free(tile);
}

static void need_tile(struct wall *wall, struct seat *seat) {
    LIST_EACH(tile, &wall->tiles, struct tile, link) {
        if (tile->seat == seat) {
            return;
        }
    }
    struct tile *tile = allocate(sizeof *tile);
    tile->seat = seat_retain(seat);
    list_append(&wall->tiles, &tile->link);
}

/* True if a tile has come or gone. */
static bool follow_shown_seat(struct wall *wall) {
    struct tile *tile = LIST_MEMBER(wall->tiles.first, struct tile, link);
    if ((tile ? tile->seat : NULL) == wall->room->shown) {
        return false;
    }
    if (tile) {
        free_tile(wall, tile);
    }
    if (wall->room->shown) {
        need_tile(wall, wall->room->shown);
    }
    return true;
}

static void describe_shown_seat(struct wall *wall) {
    const struct seat *seat = wall->room->shown;
    cJSON *json = websocket_message("shown");
    json_add_text(json, "seat", seat ? seat->id : NULL);
    json_add_text(json, "name", seat ? seat->name : NULL);
    json_add_text(json, "machine", seat ? seat->config.type->name : NULL);
    send_json(wall, json);
}

static void follow_room(struct wall *wall) {
    LIST_EACH(tile, &wall->tiles, struct tile, link) {
        if (tile->seat->is_removed) {
            free_tile(wall, tile);
        }
    }
    need_tile(wall, wall->room->template);
    LIST_EACH(student, &wall->room->students, struct student, link) {
        if (student->seat) {
            need_tile(wall, student->seat);
        }
    }
    wall->revision = wall->room->revision;
    wall->described_at = uv_hrtime();
    cJSON *json = websocket_message("room");
    cJSON_AddItemToObject(json, "room", describe_room(wall->room, wall->grant.role));
    send_json(wall, json);
}

static void look_at_text(struct tile_view *view, const struct machine *machine) {
    struct buffer text = {0};
    machine_append_console_text(machine, &text);
    view->has_new_text = !bytes_equal(buffer_bytes(&text), buffer_bytes(&view->text));
    buffer_free(&view->text);
    view->text = text;
    frame_encoder_destroy(view->encoder);
    view->encoder = NULL;
}

static bool look(void *data, struct runner *runner, struct failure *failure) {
    (void)failure;
    struct tile_view *view = data;
    if (machine_console_is_on_line(runner_machine(runner))) {
        look_at_text(view, runner_machine(runner));
        return true;
    }
    bool is_first = !view->encoder;
    if (is_first || view->machine_changes != runner_changes(runner)) {
        picture_free(&view->picture);
        view->machine_changes = runner_changes(runner);
    }
    if (is_first) {
        view->encoder = frame_encoder_create();
        buffer_free(&view->text);
    }
    machine_draw(runner_machine(runner), &view->picture);
    frame_encode(view->encoder, &view->picture, &view->frame);
    if (is_first) {
        view->frame.size = 0;
        frame_encode_catch_up(view->encoder, &view->frame);
    }
    return true;
}

static void send_tile(struct wall *wall, struct tile *tile) {
    const char *id = tile->seat->id;
    if (tile->view.frame.size > 0) {
        struct buffer head = {0};
        buffer_printf(&head, "%c%c%s", SERVER_FRAME, (int)strlen(id), id);
        websocket_send(&wall->socket, buffer_bytes(&head), buffer_bytes(&tile->view.frame));
        pay(wall, head.size + tile->view.frame.size);
        buffer_free(&head);
    } else if (tile->view.has_new_text) {
        cJSON *json = websocket_message("text");
        json_add_text(json, "seat", id);
        json_add_text(json, "text", buffer_text(&tile->view.text));
        send_json(wall, json);
    }
    buffer_free(&tile->view.frame);
    tile->view.has_new_text = false;
}

static void free_wall(struct wall *wall) {
    LIST_EACH(tile, &wall->tiles, struct tile, link) {
        free_tile(wall, tile);
    }
    cJSON_Delete(wall->keyboards);
    room_release(wall->room);
    free(wall);
}

static void finish_look(struct job *job, bool succeeded) {
    struct wall *wall = CONTAINER_OF(job, struct wall, look.job);
    wall->is_looking = false;
    if (wall->is_closed) {
        free_wall(wall);
        return;
    }
    if (!succeeded) { /* Its page says why. Each try would add a line to the log. */
        wall->looked_at->due_at = NEVER;
    }
    send_tile(wall, wall->looked_at);
    pump(wall);
}

static void look_at_next_tile(struct wall *wall, uint64_t now) {
    LIST_EACH(tile, &wall->tiles, struct tile, link) {
        if (tile->due_at <= now) {
            list_remove(&wall->tiles, &tile->link);
            list_append(&wall->tiles, &tile->link);
            tile->due_at = now + (*wall->student ? SHOWN_PERIOD : TILE_PERIOD);
            wall->looked_at = tile;
            wall->is_looking = true;
            job_on_seat(errand_begin(&wall->look, wall->api->loop, finish_look), tile->seat, look,
                        &tile->view);
            return;
        }
    }
}

static void pump(struct wall *wall) {
    const struct room *room = wall->room;
    uint64_t now = uv_hrtime();
    if (wall->is_looking || room->is_removed || wall->api->loop->is_stopping ||
        websocket_is_behind(&wall->socket) || wall->paid_off > now + BURST) {
        return;
    }
    if (*wall->student && follow_shown_seat(wall)) {
        describe_shown_seat(wall);
    } else if (!*wall->student && wall->revision != room->revision &&
               now >= wall->described_at + DESCRIPTION_PERIOD) {
        follow_room(wall);
    }
    if (wall->wants_frames) {
        look_at_next_tile(wall, now);
    }
}

static void tick(uv_timer_t *timer) {
    struct api *api = CONTAINER_OF(timer, struct api, wall_timer);
    LIST_EACH(wall, &api->walls, struct wall, link) {
        pump(wall);
    }
    if (api->walls.count == 0) {
        uv_timer_stop(timer);
    }
}

static size_t count_walls(const struct api *api, const struct room *room, const char *student) {
    size_t count = 0;
    LIST_EACH(wall, &api->walls, struct wall, link) {
        count += wall->room == room && strcmp(wall->student, student) == 0;
    }
    return count;
}

static void on_message(struct websocket *socket, struct bytes message, bool is_binary) {
    struct wall *wall = CONTAINER_OF(socket, struct wall, socket);
    struct failure failure;
    cJSON *json = is_binary ? NULL : json_parse_object(message, &failure);
    const char *type = "";
    bool is_taken = json && json_get_text(json, "type", ID_SIZE, &type, &failure) &&
                    strcmp(type, "frames") == 0 && json_get_bool(json, "on", &wall->wants_frames, &failure);
    cJSON_Delete(json);
    if (!is_taken) {
        failure_refuse(&failure, FAILURE_INVALID, "wall_message_invalid",
                       "a wall takes only the message 'frames', with 'on' true or false");
        json = refusal_add_fields(websocket_message("error"), &failure);
        json_add_text(json, "about", "message");
        send_json(wall, json);
    }
}

static void on_drained(struct websocket *socket) {
    pump(CONTAINER_OF(socket, struct wall, socket));
}

static bool holds_keyboard(const struct wall *wall, const struct student *student) {
    return student->seat && cJSON_GetObjectItemCaseSensitive(wall->keyboards, student->seat->id);
}

static bool keyboard_is_held(const struct api *api, const struct student *student) {
    LIST_EACH(wall, &api->walls, struct wall, link) {
        if (holds_keyboard(wall, student)) {
            return true;
        }
    }
    return false;
}

/* A teacher who has left cannot give them back. One that was taken while no wall was open goes with any. */
static void give_keyboards_back(const struct api *api, struct room *room) {
    LIST_EACH(student, &room->students, struct student, link) {
        if (student->keyboard_is_taken && !keyboard_is_held(api, student)) {
            student->keyboard_is_taken = false;
            student_announce_change(student);
        }
    }
}

static bool is_teachers_wall(const struct wall *wall, const struct room *room, const char *id) {
    return wall->room == room && !*wall->student && (!id || strcmp(wall->id, id) == 0);
}

bool walls_hold_keyboard(const struct api *api, const struct student *student, const char *id) {
    const struct list *walls = &api->walls;
    bool is_open = !id;
    LIST_EACH(wall, walls, struct wall, link) {
        is_open |= is_teachers_wall(wall, student->room, id);
    }
    LIST_EACH(wall, walls, struct wall, link) {
        if (is_open) {
            cJSON_DeleteItemFromObjectCaseSensitive(wall->keyboards, student->seat->id);
        }
        if (is_teachers_wall(wall, student->room, id)) {
            cJSON_AddTrueToObject(wall->keyboards, student->seat->id);
        }
    }
    return is_open;
}

static void on_closed(struct websocket *socket) {
    struct wall *wall = CONTAINER_OF(socket, struct wall, socket);
    list_remove(&wall->api->walls, &wall->link);
    wall->is_closed = true;
    if (!*wall->student) {
        give_keyboards_back(wall->api, wall->room);
    }
    if (!wall->is_looking) {
        free_wall(wall);
    }
}

static const struct websocket_operations operations = {on_message, on_drained, on_closed};

bool wall_open(struct request *request) {
    struct room *room = request->room;
    if (!room || room->is_removed) {
        return request_refuse(request, 404, "seat_in_no_room", "this seat is in no room");
    }
    const char *student = request->seat ? request->seat->id : "";
    size_t limit = *student ? WALLS_PER_SEAT : WALLS_PER_ROOM;
    if (count_walls(request->api, room, student) >= limit) {
        return request_refuse(request, 503, "too_many_walls",
                              "this is open %zu times already, which is the limit", limit);
    }
    struct wall *wall = allocate(sizeof *wall);
    wall->api = request->api;
    wall->grant = request->grant;
    if (!websocket_accept(&wall->socket, &operations, request->api->websockets, &request->http,
                          wall->grant.hash)) {
        free(wall);
        return false;
    }
    wall->room = room_retain(room);
    id_make("", wall->id);
    wall->keyboards = cJSON_CreateObject();
    id_copy(wall->student, student);
    wall->wants_frames = true;
    wall->revision = room->revision - 1;
    struct api *api = request->api;
    list_append(&api->walls, &wall->link);
    if (!uv_is_active((uv_handle_t *)&api->wall_timer)) {
        uv_timer_start(&api->wall_timer, tick, TICK_MS, TICK_MS);
    }
    cJSON *hello = websocket_message("hello");
    cJSON_AddNumberToObject(hello, "version", STREAM_VERSION);
    json_add_text(hello, "wall", wall->id);
    send_json(wall, hello);
    return true;
}

static void close_walls(struct room_observer *observer, struct room *room) {
    const struct api *api = CONTAINER_OF(observer, struct api, room_observer);
    LIST_EACH(wall, &api->walls, struct wall, link) {
        if (wall->room == room) {
            websocket_close(&wall->socket, CLOSE_REMOVED, "the room was removed");
        }
    }
}

void walls_start(struct api *api) {
    uv_timer_init(&api->loop->uv, &api->wall_timer);
    api->room_observer.removed = close_walls;
    list_append(&api->rooms->observers, &api->room_observer.link);
    metrics_add_total(api->metrics, "wall_bytes_total", &api->wall_bytes,
                      "Sent to teachers' walls and for shown screens.");
}
