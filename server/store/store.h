/* The data folder: its lock, and the database on a thread of its own.
 *
 * All SQL is in this folder. A function that takes a `database` is for work in a transaction. One that takes
 * a `job` sends it to the store for a transaction of its own. Accounts take turns, and the transactions of
 * one run in the order of their sending.
 */
#pragma once
#include "server/base/job.h"
#include "server/base/metrics.h"

#define STORE_FILE "lab80.db"

struct database;
struct store;

/* False rolls the transaction back; so does any error of the database, without a check. */
typedef bool store_work(void *data, struct database *database, struct failure *failure);

/* Makes the folder if need be. NULL on failure, as when another server has it. */
struct store *store_open(const char *folder, uint64_t size_limit, struct failure *failure);
/* A transaction on the caller's thread, to read what is kept in memory. Only before store_start. */
bool store_run_now(struct store *store, store_work *work, void *data, struct failure *failure);
void store_start(struct store *store, struct loop *loop, struct metrics *metrics);
void store_close(struct store *store); /* When all jobs have ended. */

bool job_in_store(struct job *job, struct store *store, store_work *work, void *data);
/* Checkpoints have a queue of their own, so that none waits behind reads. */
bool job_in_store_as_checkpoint(struct job *job, struct store *store, store_work *work, void *data);
/* For a brief change that follows one in memory, and so must keep its order with all others of its kind. */
bool job_in_store_at_once(struct job *job, struct store *store, store_work *work, void *data);
struct job *store_errand(struct store *store); /* For a change that nobody waits for. A failure is logged. */

/* On any thread. Fails once the next start would not find this store: jobs can then only read. */
bool store_is_in_place(const struct store *store, struct failure *failure);
/* The server is stopping: from now on, what is saved may use up most of the reserve. */
void store_give_last_chance(struct store *store);
