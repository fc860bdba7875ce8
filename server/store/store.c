#include "server/store/store.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/base/log.h"
#include "server/host/files.h"
#include "server/store/database.h"
#include "server/store/reserve.h"
#include <stdatomic.h>

#define SYNC_DELAY (2 * SECOND)

enum { KEPT_FOR_NEXT_START = RESERVE_SIZE / 4 };

struct store {
    struct database database;
    struct loop *loop;
    struct queue queue, checkpoints; /* They pass on a few at a time to the inbox. */
    struct inbox inbox;
    uv_thread_t thread;
    int lock;
    char *path;       /* Of the database... */
    struct stat file; /* ...and what it led to at the start. */
    size_t jobs_waiting;
    uint64_t jobs_done, jobs_failed;
    atomic_uint_least64_t bytes; /* Measured by its thread. */
    atomic_bool is_last_chance;

    /* Its thread's. */
    struct reserve reserve;
    bool lacked_space; /* For the last job. */
};

struct transaction {
    struct queue *queue;
    struct queue_turn turn;
    struct task task;
    struct store *store;
    struct job *job;
    store_work *work;
    void *data;
    void (*free_data)(void *data); /* Or NULL. */
    bool is_wanted, succeeded;
    uint64_t time_spent;
};

/* The kernel drops the lock with the process, however that ends. */
static bool lock_folder(struct store *store, const char *folder, struct failure *failure) {
    store->lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (store->lock < 0) {
        return failure_refuse(failure, FAILURE_HOST, "data_folder_cannot_be_opened",
                              "cannot open the data folder %s: %s", folder, strerror(errno));
    }
    if (flock(store->lock, LOCK_EX | LOCK_NB) == 0) {
        return true;
    }
    if (errno == EWOULDBLOCK) {
        failure_refuse(failure, FAILURE_CONFLICT, "data_folder_in_use",
                       "the data folder %s is in use by another lab80 server", folder);
    } else {
        failure_refuse(failure, FAILURE_HOST, "data_folder_cannot_be_locked",
                       "cannot lock the data folder %s: %s", folder, strerror(errno));
    }
    close(store->lock);
    return false;
}

static void close_folder(struct store *store) {
    reserve_take(&store->reserve);
    reserve_close(&store->reserve);
    close(store->lock);
}

static bool open_folder(struct store *store, const char *folder, uint64_t size_limit,
                        struct failure *failure) {
    bool is_new = access(folder, F_OK) != 0;
    if (!folder_create(folder, failure) || !lock_folder(store, folder, failure)) {
        return false;
    }
    if (is_new) {
        fchmod(store->lock, S_IRWXU); /* It holds users' work. */
    }
    struct buffer path = {0};
    buffer_printf(&path, "%s/" STORE_FILE, folder);
    reserve_open(&store->reserve, store->lock);
    reserve_release(&store->reserve);
    mode_t mask = umask(0077); /* The folder may be the operator's, and open to all. */
    bool opened = database_open(&store->database, buffer_text(&path), size_limit, failure);
    umask(mask);
    if (opened) {
        store->path = duplicate_text(buffer_text(&path));
        stat(store->path, &store->file);
        database_empty_log(&store->database);
        reserve_take(&store->reserve);
    } else {
        close_folder(store);
    }
    buffer_free(&path);
    return opened;
}

struct store *store_open(const char *folder, uint64_t size_limit, struct failure *failure) {
    struct store *store = allocate(sizeof *store);
    if (!open_folder(store, folder, size_limit, failure)) {
        free(store);
        return NULL;
    }
    return store;
}

bool store_run_now(struct store *store, store_work *work, void *data, struct failure *failure) {
    database_begin(&store->database);
    return database_end(&store->database, work(data, &store->database, failure), failure);
}

/* SQLite goes on writing to a file that has lost its name, and says nothing. */
bool store_is_in_place(const struct store *store, struct failure *failure) {
    struct stat file;
    bool is_gone = stat(store->path, &file) == 0
                       ? file.st_dev != store->file.st_dev || file.st_ino != store->file.st_ino
                       : errno == ENOENT || errno == ENOTDIR;
    return !is_gone || failure_refuse(failure, FAILURE_HOST, "data_folder_gone",
                                      "the server's data folder was deleted, moved or replaced");
}

/* Commits do not wait for the disk. All of the last moments are synced together instead. */
static void serve(void *argument) {
    struct store *store = argument;
    sqlite3 *sqlite = store->database.sqlite;
    int64_t synced_changes = sqlite3_total_changes64(sqlite);
    uint64_t sync_at = 0;
    while (inbox_serve(&store->inbox, sync_at ? SYNC_DELAY / 4 : UINT64_MAX)) {
        if (sync_at && uv_hrtime() >= sync_at) {
            synced_changes = sqlite3_total_changes64(sqlite);
            sync_at = database_sync(&store->database) ? 0 : uv_hrtime() + SYNC_DELAY;
        } else if (!sync_at && sqlite3_total_changes64(sqlite) != synced_changes) {
            sync_at = uv_hrtime() + SYNC_DELAY;
        }
    }
    database_sync(&store->database); /* Closing does not, while a backup reads. */
}

static double read_bytes(const void *store) {
    return (double)((const struct store *)store)->bytes;
}

void store_start(struct store *store, struct loop *loop, struct metrics *metrics) {
    store->loop = loop;
    store->bytes = database_size(&store->database);
    store->queue = (struct queue){.kind = QUEUE_STORE, .places = 2, .places_over_share = 1};
    store->checkpoints = (struct queue){.kind = QUEUE_CHECKPOINTS, .places = 2, .places_over_share = 1};
    inbox_init(&store->inbox);
    if (uv_thread_create(&store->thread, serve, store) != 0) {
        abort();
    }
    metrics_add(metrics, (struct metric){.name = "store_bytes",
                                         .kind = METRIC_GAUGE,
                                         .help = "The size of the store.",
                                         .read = read_bytes,
                                         .context = store});
    metrics_add_count(metrics, "store_jobs_waiting", &store->jobs_waiting,
                      "Transactions that wait for the store.");
    metrics_add_total(metrics, "store_jobs_total", &store->jobs_done, "Transactions.");
    metrics_add_total(metrics, "store_failures_total", &store->jobs_failed,
                      "Transactions that were rolled back.");
}

static void finish(struct task *task) {
    struct transaction *transaction = CONTAINER_OF(task, struct transaction, task);
    struct store *store = transaction->store;
    store->jobs_waiting--;
    store->jobs_done += transaction->is_wanted;
    store->jobs_failed += transaction->is_wanted && !transaction->succeeded;
    queue_leave(transaction->queue, &transaction->turn, transaction->time_spent, uv_hrtime());
    if (transaction->free_data) {
        transaction->free_data(transaction->data);
    }
    job_return(transaction->job, transaction->succeeded ? NULL : transaction->job->failure);
    free(transaction);
}

static void transact(struct transaction *transaction, uint64_t growth_limit) {
    struct store *store = transaction->store;
    struct database *database = &store->database;
    struct failure *failure = transaction->job->failure;
    database_begin(database);
    bool keep = transaction->work(transaction->data, database, failure) &&
                (!database_is_writing(database) || store_is_in_place(store, failure));
    uint64_t bytes = database_size(database);
    if (keep && bytes > store->bytes) {
        if (bytes - store->bytes > growth_limit) {
            database_lack_space(database);
        }
        database_allocate(database, bytes);
    }
    transaction->succeeded = database_end(database, keep, failure);
    store->lacked_space = !transaction->succeeded && failure->kind == FAILURE_NO_SPACE;
    if (transaction->succeeded) {
        store->bytes = bytes;
    }
}

/* The log borrows the reserve, so that the store can shrink and reuse its free pages. It cannot grow by it.
 */
static void transact_on_full_disk(struct transaction *transaction) {
    struct store *store = transaction->store;
    reserve_release(&store->reserve);
    database_empty_log(&store->database);
    uint64_t free_bytes = reserve_free_bytes(&store->reserve);
    uint64_t kept = store->is_last_chance ? KEPT_FOR_NEXT_START : RESERVE_SIZE;
    database_spare_log(&store->database, true);
    transact(transaction, free_bytes - MIN(free_bytes, kept));
    database_spare_log(&store->database, false);
    database_empty_log(&store->database);
}

static void run(struct task *task) {
    struct transaction *transaction = CONTAINER_OF(task, struct transaction, task);
    struct store *store = transaction->store;
    uint64_t start = uv_hrtime();
    if (store->lacked_space || reserve_free_bytes(&store->reserve) < RESERVE_SIZE) {
        transact_on_full_disk(transaction);
    } else {
        transact(transaction, UINT64_MAX);
    }
    reserve_take(&store->reserve);
    transaction->time_spent = uv_hrtime() - start;
    loop_post(store->loop, task, finish);
}

static void begin_turn(struct queue_turn *turn) {
    struct transaction *transaction = CONTAINER_OF(turn, struct transaction, turn);
    transaction->is_wanted = job_is_wanted(transaction->job);
    if (transaction->is_wanted) {
        inbox_post(&transaction->store->inbox, &transaction->task, run);
    } else {
        loop_post(transaction->store->loop, &transaction->task, finish);
    }
}

/* With no queue, it goes to the store's thread at once. */
static bool submit(struct queue *queue, struct transaction model) {
    struct transaction *transaction = duplicate(&model, sizeof model);
    transaction->queue = queue;
    transaction->turn =
        (struct queue_turn){.account = queue ? model.job->account : NULL, .begin = begin_turn};
    model.store->jobs_waiting++;
    queue_join(queue, &transaction->turn, uv_hrtime());
    return job_leave(model.job);
}

bool job_in_store(struct job *job, struct store *store, store_work *work, void *data) {
    return submit(&store->queue,
                  (struct transaction){.store = store, .job = job, .work = work, .data = data});
}

bool job_in_store_as_checkpoint(struct job *job, struct store *store, store_work *work, void *data) {
    return submit(&store->checkpoints,
                  (struct transaction){.store = store, .job = job, .work = work, .data = data});
}

bool job_in_store_at_once(struct job *job, struct store *store, store_work *work, void *data) {
    return submit(NULL, (struct transaction){.store = store, .job = job, .work = work, .data = data});
}

struct statement {
    const char *sql;
    struct sql_value values[];
};

static bool run_statement(void *data, struct database *database, struct failure *failure) {
    (void)failure;
    const struct statement *statement = data;
    return database_run(database, statement->sql, statement->values);
}

static void free_statement(void *data) {
    struct statement *statement = data;
    for (struct sql_value *value = statement->values; value->kind != SQL_END; value++) {
        free((void *)value->bytes.data);
    }
    free(statement);
}

bool job_run_sql(struct job *job, struct store *store, const char *sql, const struct sql_value *values) {
    size_t count = 0;
    while (values[count].kind != SQL_END) {
        count++;
    }
    struct statement *statement = allocate(sizeof *statement + (count + 1) * sizeof *values);
    statement->sql = sql;
    for (size_t i = 0; i < count; i++) {
        struct bytes bytes = values[i].bytes;
        statement->values[i] = values[i];
        statement->values[i].bytes.data = bytes.size ? duplicate(bytes.data, bytes.size) : NULL;
    }
    return submit(NULL, (struct transaction){.store = store,
                                             .job = job,
                                             .work = run_statement,
                                             .data = statement,
                                             .free_data = free_statement});
}

static void end_errand(struct job *job, bool succeeded) {
    if (!succeeded && job->failure->kind != FAILURE_NOT_FOUND) {
        log_line(LOG_LEVEL_ERROR, "%s", job->failure->message);
    }
    free(CONTAINER_OF(job, struct errand, job));
}

struct job *store_errand(struct store *store) {
    return errand_begin(allocate(sizeof(struct errand)), store->loop, end_errand);
}

void store_give_last_chance(struct store *store) {
    store->is_last_chance = true;
}

void store_close(struct store *store) {
    if (store->loop) {
        inbox_close(&store->inbox);
        uv_thread_join(&store->thread);
        inbox_free(&store->inbox);
        queue_free(&store->queue);
        queue_free(&store->checkpoints);
    }
    database_close(&store->database);
    free(store->path);
    close_folder(store);
    free(store);
}
