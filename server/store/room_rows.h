/* Rooms and their students. */
#pragma once
#include "server/base/ids.h"
#include "server/store/store.h"

struct room_row {
    const char *id, *name, *code, *message, *template;
    const char *checks, *last_run; /* JSON; the second may be empty. */
    size_t size;
    int64_t created;
    bool is_joinable, is_frozen, is_partial;
    int64_t message_sent; /* Milliseconds since 1970. */
};

struct room_change { /* NULL leaves a field as it is. */
    const char *name, *code, *message, *checks;
    const size_t *size;
    const bool *is_joinable, *is_frozen, *is_partial;
    int64_t message_sent; /* With `message`. */
};

struct student_row {
    const char *seat, *room, *code, *identifier;
    bool has_joined;
};

/* In the order of their creation. A row is good until `take` returns. */
void room_rows_read(struct database *database, void (*take)(void *context, const struct room_row *row),
                    void *context);
bool room_row_insert(struct database *database, const struct room_row *row);
bool job_change_room_row(struct job *job, struct store *store, const char *id,
                         const struct room_change *change);
/* False if there is no such room. */
bool room_row_exchange_template(struct database *database, const char *id, const char *template,
                                char old[ID_SIZE]);
/* False if only the template is left. */
bool room_rows_delete_one_seat(struct database *database, const char *id);
/* Marks it as partial, and frees its codes for a room that is imported meanwhile. */
bool room_rows_begin_removal(struct database *database, const char *id);
bool room_row_is_being_removed(struct database *database, const char *id);
bool room_rows_delete(struct database *database, const char *id);               /* With its seats and keys. */
bool room_rows_delete_one_partial(struct database *database, char id[ID_SIZE]); /* False if there is none. */

void student_rows_read(struct database *database, void (*take)(void *context, const struct student_row *row),
                       void *context);
bool student_row_insert(struct database *database, const struct student_row *row);
bool student_row_set_identifier(struct database *database, const char *seat, const char *identifier);
bool student_row_set_code(struct database *database, const char *seat, const char *code);
bool student_row_note_joining(struct database *database, const char *seat,
                              const char *code); /* If it has that code. */
