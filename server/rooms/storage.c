/* A room's share of the store, and each seat's within it. Seats are measured one by one, and only when they
 * have changed, so what an upload costs does not depend on the size of its room. */
#include <inttypes.h>
#include <stdlib.h>

#include "server/rooms/student.h"
#include "server/store/usage.h"

enum { PERIOD_MS = 30000 };

struct measurement { /* For the store's thread. */
    const char *room, *seat;
    uint64_t room_bytes, seat_bytes;
};

struct measuring {
    struct errand errand;
    struct room *room;
    struct seat **seats; /* Those that are left. */
    size_t count;
    struct measurement measurement;
    job_step *then;

    struct seat *payer; /* Of a check. */
    size_t bytes;
    bool has_seen_all;
};

static struct measuring *measuring_of(struct job *job) {
    return CONTAINER_OF(job, struct measuring, errand.job);
}

static bool count_bytes(void *data, struct database *database, struct failure *failure) {
    (void)failure;
    struct measurement *measurement = data;
    measurement->seat_bytes = seat_rows_measure(database, measurement->seat, measurement->room);
    measurement->room_bytes = room_rows_measure(database, measurement->room);
    return true;
}

static bool measure_next_seat(struct job *job);

static bool take_count(struct job *job) {
    struct measuring *measuring = measuring_of(job);
    struct seat *seat = measuring->seats[--measuring->count];
    seat->stored_bytes = measuring->measurement.seat_bytes;
    seat->is_measured = true;
    measuring->room->own_bytes = measuring->measurement.room_bytes;
    seat_release(seat);
    return measure_next_seat(job);
}

static bool measure_next_seat(struct job *job) {
    struct measuring *measuring = measuring_of(job);
    if (measuring->count == 0) {
        job_then(job, measuring->then);
        return true;
    }
    measuring->measurement =
        (struct measurement){.room = measuring->room->id, .seat = measuring->seats[measuring->count - 1]->id};
    return job_may_go_on(job) && job_in_store(job_then(job, take_count), measuring->room->rooms->store,
                                              count_bytes, &measuring->measurement);
}

static void add_seat(struct measuring *measuring, struct seat *seat) {
    if (seat) {
        measuring->seats[measuring->count++] = seat_retain(seat);
    }
}

static bool measure_changed_seats(struct job *job) {
    struct measuring *measuring = measuring_of(job);
    const struct room *room = measuring->room;
    measuring->has_seen_all = true;
    measuring->seats =
        reallocate((void *)measuring->seats, (room->students.count + 1) * sizeof(struct seat *));
    LIST_EACH(student, &room->students, struct student, link) {
        add_seat(measuring, student->seat && !student->seat->is_measured ? student->seat : NULL);
    }
    add_seat(measuring, room->template);
    return measure_next_seat(job);
}

static void end_measuring(struct job *job, bool succeeded) {
    (void)succeeded;
    struct measuring *measuring = measuring_of(job);
    while (measuring->count > 0) {
        seat_release(measuring->seats[--measuring->count]);
    }
    measuring->room->is_measuring &= job->parent != NULL;
    room_release(measuring->room);
    free((void *)measuring->seats);
    free(measuring);
}

static struct measuring *begin_measuring(struct room *room) {
    struct measuring *measuring = allocate(sizeof *measuring);
    measuring->room = room_retain(room);
    measuring->seats = (struct seat **)allocate(sizeof(struct seat *));
    errand_begin(&measuring->errand, room->rooms->loop, end_measuring)->account = room->teachers;
    return measuring;
}

void room_measure(struct room *room) {
    if (!room->is_measuring) {
        room->is_measuring = true;
        job_start(&begin_measuring(room)->errand.job, measure_changed_seats);
    }
}

/* Each student counts with at most `most`. */
static uint64_t sum_up(const struct room *room, uint64_t most) {
    uint64_t bytes = room->own_bytes + (room->template ? room->template->stored_bytes : 0);
    LIST_EACH(student, &room->students, struct student, link) {
        bytes += student->seat ? MIN(student->seat->stored_bytes, most) : 0;
    }
    return bytes;
}

uint64_t room_stored_bytes(const struct room *room) {
    return sum_up(room, UINT64_MAX);
}

static uint64_t room_limit(const struct room *room) {
    return room->group->account->shares.of[SHARE_STORAGE];
}

/* Half of the room's storage, divided among its seats. The other half is for what the teacher gives. */
static uint64_t equal_part(const struct room *room) {
    return room_limit(room) / 2 / MAX(1, MAX(room->size, room->students.count));
}

bool room_has_storage(const struct room *room, struct failure *failure) {
    return sum_up(room, equal_part(room)) < room_limit(room) ||
           failure_refuse(failure, FAILURE_NO_SPACE, "room_storage_full",
                          "the room has used up its %" PRIu64
                          " bytes of storage; tear off printouts, clear shelves and "
                          "snapshots, or remove seats",
                          room_limit(room));
}

static bool refuse_seat(struct seat *seat, uint64_t limit, struct failure *failure) {
    account_note_excess(seat_account(seat), SHARE_STORAGE, uv_hrtime());
    return failure_refuse(failure, FAILURE_NO_SPACE, "seat_storage_full",
                          "this seat stores %" PRIu64 " KB, and its share is %" PRIu64
                          " KB; delete snapshots (also those "
                          "for Undo), throw away "
                          "disks and cassettes from the shelf, or tear off the printout",
                          seat->stored_bytes / 1024, limit / 1024);
}

static bool judge(struct job *job) {
    const struct measuring *measuring = measuring_of(job);
    const struct room *room = measuring->room;
    struct seat *payer = measuring->payer;
    uint64_t share = payer ? seat_account(payer)->shares.of[SHARE_STORAGE] : 0;
    /* An upload may be far larger than what is stored of it, as a WAV file is. */
    uint64_t wanted = payer ? payer->stored_bytes + MIN(measuring->bytes, share / 4) : 0;
    if (wanted > share) {
        refuse_seat(payer, share, job->failure);
        return payer->stored_bytes <= share &&
               failure_within(job->failure, "no_storage_for_upload",
                              "there is no space for %zu KB more: ", (measuring->bytes + 1023) / 1024);
    }
    if (room_stored_bytes(room) < room_limit(room)) {
        return true;
    }
    if (!measuring->has_seen_all) { /* Somebody may have made space. */
        return measure_changed_seats(job);
    }
    if (wanted > equal_part(room)) {
        refuse_seat(payer, equal_part(room), job->failure);
        return failure_within(job->failure, "while_room_storage_full", "the room's storage is full: ");
    }
    return room_has_storage(room, job->failure);
}

bool job_check_storage(struct job *job, struct room *room, struct seat *payer, size_t bytes) {
    struct measuring *measuring = begin_measuring(room);
    measuring->then = judge;
    measuring->payer = payer;
    measuring->bytes = bytes;
    add_seat(measuring, payer ?: room->template);
    return job_start_within(job, &measuring->errand.job, measure_next_seat);
}

static void measure_rooms_in_use(uv_timer_t *timer) {
    struct rooms *rooms = CONTAINER_OF(timer, struct rooms, storage_timer);
    LIST_EACH(seat, &rooms->seats->awake, struct seat, in_awake) {
        struct room *room = seat->is_measured ? NULL : rooms_find(rooms, seat->room_id);
        if (room) {
            room_measure(room);
        }
    }
}

void rooms_start_measuring(struct rooms *rooms) {
    uv_timer_init(&rooms->loop->uv, &rooms->storage_timer);
    uv_timer_start(&rooms->storage_timer, measure_rooms_in_use, PERIOD_MS, PERIOD_MS);
}
