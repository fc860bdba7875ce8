/* Does one thing to many seats at once, as a step of a request. Seats that sleep are woken for it.
 * A seat that fails does not stop the others: each visit keeps its own outcome. */
#pragma once
#include "server/http/request.h"
#include "server/rooms/room.h"
#include "server/seats/disk_change.h"

struct visit {
    struct tour *tour;
    struct seat *seat;
    char *name;                /* The seat's, for other threads. */
    struct disk_change change; /* Its call has the outcome of any kind of visit. */
    struct checkpoint *copy;   /* After tour_copy_seats, if that succeeded. */
    bool was_kept;             /* A hand-out has left the student's work alone. */
};

struct tour {
    struct request *request;
    struct visit *visits;
    size_t count;

    size_t open;
    request_step *then;
};

#define TOUR_EACH(each, tour)                                                                                \
    for (struct visit * (each) = (tour)->visits; (each) < (tour)->visits + (tour)->count; (each)++)

/* The request's seat; or its room's students, of whom the query's `seats` may choose some. Unless it does,
 * `with_template` puts the template first. */
bool tour_begin(struct tour *tour, struct request *request, bool with_template);
void tour_free(struct tour *tour);
struct visit *visit_of_call(struct seat_call *call);

bool tour_call(struct tour *tour, enum call_kind kind,
               bool (*work)(struct seat_call *, struct runner *, struct failure *), request_step *then);
bool tour_copy_seats(struct tour *tour, request_step *then);
bool tour_change_disks(struct tour *tour, const char *drive, bool exchanges_disk,
                       bool (*apply)(struct disk_change *, struct machine *, struct failure *),
                       request_step *then);
/* Answers with each seat's outcome. */
bool tour_answer(const struct tour *tour);
