#include "server/store/library_rows.h"

#include "server/store/database.h"

void library_rows_read(struct database *database, void (*take)(void *context, const struct library_row *row),
                       void *context) {
    for (sqlite3_stmt *row = database_query(
             database, "SELECT name, description, kind, tape_format, files, length(content) FROM library",
             NULL);
         database_next(database, row);) {
        take(context,
             &(struct library_row){row_text(row, 0), row_text(row, 1), row_text(row, 2), row_text(row, 3),
                                   row_text(row, 4), (size_t)sqlite3_column_int64(row, 5)});
    }
}

bool library_row_put(const struct library_row *row, struct bytes content, bool may_replace,
                     struct database *database, struct failure *failure) {
    if (library_row_remove(row->name, database) && !may_replace) {
        return failure_refuse(failure, FAILURE_EXISTS, "library_item_exists", "the library already has %s",
                              row->name);
    }
    return database_run(database,
                        "INSERT INTO library (name, description, kind, tape_format, files, content)"
                        " VALUES (?, ?, ?, ?, ?, ?)",
                        SQL(sql_text(row->name), sql_text(row->description), sql_text(row->kind),
                            sql_text(row->tape_format), sql_text(row->files), sql_bytes(content)));
}

bool library_row_load(const char *name, struct buffer *content, struct database *database) {
    bool is_found = false;
    for (sqlite3_stmt *row =
             database_query(database, "SELECT content FROM library WHERE name = ?", SQL(sql_text(name)));
         database_next(database, row); is_found = true) {
        row_append(row, 0, content);
    }
    return is_found;
}

bool library_row_describe(const char *name, const char *description, struct database *database) {
    return database_changes(database, "UPDATE library SET description = ? WHERE name = ?",
                            SQL(sql_text(description), sql_text(name)));
}

bool library_row_remove(const char *name, struct database *database) {
    return database_changes(database, "DELETE FROM library WHERE name = ?", SQL(sql_text(name)));
}
