/* Rooms. A room's seats are ordinary ones that name it: one for each student, and the template, of which
 * every new student gets a copy. Everything here belongs to the loop. */
#pragma once
#include "server/seats/seat.h"
#include "server/store/room_rows.h"

#define ROOM_CODE_SHAPE "XXXXXX"

enum { ROOM_NAME_MAX = 200, ROOM_MESSAGE_MAX = 1000, ROOM_USUAL_SIZE = 36 };

struct message {
    char *text;   /* Or NULL. */
    int64_t sent; /* In milliseconds since 1970. */
};

int64_t message_time_now(void);
void message_set(struct message *message, const char *text, int64_t sent); /* The empty text takes it back. */

struct room {
    struct rooms *rooms;
    char id[ID_SIZE];
    char *name;
    int64_t created;
    size_t size;
    struct code code;
    bool is_joinable, is_frozen;
    struct message message;
    cJSON *checks;
    cJSON *last_run;       /* Of the checks: its time and their names; or NULL. */
    bool is_partial;       /* It is being imported. */
    struct seat *template; /* NULL until the room is stored, and once it is removed. */
    struct list students;

    /* Not stored. */
    struct seat *shown; /* To the whole class; or NULL. */
    bool is_checking, is_removed;
    uint64_t revision; /* Of its description. */
    struct seat_group *group;
    struct account *teachers;
    struct account *marking; /* Students cause it, so it must not use up the teachers' share. */

    char stored_template[ID_SIZE]; /* While the store is read. */
    uint64_t own_bytes;            /* In the store, beside its seats. */
    bool is_measuring;
    unsigned references;
    struct table_entry entry;
    struct link link;
};

struct room_observer {
    void (*removed)(struct room_observer *observer, struct room *room);
    struct link link;
};

struct rooms {
    /* Set before rooms_start. */
    const struct server_config *config;
    const struct stock *stock;
    struct loop *loop;
    struct store *store;
    struct keys *keys;
    struct seats *seats;
    struct codes codes; /* Its guesses. */

    struct list observers, all;

    /* Private to server/rooms. */
    struct table by_id, students_by_seat;
    struct seat_observer seat_observer;
    uv_timer_t storage_timer, typing_timer;
    struct terms { /* term.c */
        struct list all;
        struct table by_owner;
        int64_t attend_at; /* The earliest of them all. */
        uv_timer_t timer;
        struct seat_observer seat_observer;
        struct room_observer room_observer;
    } terms;
    struct reviews { /* review.c */
        struct list copies;
        struct seat_observer seat_observer;
        struct room_observer room_observer;
    } reviews;
};

void rooms_start(struct rooms *rooms, struct metrics *metrics);
void rooms_load(struct rooms *rooms, struct database *database);          /* Before the seats, */
void rooms_load_students(struct rooms *rooms, struct database *database); /* and after them. */
void rooms_stop(struct rooms *rooms);
void rooms_free(struct rooms *rooms);

struct room *rooms_find(const struct rooms *rooms, const char *id); /* Or NULL. */
/* Listed, with no template yet. */
struct room *room_allocate(struct rooms *rooms, const struct room_row *row);
struct room *room_retain(struct room *room); /* These two accept NULL. */
void room_release(struct room *room);
bool room_is_there(const struct room *room, struct failure *failure); /* Fails once it is removed. */
bool room_has_places(const struct room *room, size_t count, struct failure *failure);

void room_apply_change(struct room *room, const struct room_change *change); /* Once it is stored. */
void room_show(struct room *room, struct seat *seat);                        /* NULL ends that. */
void room_note_change(struct room *room);                                    /* Of its description. */

void room_forget(struct room *room); /* With its seats. Their rows stay. */

/* removal.c. Both forget the room, and delete its rows. */
bool job_remove_room(struct job *job, struct room *room);
bool job_remove_partial_room(struct job *job, struct room *room);

/* storage.c */
void rooms_start_measuring(struct rooms *rooms);
uint64_t room_stored_bytes(const struct room *room); /* As last measured. */
void room_measure(struct room *room);                /* Brings that up to date soon. */
/* For what a teacher adds, and for a new seat. What students have beyond their equal part does not count. */
bool room_has_storage(const struct room *room, struct failure *failure);
/* The same after measuring; or for `payer`, if not NULL, whether that seat may add so many bytes. */
bool job_check_storage(struct job *job, struct room *room, struct seat *payer, size_t bytes);
