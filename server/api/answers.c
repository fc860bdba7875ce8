#include "server/api/answers.h"

#include <string.h>

#include "server/rooms/file_in_pieces.h"
#include "server/rooms/opening.h"
#include "server/rooms/tour.h"
#include "server/seats/way_back.h"

bool answer_with_seat(struct request *request) {
    return request_answer_json(request, 200, describe_seat(request->api, request->seat, request->grant.role));
}

bool answer_with_new_seat(struct request *request, const struct seat_order *order) {
    cJSON *json = describe_seat_briefly(order->seat);
    json_add_text(json, "token", order->token);
    return request_answer_json(request, 201, json);
}

struct visitor *request_visitor(const struct request *request) {
    return visitor_of_seat(request->api->visitors, request->seat);
}

bool request_read_undo(struct request *request, struct way_back *way_back) {
    bool keeps = true;
    bool is_read = request_read_flag(request, "undo", &keeps);
    way_back->without_undo = !keeps;
    return is_read;
}

bool request_read_shelf_item(struct request *request, struct way_back *way_back) {
    const char *id = NULL;
    if (!json_get_text(request->json, "shelf", ID_SIZE - 1, &id, &request->failure)) {
        return false;
    }
    if (id && request->seat && seat_is_transient(request->seat)) {
        return request_refuse(request, 403, "visitor_has_no_shelf", "a visitor's seat has no shelf");
    }
    id_copy(way_back->wanted, id);
    return !id || *id || request_refuse(request, 400, "shelf_is_empty_text", "'shelf' is empty");
}

void name_download_after_seat(struct request *request, const char *ending) {
    const struct seat *seat = request->seat;
    struct buffer name = {0};
    buffer_printf(&name, "%s%s", *seat->name ? seat->name : seat->config.type->name, ending);
    exchange_name_download(&request->http, buffer_text(&name));
    buffer_free(&name);
}

bool answer_with_room(struct request *request) {
    return room_is_there(request->room, &request->failure) &&
           request_answer_json(request, 200, describe_room(request->room, request->grant.role));
}

cJSON *describe_new_room(struct request *request, const struct room_opening *opening) {
    request->room = room_retain(opening->room); /* For the log. */
    circle_add(&opening->room->group->circle, address_source(&request->http.peer));
    cJSON *json = describe_room(opening->room, ROLE_TEACHER);
    json_add_text(json, "token", opening->token);
    return json;
}

void name_download_after_room(struct request *request, const char *ending) {
    struct buffer name = {0};
    buffer_printf(&name, "%s%s", *request->room->name ? request->room->name : "room", ending);
    exchange_name_download(&request->http, buffer_text(&name));
    buffer_free(&name);
}

static void free_tour(void *tour) {
    tour_free(tour);
}

struct tour *request_tour(struct request *request) {
    return request_state(request, sizeof(struct tour), free_tour);
}

bool answer_with_table(struct request *request, const char *ending, struct csv_writer *writer) {
    const char *separator = request_query(request, "separator");
    bool has_semicolons = separator && strcmp(separator, "semicolon") == 0;
    if (separator && !has_semicolons && strcmp(separator, "comma") != 0) {
        return request_refuse(request, 400, "unknown_separator", "'separator' must be comma or semicolon");
    }
    name_download_after_room(request, ending);
    *writer = csv_begin(request_answer(request, "text/csv; charset=utf-8"), has_semicolons ? ';' : ',');
    return true;
}

static void free_file(void *state) {
    struct file_in_pieces *file = *(struct file_in_pieces **)state;
    file->destroy(file);
}

static struct file_in_pieces **file_of(struct request *request) {
    return (struct file_in_pieces **)request_state(request, sizeof(void *), free_file);
}

static bool make_piece(struct request *request);

static bool announce_rest(struct request *request) {
    request_answer_in_pieces(request, (*file_of(request))->has_ended ? 0 : BYTES_UNKNOWN, make_piece);
    return true;
}

static bool make_piece(struct request *request) {
    return job_make_piece(request_then(request, announce_rest), *file_of(request));
}

bool answer_in_pieces(struct request *request, struct file_in_pieces *file) {
    *file_of(request) = file;
    return make_piece(request);
}
