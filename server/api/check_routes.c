/* A room's checks, and the table of their results. */
#include <stdio.h>
#include <time.h>

#include "server/api/routes.h"
#include "server/rooms/check.h"
#include "server/rooms/tour.h"
#include "server/server.h"

#define RUN_LIMIT (300 * SECOND)

static bool get_checks(struct request *request) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "checks", cJSON_Duplicate(request->room->checks, true));
    return request_answer_json(request, 200, json);
}

static bool store_checks(struct request *request, struct database *database) {
    struct buffer text = {0};
    json_print_and_delete(cJSON_Duplicate(cJSON_GetObjectItemCaseSensitive(request->json, "checks"), true),
                          &text);
    database_run(database, "UPDATE rooms SET checks = ? WHERE id = ?",
                 SQL(sql_text(buffer_text(&text)), sql_text(request->room->id)));
    buffer_free(&text);
    return true;
}

static bool take_checks(struct request *request) {
    cJSON_Delete(request->room->checks);
    request->room->checks = cJSON_DetachItemFromObjectCaseSensitive(request->json, "checks");
    return get_checks(request);
}

static bool put_checks(struct request *request) {
    const cJSON *checks = NULL;
    struct check_list list;
    return request_parse_json(request, JSON_KEYS("checks")) &&
           json_get_array(request->json, "checks", &checks, &request->failure) &&
           (checks || request_refuse(request, 400, "'checks' is missing")) &&
           check_list_read(&list, checks, &request->failure) &&
           request_in_store(request, store_checks, take_checks);
}

struct check_run {
    struct tour tour;
    struct room *room; /* Set once the run is this request's. */
    cJSON *checks, *results;
    struct check_list list;
    size_t done; /* Of all checks on all seats. */
    uint64_t deadline;
};

static void free_run(void *scratch) {
    struct check_run *run = scratch;
    if (run->room) {
        run->room->is_checking = false;
    }
    tour_free(&run->tour);
    cJSON_Delete(run->checks);
    cJSON_Delete(run->results);
}

static bool run_one(struct request *request) {
    struct check_run *run = request->scratch;
    size_t index = run->done / run->list.count;
    const struct visit *visit = &run->tour.visits[index];
    const struct check *check = &run->list.checks[run->done++ % run->list.count];
    struct failure failure = visit->change.call.failure;
    struct buffer screen = {0};
    bool passed = visit->copy && check_run(check, visit->copy, request->server->stock, &screen, &failure);
    cJSON *row = cJSON_GetArrayItem(cJSON_GetObjectItem(run->results, "seats"), (int)index);
    cJSON *result = json_append_object(cJSON_GetObjectItem(row, "results"));
    cJSON_AddBoolToObject(result, "passed", passed);
    json_add_text(result, "reason", passed ? NULL : failure.message);
    json_add_text(result, "screen", buffer_text(&screen));
    buffer_free(&screen);
    return true;
}

static bool get_results(struct request *request) {
    const cJSON *results = request->room->results;
    return results ? request_answer_json(request, 200, cJSON_Duplicate(results, true))
                   : request_refuse(request, 404, "the checks have not been run");
}

/* One at a time, so that a room takes one thread, and others' requests get their turn in between. */
static bool run_next(struct request *request) {
    struct check_run *run = request->scratch;
    if (run->done == run->tour.count * run->list.count) {
        cJSON_Delete(run->room->results);
        run->room->results = run->results;
        run->results = NULL;
        return get_results(request);
    }
    if (request->server->is_stopping) {
        return request_refuse(request, 503, "the server is stopping");
    }
    return uv_hrtime() < run->deadline
               ? request_in_background(request, run_one, run_next)
               : request_refuse(request, 413,
                                "the checks take longer than %d seconds; give them fewer 'seconds'",
                                (int)(RUN_LIMIT / SECOND));
}

static cJSON *empty_results(const struct check_run *run) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "run", (double)time(NULL));
    cJSON *names = cJSON_AddArrayToObject(json, "checks");
    for (size_t i = 0; i < run->list.count; i++) {
        cJSON_AddItemToArray(names, cJSON_CreateString(run->list.checks[i].name));
    }
    cJSON *seats = cJSON_AddArrayToObject(json, "seats");
    TOUR_EACH(visit, &run->tour) {
        cJSON *row = json_append_object(seats);
        json_add_text(row, "id", visit->seat->id);
        json_add_text(row, "name", visit->name);
        cJSON_AddArrayToObject(row, "results");
    }
    return json;
}

static bool post_results(struct request *request) {
    struct check_run *run = request_scratch(request, sizeof *run, free_run);
    if (request->room->is_checking) {
        return request_refuse(request, 409, "the checks are running already");
    }
    run->checks = cJSON_Duplicate(request->room->checks, true);
    if (!check_list_read(&run->list, run->checks, &request->failure) ||
        !tour_begin(&run->tour, request, false)) {
        return false;
    }
    if (run->list.count == 0) {
        return request_refuse(request, 409, "the room has no checks");
    }
    run->room = request->room;
    run->room->is_checking = true;
    run->deadline = uv_hrtime() + RUN_LIMIT;
    run->results = empty_results(run);
    return tour_copy_seats(&run->tour, run_next);
}

static void write_result_row(struct csv_writer *writer, const cJSON *row) {
    csv_write_cell(writer, cJSON_GetStringValue(cJSON_GetObjectItem(row, "name")));
    int sum = 0;
    for (const cJSON *result = cJSON_GetObjectItem(row, "results")->child; result; result = result->next) {
        bool passed = cJSON_IsTrue(cJSON_GetObjectItem(result, "passed"));
        sum += passed;
        csv_write_cell(writer, passed ? "1" : "0");
    }
    char text[16];
    snprintf(text, sizeof text, "%d", sum);
    csv_write_cell(writer, text);
    csv_end_row(writer);
}

static bool get_table(struct request *request) {
    const cJSON *results = request->room->results;
    struct csv_writer writer;
    if (!results) {
        return get_results(request);
    }
    if (!answer_with_table(request, "-results.csv", &writer)) {
        return false;
    }
    csv_write_cell(&writer, "Name");
    for (const cJSON *name = cJSON_GetObjectItem(results, "checks")->child; name; name = name->next) {
        csv_write_cell(&writer, name->valuestring);
    }
    csv_write_cell(&writer, "Total");
    csv_end_row(&writer);
    for (const cJSON *row = cJSON_GetObjectItem(results, "seats")->child; row; row = row->next) {
        write_result_row(&writer, row);
    }
    return true;
}

const struct route check_routes[] = {
    {"GET", ROOM "/checks", ROLE_TEACHER, BODY_NONE, get_checks},
    {"PUT", ROOM "/checks", ROLE_TEACHER, BODY_JSON, put_checks},
    {"POST", ROOM "/results", ROLE_TEACHER, BODY_NONE, post_results},
    {"GET", ROOM "/results", ROLE_TEACHER, BODY_NONE, get_results},
    {"GET", ROOM "/results.csv", ROLE_TEACHER, BODY_NONE, get_table},
    {0},
};
