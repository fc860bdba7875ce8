/* Gives new students their seats in the request's room, as steps of the request. Their places and names are
 * held from the start, so that joins in the same moment neither overfill a room nor share a name. */
#pragma once
#include "server/http/request.h"
#include "server/rooms/room.h"

struct newcomer {
    struct enrolment *enrolment;
    struct student *student; /* NULL once the room has it. */
    struct seat *seat;       /* Then this is set, and the order's token opens it. */
    struct seat_order order;
};

struct enrolment {
    struct checkpoint *checkpoint; /* What the seats start from. If NULL, the room's template. */
    struct newcomer *newcomers;
    size_t count;

    struct request *request;
    request_step *then;
    struct seat_call call;
    size_t open;
    bool has_failed;
};

/* Fails unless the room and the server have space for `most` more. */
bool enrolment_begin(struct enrolment *enrolment, struct request *request, size_t most);
/* `former_code` is as for code_make. */
struct student *enrolment_add(struct enrolment *enrolment, const char *name, const char *former_code);
bool enrolment_run(struct enrolment *enrolment, request_step *then);
void enrolment_free(struct enrolment *enrolment); /* Leaves it ready for another use. */
