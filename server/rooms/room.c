#include "server/rooms/room.h"

#include <stdlib.h>
#include <string.h>

#include "server/base/log.h"
#include "server/config/shares.h"
#include "server/rooms/review.h"
#include "server/rooms/student.h"

int64_t message_time_now(void) {
    uv_timeval64_t now;
    uv_gettimeofday(&now);
    return now.tv_sec * 1000 + now.tv_usec / 1000;
}

void message_set(struct message *message, const char *text, int64_t sent) {
    free(message->text);
    *message = (struct message){*text ? duplicate_text(text) : NULL, sent};
}

struct room *room_allocate(struct rooms *rooms, const struct room_row *row) {
    struct room *room = allocate(sizeof *room);
    *room = (struct room){.rooms = rooms,
                          .references = 1,
                          .created = row->created,
                          .group = seat_group_create(rooms->config),
                          .teachers = account_open(shares_of(rooms->config, HOLDER_TEACHERS), NULL),
                          .marking = account_open(shares_of(rooms->config, HOLDER_TEACHERS), NULL)};
    id_copy(room->id, row->id);
    id_copy(room->stored_template, row->template);
    room->code = (struct code){.circle = &room->group->circle, .owner = room};
    room->last_run = cJSON_Parse(row->last_run);
    room_apply_change(room, &(struct room_change){row->name, row->code, row->message, row->checks, &row->size,
                                                  &row->is_joinable, &row->is_frozen, &row->is_partial,
                                                  row->message_sent});
    table_add(&rooms->by_id, &room->entry, room->id);
    list_append(&rooms->all, &room->link);
    return room;
}

struct room *room_retain(struct room *room) {
    if (room) {
        room->references++;
    }
    return room;
}

void room_release(struct room *room) {
    if (room && --room->references == 0) {
        seat_group_release(room->group);
        account_release(room->teachers);
        account_release(room->marking);
        cJSON_Delete(room->checks);
        cJSON_Delete(room->last_run);
        free(room->message.text);
        free(room->name);
        free(room);
    }
}

struct room *rooms_find(const struct rooms *rooms, const char *id) {
    struct table_entry *entry = table_find(&rooms->by_id, id);
    return entry ? CONTAINER_OF(entry, struct room, entry) : NULL;
}

bool room_is_there(const struct room *room, struct failure *failure) {
    return (room && !room->is_removed) ||
           failure_refuse(failure, FAILURE_NOT_FOUND, "room_removed", "the room was removed");
}

bool room_has_places(const struct room *room, size_t count, struct failure *failure) {
    if (!room_is_there(room, failure)) {
        return false;
    }
    if (count == 0 || room->students.count + count <= room->size) {
        return true;
    }
    return count == 1 ? failure_refuse(failure, FAILURE_CONFLICT, "room_full",
                                       "the room is full: it has %zu seats", room->size)
                      : failure_refuse(failure, FAILURE_CONFLICT, "room_too_small",
                                       "the room has %zu seats, of which %zu are taken: too few for %zu more",
                                       room->size, room->students.count, count);
}

void room_note_change(struct room *room) {
    room->revision++;
}

static void announce_to_all(struct room *room) {
    room_note_change(room);
    LIST_EACH(student, &room->students, struct student, link) {
        student_announce_change(student);
    }
}

void room_apply_change(struct room *room, const struct room_change *change) {
    if (change->name) {
        free(room->name);
        room->name = duplicate_text(change->name);
    }
    if (change->code && !room->is_removed) {
        codes_set(&room->rooms->codes, &room->code, change->code);
    }
    if (change->message) {
        message_set(&room->message, change->message, change->message_sent);
        LIST_EACH(student, &room->students, struct student, link) {
            message_set(&student->message, "", 0);
        }
    }
    if (change->checks) {
        cJSON_Delete(room->checks);
        room->checks = cJSON_Parse(change->checks) ?: cJSON_CreateArray();
    }
    room->size = change->size ? *change->size : room->size;
    room->is_joinable = change->is_joinable ? *change->is_joinable : room->is_joinable;
    room->is_frozen = change->is_frozen ? *change->is_frozen : room->is_frozen;
    room->is_partial = change->is_partial ? *change->is_partial : room->is_partial;
    announce_to_all(room);
}

void room_show(struct room *room, struct seat *seat) {
    room->shown = seat;
    announce_to_all(room);
}

static struct room *room_of(struct seat_observer *observer, const struct seat *seat) {
    return rooms_find(CONTAINER_OF(observer, struct rooms, seat_observer), seat->room_id);
}

static void on_seat_added(struct seat_observer *observer, struct seat *seat) {
    struct room *room = room_of(observer, seat);
    if (room) {
        seat->group = seat_group_retain(room->group);
        room->template = strcmp(room->stored_template, seat->id) == 0 ? seat : room->template;
    }
}

static void on_seat_relabelled(struct seat_observer *observer, struct seat *seat) {
    struct room *room = room_of(observer, seat);
    if (room) {
        room_note_change(room);
    }
}

static void on_seat_removed(struct seat_observer *observer, struct seat *seat) {
    struct room *room = room_of(observer, seat);
    if (room) {
        student_free(student_of_seat(room->rooms, seat));
    }
    if (room && room->shown == seat) {
        room_show(room, NULL);
    }
}

void rooms_start(struct rooms *rooms, struct metrics *metrics) {
    rooms->seat_observer = (struct seat_observer){
        .added = on_seat_added, .relabelled = on_seat_relabelled, .removed = on_seat_removed};
    list_append(&rooms->seats->observers, &rooms->seat_observer.link);
    uv_timer_init(&rooms->loop->uv, &rooms->typing_timer);
    rooms_start_measuring(rooms);
    terms_start(rooms);
    reviews_start(rooms);
    metrics_add_count(metrics, "rooms", &rooms->all.count, "Rooms.");
}

void rooms_stop(struct rooms *rooms) {
    terms_stop(rooms);
    uv_close((uv_handle_t *)&rooms->typing_timer, NULL);
    uv_close((uv_handle_t *)&rooms->storage_timer, NULL);
}

static void take_room_row(void *rooms, const struct room_row *row) {
    room_allocate(rooms, row);
}

void rooms_load(struct rooms *rooms, struct database *database) {
    for (char id[ID_SIZE]; room_rows_delete_one_partial(database, id);) {
        log_line(LOG_LEVEL_WARNING, "room %s is removed, since its import or removal was cut short", id);
    }
    copy_rows_delete_seats(database);
    room_rows_read(database, take_room_row, rooms);
}

static void delist(struct room *room) {
    codes_set(&room->rooms->codes, &room->code, "");
    table_remove(&room->rooms->by_id, &room->entry);
    list_remove(&room->rooms->all, &room->link);
    room_release(room);
}

static void take_student_row(void *context, const struct student_row *row) {
    struct rooms *rooms = context;
    struct seat *seat = seats_find(rooms->seats, row->seat);
    struct room *room = rooms_find(rooms, row->room);
    if (seat && room) {
        student_take_seat(student_allocate(room, row), seat);
    }
}

void rooms_load_students(struct rooms *rooms, struct database *database) {
    LIST_EACH(room, &rooms->all, struct room, link) {
        if (!room->template) { /* Its machine is unknown to this release, so it stays in the store. */
            delist(room);
        }
    }
    student_rows_read(database, take_student_row, rooms);
    terms_load(rooms, database);
}

void rooms_free(struct rooms *rooms) {
    terms_free(rooms);
    reviews_free(rooms);
    LIST_EACH(room, &rooms->all, struct room, link) {
        LIST_EACH(student, &room->students, struct student, link) {
            student_free(student);
        }
        delist(room);
    }
    table_free(&rooms->by_id);
    table_free(&rooms->students_by_seat);
    table_free(&rooms->codes.by_key);
}

void room_forget(struct room *room) {
    if (room->is_removed) {
        return;
    }
    room->is_removed = true;
    LIST_EACH(observer, &room->rooms->observers, struct room_observer, link) {
        observer->removed(observer, room);
    }
    LIST_EACH(student, &room->students, struct student, link) {
        if (student->seat) { /* The others are left to their enrolment, which will fail. */
            seat_forget(student->seat);
        }
    }
    if (room->template) {
        seat_forget(room->template);
        room->template = NULL;
    }
    struct grant of_this_room = {0};
    id_copy(of_this_room.room, room->id);
    keys_withdraw(room->rooms->keys, &of_this_room);
    delist(room);
}
