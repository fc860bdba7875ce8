#include "server/rooms/tour.h"

#include <stdlib.h>

#include "protocol/url.h"
#include "server/rooms/student.h"

static void add_visit(struct tour *tour, struct seat *seat) {
    tour->visits[tour->count++] = (struct visit){.seat = seat_retain(seat)};
}

void tour_of_seat(struct tour *tour, struct seat *seat) {
    tour->visits = allocate(sizeof *tour->visits);
    add_visit(tour, seat);
}

bool tour_of_room(struct tour *tour, struct room *room, const char *chosen, bool with_template,
                  struct failure *failure) {
    if (!room_is_there(room, failure)) {
        return false;
    }
    tour->visits = allocate((1 + room->students.count) * sizeof *tour->visits);
    if (with_template && !chosen) {
        add_visit(tour, room->template);
        tour->visits[0].is_template = true;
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
    return named <= tour->count || failure_refuse(failure, FAILURE_NOT_FOUND, "seats_not_in_room",
                                                  "'seats' names one that is not in this room");
}

void tour_free(struct tour *tour) {
    for (size_t i = 0; i < tour->count; i++) {
        seat_release(tour->visits[i].seat);
        checkpoint_destroy(tour->visits[i].copy);
    }
    free(tour->visits);
}

struct visit *visit_of(struct job *job) {
    return CONTAINER_OF(job, struct visit, job);
}

static void end_visit(struct job *job, bool succeeded) {
    struct tour *tour = visit_of(job)->tour;
    visit_of(job)->succeeded = succeeded;
    if (--tour->open == 0) {
        job_return(tour->owner, NULL);
    }
}

bool job_on_tour(struct job *job, struct tour *tour, job_step *first) {
    tour->owner = job;
    tour->open = 1; /* Visits that end at once must not bring back a job that has not left. */
    TOUR_EACH(visit, tour) {
        tour->open++;
        visit->tour = tour;
        visit->job = (struct job){
            .loop = job->loop, .failure = &visit->failure, .done = end_visit, .account = job->account};
        job_start(&visit->job, first);
    }
    return --tour->open == 0 || job_leave(job);
}

static bool copy_seat(struct job *job) {
    return job_copy_seat(job, visit_of(job)->seat, &visit_of(job)->copy);
}

bool job_copy_seats(struct job *job, struct tour *tour) {
    return job_on_tour(job, tour, copy_seat);
}
