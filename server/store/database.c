#include "server/store/database.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "server/store/migrations.h"

enum { APPLICATION_ID = 0x6C623830 /* "lb80" */, BUSY_TIMEOUT_MS = 5000 };

struct prepared {
    const char *sql;
    sqlite3_stmt *statement;
};

struct sql_value sql_number(int64_t number) {
    return (struct sql_value){.kind = SQL_NUMBER, .number = number};
}

struct sql_value sql_text(const char *text) {
    return (struct sql_value){.kind = SQL_TEXT, .bytes = bytes_of_text(text)};
}

struct sql_value sql_id(const char *id) {
    return *id ? sql_text(id) : (struct sql_value){.kind = SQL_NULL};
}

struct sql_value sql_bytes(struct bytes bytes) {
    return (struct sql_value){.kind = SQL_BYTES, .bytes = bytes};
}

static sqlite3_file *log_file(sqlite3 *sqlite) {
    sqlite3_file *log = NULL;
    sqlite3_file_control(sqlite, "main", SQLITE_FCNTL_JOURNAL_POINTER, (void *)&log);
    return log && log->pMethods ? log : NULL;
}

/* After a failed commit sqlite3_system_errno may know nothing, but the write-ahead log's file does. */
static int host_error(sqlite3 *sqlite) {
    int error = sqlite3_system_errno(sqlite);
    sqlite3_file *log = error == 0 ? log_file(sqlite) : NULL;
    if (log) {
        log->pMethods->xFileControl(log, SQLITE_FCNTL_LAST_ERRNO, &error);
    }
    return error;
}

static bool check(struct database *database, int result) {
    if (database->failed || result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE) {
        return !database->failed;
    }
    database->failed = true;
    int cause = result == SQLITE_IOERR || result == SQLITE_CANTOPEN ? host_error(database->sqlite) : 0;
    if (result == SQLITE_FULL || cause == ENOSPC || cause == EDQUOT || cause == EFBIG) {
        return failure_refuse(&database->failure, FAILURE_NO_SPACE, "store_full",
                              "the server's disk is full, or its store has reached limits.store_bytes");
    }
    /* A removal can be in the store before the loop has learnt of it. */
    if (sqlite3_extended_errcode(database->sqlite) == SQLITE_CONSTRAINT_FOREIGNKEY) {
        return failure_refuse(&database->failure, FAILURE_NOT_FOUND, "seat_or_room_removed",
                              "the seat or its room was removed");
    }
    failure_refuse(&database->failure, FAILURE_HOST, "store_failed", "the store failed: %s",
                   sqlite3_errmsg(database->sqlite));
    return cause && failure_append(&database->failure, "host_error", ": %s", strerror(cause));
}

static sqlite3_stmt *prepare(struct database *database, const char *sql) {
    const struct prepared *known = (const void *)database->statements.data;
    for (size_t i = 0; i < database->statements.size / sizeof *known; i++) {
        if (known[i].sql == sql) {
            sqlite3_reset(known[i].statement);
            return known[i].statement;
        }
    }
    struct prepared prepared = {.sql = sql};
    if (check(database, sqlite3_prepare_v2(database->sqlite, sql, -1, &prepared.statement, NULL))) {
        buffer_append(&database->statements, &prepared, sizeof prepared);
    }
    return prepared.statement;
}

static int bind_value(sqlite3_stmt *statement, int index, const struct sql_value *value) {
    const char *data = value->bytes.size ? (const char *)value->bytes.data : "";
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): SQLite's own constant. */
    sqlite3_destructor_type copy = SQLITE_TRANSIENT;
    switch (value->kind) {
    case SQL_NUMBER: return sqlite3_bind_int64(statement, index, value->number);
    case SQL_TEXT: return sqlite3_bind_text64(statement, index, data, value->bytes.size, copy, SQLITE_UTF8);
    case SQL_BYTES: return sqlite3_bind_blob64(statement, index, data, value->bytes.size, copy);
    default: return sqlite3_bind_null(statement, index);
    }
}

sqlite3_stmt *database_query(struct database *database, const char *sql, const struct sql_value *values) {
    sqlite3_stmt *statement = database->failed ? NULL : prepare(database, sql);
    for (int i = 0; statement && values && values[i].kind != SQL_END; i++) {
        check(database, bind_value(statement, i + 1, &values[i]));
    }
    return statement;
}

bool database_next(struct database *database, sqlite3_stmt *row) {
    if (database->failed) {
        return false;
    }
    int result = sqlite3_step(row);
    return check(database, result) && result == SQLITE_ROW;
}

bool database_run(struct database *database, const char *sql, const struct sql_value *values) {
    for (sqlite3_stmt *row = database_query(database, sql, values); database_next(database, row);) {
    }
    return !database->failed;
}

int64_t database_number(struct database *database, const char *sql, const struct sql_value *values) {
    sqlite3_stmt *row = database_query(database, sql, values);
    int64_t number = database_next(database, row) ? sqlite3_column_int64(row, 0) : 0;
    check(database, sqlite3_reset(row));
    return number;
}

bool database_changes(struct database *database, const char *sql, const struct sql_value *values) {
    return database_run(database, sql, values) && sqlite3_changes(database->sqlite) > 0;
}

const char *row_text(sqlite3_stmt *row, int column) {
    const char *text = (const char *)sqlite3_column_text(row, column);
    return text ? text : "";
}

struct bytes row_bytes(sqlite3_stmt *row, int column) {
    const uint8_t *data = sqlite3_column_blob(row, column);
    return (struct bytes){data, sqlite3_column_bytes(row, column)};
}

void row_append(sqlite3_stmt *row, int column, struct buffer *buffer) {
    struct bytes bytes = row_bytes(row, column);
    buffer_append(buffer, bytes.data, bytes.size);
}

static void end_queries(struct database *database) {
    const struct prepared *known = (const void *)database->statements.data;
    for (size_t i = 0; i < database->statements.size / sizeof *known; i++) {
        sqlite3_reset(known[i].statement);
        sqlite3_clear_bindings(known[i].statement); /* They are copies, and may be a whole tape. */
    }
}

void database_begin(struct database *database) {
    database_run(database, "BEGIN", NULL);
}

bool database_is_writing(const struct database *database) {
    return sqlite3_txn_state(database->sqlite, "main") == SQLITE_TXN_WRITE;
}

bool database_end(struct database *database, bool keep, struct failure *failure) {
    end_queries(database);
    if (keep && database_run(database, "COMMIT", NULL)) {
        return true;
    }
    if (database->failed) {
        *failure = database->failure;
    }
    database->failed = false;
    if (!sqlite3_get_autocommit(database->sqlite)) {
        sqlite3_exec(database->sqlite, "ROLLBACK", NULL, NULL, NULL);
    }
    return false;
}

static void run_script(struct database *database, const char *script) {
    if (!database->failed) {
        check(database, sqlite3_exec(database->sqlite, script, NULL, NULL, NULL));
    }
}

static void set_pragma(struct database *database, const char *name, int64_t value) {
    char script[80];
    snprintf(script, sizeof script, "PRAGMA %s = %lld", name, (long long)value);
    run_script(database, script);
}

static void open_file(struct database *database, const char *path, int flags) {
    struct buffer name = {0};
    /* With "./" before it, SQLite cannot take a name for a URI. */
    buffer_printf(&name, "%s%s", *path == '/' ? "" : "./", path);
    check(database,
          sqlite3_open_v2(buffer_text(&name), &database->sqlite, flags | SQLITE_OPEN_NOMUTEX, NULL));
    buffer_free(&name);
    sqlite3_busy_timeout(database->sqlite, BUSY_TIMEOUT_MS);
    /* A restored store may be damaged, or come from elsewhere. */
    run_script(database, "PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON");
}

/* SQLite opens a file that it cannot write for reading, and says nothing. */
static bool check_writable(struct database *database, struct failure *failure) {
    return database->failed || sqlite3_db_readonly(database->sqlite, "main") == 0 ||
           failure_refuse(failure, FAILURE_HOST, "store_not_writable", "this user may not write to it");
}

static bool migrate(struct database *database, struct failure *failure) {
    int64_t version = database_number(database, "PRAGMA user_version", NULL);
    if (database_number(database, "SELECT count(*) FROM sqlite_schema", NULL) > 0 &&
        (database_number(database, "PRAGMA application_id", NULL) != APPLICATION_ID || version < 0)) {
        return failure_refuse(failure, FAILURE_INVALID, "not_a_store", "this is not a store of lab80");
    }
    if (version > (int64_t)migration_count) {
        return failure_refuse(
            failure, FAILURE_CONFLICT, "store_too_new",
            "a newer lab80 wrote this store (its version is %lld; this one reads up to %zu)",
            (long long)version, migration_count);
    }
    /* A commit survives the process at once, and a power cut once the store's thread has synced it. */
    run_script(database, "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON;"
                         "PRAGMA journal_size_limit = 8388608; PRAGMA temp_store = MEMORY;"
                         "PRAGMA secure_delete = ON");
    /* A log that cannot be written shows only once the write lock is asked for. */
    run_script(database, "BEGIN IMMEDIATE");
    for (size_t next = (size_t)version; next < migration_count; next++) {
        run_script(database, migrations[next]);
        set_pragma(database, "user_version", (int64_t)next + 1);
        set_pragma(database, "application_id", APPLICATION_ID);
    }
    return database_end(database, true, failure);
}

bool database_open(struct database *database, const char *path, uint64_t size_limit,
                   struct failure *failure) {
    *database = (struct database){0};
    open_file(database, path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    if (!check_writable(database, failure) || !migrate(database, failure)) {
        database_close(database);
        return failure_prefix(failure, "%s", path);
    }
    int page_size = (int)database_number(database, "PRAGMA page_size", NULL);
    /* Without a chunk size, SQLite passes over the hint of database_allocate. */
    sqlite3_file_control(database->sqlite, "main", SQLITE_FCNTL_CHUNK_SIZE, &page_size);
    if (size_limit > 0 && page_size > 0) {
        set_pragma(database, "max_page_count", (int64_t)size_limit / page_size + 1);
    }
    return true;
}

bool database_open_to_read(struct database *database, const char *path, struct failure *failure) {
    *database = (struct database){0};
    if (access(path, R_OK) != 0) {
        return failure_refuse(failure, FAILURE_HOST, "store_cannot_be_opened", "%s: %s", path,
                              strerror(errno));
    }
    open_file(database, path, SQLITE_OPEN_READONLY);
    if (database_number(database, "PRAGMA application_id", NULL) == APPLICATION_ID) {
        return true;
    }
    if (database->failed) {
        *failure = database->failure;
    } else {
        failure_refuse(failure, FAILURE_INVALID, "not_a_store", "this is not a store of lab80");
    }
    failure_prefix(failure, "%s", path);
    database_close(database);
    return false;
}

uint64_t database_size(struct database *database) {
    return database_number(database, "PRAGMA page_count", NULL) *
           database_number(database, "PRAGMA page_size", NULL);
}

void database_allocate(struct database *database, uint64_t size) {
    sqlite3_int64 hint = (sqlite3_int64)size;
    if (!database->failed &&
        sqlite3_file_control(database->sqlite, "main", SQLITE_FCNTL_SIZE_HINT, &hint) != SQLITE_OK) {
        database_lack_space(database);
    }
}

void database_lack_space(struct database *database) {
    check(database, SQLITE_FULL);
}

void database_spare_log(struct database *database, bool spares) {
    sqlite3_exec(database->sqlite, spares ? "PRAGMA secure_delete = FAST" : "PRAGMA secure_delete = ON", NULL,
                 NULL, NULL);
}

void database_empty_log(struct database *database) {
    sqlite3_busy_timeout(database->sqlite, 0); /* A backup may read for minutes. */
    sqlite3_wal_checkpoint_v2(database->sqlite, "main", SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);
    sqlite3_busy_timeout(database->sqlite, BUSY_TIMEOUT_MS);
}

bool database_sync(struct database *database) {
    int logged = 0, moved = 0;
    int result =
        sqlite3_wal_checkpoint_v2(database->sqlite, "main", SQLITE_CHECKPOINT_PASSIVE, &logged, &moved);
    if (result == SQLITE_OK && moved == logged) {
        return true;
    }
    /* A checkpoint that can move nothing does not sync the log either. */
    sqlite3_file *log = log_file(database->sqlite);
    if (log) {
        log->pMethods->xSync(log, SQLITE_SYNC_NORMAL);
    }
    return false;
}

void database_close(struct database *database) {
    const struct prepared *known = (const void *)database->statements.data;
    for (size_t i = 0; i < database->statements.size / sizeof *known; i++) {
        sqlite3_finalize(known[i].statement);
    }
    buffer_free(&database->statements);
    sqlite3_close(database->sqlite);
    database->sqlite = NULL;
}
