#include "server/rooms/tour.h"

#include <stdlib.h>

#include "protocol/url.h"
#include "server/server.h"
#include "server/workers/runner.h"

static void add_visit(struct tour *tour, struct seat *seat) {
    tour->visits[tour->count++] =
        (struct visit){.tour = tour, .seat = seat_retain(seat), .name = duplicate_text(seat->name)};
}

bool tour_begin(struct tour *tour, struct request *request, bool with_template) {
    struct room *room = request->room;
    tour->request = request;
    tour->visits = allocate((1 + (request->seat ? 0 : room->students.count)) * sizeof *tour->visits);
    if (request->seat) {
        add_visit(tour, request->seat);
        return true;
    }
    if (room->is_removed) {
        return request_refuse(request, 404, "the room was removed");
    }
    const char *chosen = request_query(request, "seats");
    if (with_template && !chosen) {
        add_visit(tour, room->template);
    }
    LIST_EACH(student, &room->students, struct student, link) {
        if (student->seat && (!chosen || header_has_item(chosen, student->seat->id))) {
            add_visit(tour, student->seat);
        }
    }
    size_t named = 0;
    while (chosen && header_take_item(&chosen).size > 0) {
        named++;
    }
    return named <= tour->count || request_refuse(request, 404, "'seats' names one that is not in this room");
}

void tour_free(struct tour *tour) {
    for (size_t i = 0; i < tour->count; i++) {
        seat_release(tour->visits[i].seat);
        checkpoint_destroy(tour->visits[i].copy);
        free(tour->visits[i].name);
    }
    free(tour->visits);
}

struct visit *visit_of_call(struct seat_call *call) {
    return CONTAINER_OF(call, struct visit, change.call);
}

static void end_visit(struct seat_call *call) {
    struct tour *tour = visit_of_call(call)->tour;
    if (--tour->open == 0) {
        request_resume(tour->request, true, tour->then);
    }
}

static bool await_visits(struct tour *tour, request_step *then) {
    tour->then = then;
    return tour->open > 0 ? request_suspend(tour->request) : then(tour->request);
}

bool tour_call(struct tour *tour, enum call_kind kind,
               bool (*work)(struct seat_call *, struct runner *, struct failure *), request_step *then) {
    TOUR_EACH(visit, tour) {
        visit->change.call = (struct seat_call){.kind = kind, .work = work, .done = end_visit};
        tour->open++;
        seat_call(visit->seat, &visit->change.call);
    }
    return await_visits(tour, then);
}

static bool copy_seat(struct seat_call *call, struct runner *runner, struct failure *failure) {
    (void)failure;
    visit_of_call(call)->copy = runner_freeze(runner);
    return true;
}

bool tour_copy_seats(struct tour *tour, request_step *then) {
    return tour_call(tour, CALL_PLAIN, copy_seat, then);
}

static void end_change(struct disk_change *change) {
    end_visit(&change->call);
}

bool tour_change_disks(struct tour *tour, const char *drive, bool exchanges_disk,
                       bool (*apply)(struct disk_change *, struct machine *, struct failure *),
                       request_step *then) {
    TOUR_EACH(visit, tour) {
        struct disk_change *change = &visit->change;
        *change = (struct disk_change){.exchanges_disk = exchanges_disk, .apply = apply, .done = end_change};
        int index = machine_type_find_drive(visit->seat->config.type, drive, &change->call.failure);
        if (index >= 0) {
            change->drive = index;
            tour->open++;
            seat_change_disk(visit->seat, change);
        }
    }
    return await_visits(tour, then);
}

bool tour_answer(const struct tour *tour) {
    cJSON *json = cJSON_CreateObject();
    cJSON *seats = cJSON_AddArrayToObject(json, "seats");
    TOUR_EACH(visit, tour) {
        const struct seat_call *call = &visit->change.call;
        cJSON *entry = seat_is_template(visit->seat) ? cJSON_AddObjectToObject(json, "template")
                                                     : json_append_object(seats);
        json_add_text(entry, "id", visit->seat->id);
        json_add_text(entry, "name", visit->name);
        json_add_text(entry, "outcome", !call->succeeded ? "failed" : visit->was_kept ? "kept" : "done");
        json_add_text(entry, "error", call->succeeded ? NULL : call->failure.message);
    }
    return request_answer_json(tour->request, 200, json);
}
