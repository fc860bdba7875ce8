/* SQLite with bound values and one sticky failure: after the first error nothing more is run, so a
 * transaction is written straight down and checked once. One thread at a time. */
#pragma once
#include <sqlite3.h>

#include "core/base/buffer.h"
#include "core/base/failure.h"

struct database {
    sqlite3 *sqlite;
    struct buffer statements; /* Prepared once, and found by the address of their text. */
    bool failed;
    struct failure failure;
};

struct sql_value {
    enum { SQL_END, SQL_NULL, SQL_NUMBER, SQL_TEXT, SQL_BYTES } kind;
    int64_t number;
    struct bytes bytes;
};

struct sql_value sql_number(int64_t number);
struct sql_value sql_text(const char *text);
struct sql_value sql_id(const char *id); /* The empty id is NULL. */
struct sql_value sql_bytes(struct bytes bytes);

/* The values for a statement's question marks; NULL if it has none. */
#define SQL(...) ((const struct sql_value[]){__VA_ARGS__, {.kind = SQL_END}})

/* Creates or migrates the file. `size_limit` is in bytes; 0 sets none. */
bool database_open(struct database *database, const char *path, uint64_t size_limit, struct failure *failure);
bool database_open_to_read(struct database *database, const char *path, struct failure *failure);
uint64_t database_size(struct database *database); /* In bytes, with the free pages. */
void database_close(struct database *database);

void database_begin(struct database *database);
bool database_is_writing(const struct database *database); /* In this transaction. */
/* Commits if `keep` is set and nothing has failed; else rolls back. Only its own failure is reported. */
bool database_end(struct database *database, bool keep, struct failure *failure);

/* Within a transaction: takes the disk space for a file of that size, or fails. A commit only fills the log,
 * which could never be emptied again if the file had no room for what is in it. */
void database_allocate(struct database *database, uint64_t size);
void database_lack_space(struct database *database); /* Fails the transaction as a full disk would. */

/* Between transactions. Pages that become free are overwritten, by way of the log, unless it is spared. */
void database_spare_log(struct database *database, bool spares);
void database_empty_log(struct database *database); /* Gives its disk space back, unless it has a reader. */
/* Makes all commits survive a power cut. False if some are still only in the log: then ask again later. */
bool database_sync(struct database *database);

/* `sql` must be a literal. */
bool database_run(struct database *database, const char *sql, const struct sql_value *values);
/* The first column of the first row, or 0. */
int64_t database_number(struct database *database, const char *sql, const struct sql_value *values);
/* Whether the statement has changed a row. */
bool database_changes(struct database *database, const char *sql, const struct sql_value *values);
/*     for (sqlite3_stmt *row = database_query(...); database_next(database, row);) { ... } */
sqlite3_stmt *database_query(struct database *database, const char *sql, const struct sql_value *values);
bool database_next(struct database *database, sqlite3_stmt *row);
const char *row_text(sqlite3_stmt *row, int column); /* NULL reads as "". */
struct bytes row_bytes(sqlite3_stmt *row, int column);
void row_append(sqlite3_stmt *row, int column, struct buffer *buffer);

/* Sends a job to the store for one statement, as job_in_store_at_once does. The values are copied. */
struct job;
struct store;
bool job_run_sql(struct job *job, struct store *store, const char *sql, const struct sql_value *values);
