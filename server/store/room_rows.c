#include "server/store/room_rows.h"

#include "server/store/database.h"

#define ROOM_COLUMNS                                                                                         \
    "id, name, code, message, template, checks, last_run, size, created, joinable, frozen, is_partial, "     \
    "message_sent"

void room_rows_read(struct database *database, void (*take)(void *context, const struct room_row *row),
                    void *context) {
    for (sqlite3_stmt *row =
             database_query(database, "SELECT " ROOM_COLUMNS " FROM rooms ORDER BY rowid", NULL);
         database_next(database, row);) {
        take(context,
             &(struct room_row){row_text(row, 0), row_text(row, 1), row_text(row, 2), row_text(row, 3),
                                row_text(row, 4), row_text(row, 5), row_text(row, 6),
                                sqlite3_column_int(row, 7), sqlite3_column_int64(row, 8),
                                sqlite3_column_int(row, 9), sqlite3_column_int(row, 10),
                                sqlite3_column_int(row, 11), sqlite3_column_int64(row, 12)});
    }
}

bool room_row_insert(struct database *database, const struct room_row *row) {
    return database_run(
        database, "INSERT INTO rooms (" ROOM_COLUMNS ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        SQL(sql_text(row->id), sql_text(row->name), sql_text(row->code), sql_text(row->message),
            sql_text(row->template), sql_text(row->checks), sql_id(row->last_run), sql_number(row->size),
            sql_number(row->created), sql_number(row->is_joinable), sql_number(row->is_frozen),
            sql_number(row->is_partial), sql_number(row->message_sent)));
}

static struct sql_value text_or_null(const char *text) {
    return text ? sql_text(text) : sql_id("");
}

static struct sql_value flag_or_null(const bool *flag) {
    return flag ? sql_number(*flag) : sql_id("");
}

bool job_change_room_row(struct job *job, struct store *store, const char *id,
                         const struct room_change *change) {
    return job_run_sql(
        job, store,
        "UPDATE rooms SET name = coalesce(?, name), code = coalesce(?, code), message = coalesce(?, message),"
        " checks = coalesce(?, checks), size = coalesce(?, size), joinable = coalesce(?, joinable),"
        " frozen = coalesce(?, frozen), is_partial = coalesce(?, is_partial),"
        " message_sent = coalesce(?, message_sent) WHERE id = ?",
        SQL(text_or_null(change->name), text_or_null(change->code), text_or_null(change->message),
            text_or_null(change->checks), change->size ? sql_number(*change->size) : sql_id(""),
            flag_or_null(change->is_joinable), flag_or_null(change->is_frozen),
            flag_or_null(change->is_partial), change->message ? sql_number(change->message_sent) : sql_id(""),
            sql_text(id)));
}

static bool read_id(struct database *database, const char *sql, const struct sql_value *values,
                    char id[ID_SIZE]) {
    sqlite3_stmt *row = database_query(database, sql, values);
    bool is_there = database_next(database, row);
    id_copy(id, is_there ? row_text(row, 0) : NULL);
    return is_there;
}

bool room_row_exchange_template(struct database *database, const char *id, const char *template,
                                char old[ID_SIZE]) {
    return read_id(database, "SELECT template FROM rooms WHERE id = ?", SQL(sql_text(id)), old) &&
           database_run(database, "UPDATE rooms SET template = ? WHERE id = ?",
                        SQL(sql_text(template), sql_text(id)));
}

/* No real code begins with a hyphen. */
bool room_rows_begin_removal(struct database *database, const char *id) {
    const struct sql_value *values = SQL(sql_text(id));
    database_run(database, "UPDATE students SET code = '-' || seat WHERE room = ?", values);
    database_run(database, "DELETE FROM serial_codes WHERE seat IN (SELECT id FROM seats WHERE room = ?)",
                 values);
    return database_run(database, "UPDATE rooms SET is_partial = 1, code = '-' || id WHERE id = ?", values);
}

bool room_row_is_being_removed(struct database *database, const char *id) {
    return database_number(database, "SELECT code = '-' || id FROM rooms WHERE id = ?", SQL(sql_text(id))) !=
           0;
}

bool room_rows_delete_one_seat(struct database *database, const char *id) {
    return database_changes(database,
                            "DELETE FROM seats WHERE id = (SELECT id FROM seats WHERE room = ?1"
                            " AND id IS NOT (SELECT template FROM rooms WHERE id = ?1) LIMIT 1)",
                            SQL(sql_text(id)));
}

bool room_rows_delete(struct database *database, const char *id) {
    database_run(database, "DELETE FROM seats WHERE room = ?", SQL(sql_text(id)));
    database_run(database, "DELETE FROM grants WHERE room = ?", SQL(sql_text(id)));
    return database_run(database, "DELETE FROM rooms WHERE id = ?", SQL(sql_text(id)));
}

bool room_rows_delete_one_partial(struct database *database, char id[ID_SIZE]) {
    return read_id(database, "SELECT id FROM rooms WHERE is_partial", NULL, id) &&
           room_rows_delete(database, id);
}

void student_rows_read(struct database *database, void (*take)(void *context, const struct student_row *row),
                       void *context) {
    for (sqlite3_stmt *row = database_query(
             database, "SELECT seat, room, code, identifier, joined FROM students ORDER BY rowid", NULL);
         database_next(database, row);) {
        take(context, &(struct student_row){row_text(row, 0), row_text(row, 1), row_text(row, 2),
                                            row_text(row, 3), sqlite3_column_int(row, 4)});
    }
}

bool student_row_insert(struct database *database, const struct student_row *row) {
    return database_run(database,
                        "INSERT INTO students (seat, room, code, identifier, joined) VALUES (?, ?, ?, ?, ?)",
                        SQL(sql_text(row->seat), sql_text(row->room), sql_text(row->code),
                            sql_text(row->identifier), sql_number(row->has_joined)));
}

bool student_row_set_identifier(struct database *database, const char *seat, const char *identifier) {
    return database_run(database, "UPDATE students SET identifier = ? WHERE seat = ?",
                        SQL(sql_text(identifier), sql_text(seat)));
}

bool student_row_set_code(struct database *database, const char *seat, const char *code) {
    return database_run(database, "UPDATE students SET code = ? WHERE seat = ?",
                        SQL(sql_text(code), sql_text(seat)));
}

bool student_row_note_joining(struct database *database, const char *seat, const char *code) {
    return database_changes(database, "UPDATE students SET joined = 1 WHERE seat = ? AND code = ?",
                            SQL(sql_text(seat), sql_text(code)));
}
