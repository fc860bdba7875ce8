/* A seat as the loop knows it. Its machine is with a runner on a worker while it is awake, and only in the
 * store while it sleeps. Everything here belongs to the loop. */
#pragma once
#include "server/base/codes.h"
#include "server/base/keys.h"
#include "server/config/server_config.h"
#include "server/seats/call.h"
#include "server/seats/line.h"
#include "server/seats/overload.h"
#include "server/seats/transient.h"
#include "server/store/snapshots.h"
#include "server/store/store.h"

/* What the seats of one room, or of one exhibit, share. */
struct seat_group {
    struct account *account;
    struct circle circle;
    unsigned references;
};

struct seat_group *seat_group_create(const struct server_config *config);
struct seat_group *seat_group_retain(struct seat_group *group);
void seat_group_release(struct seat_group *group); /* Accepts NULL. */

struct seat {
    struct seats *seats;
    char id[ID_SIZE];
    char room_id[ID_SIZE];    /* Empty if it is in none. */
    struct seat_group *group; /* An observer may set it when the seat is added. */
    char *name;
    int64_t created;
    struct machine_config config; /* Type and settings, without ROMs. */
    bool is_removed;
    bool is_held; /* What clients send to its lines has to wait. */
    struct transient transient;

    /* As last reported. After a call, and while somebody watches, they are current. */
    struct seat_status status;
    struct paper_roll printout;

    struct snapshot_title undo; /* The newest automatic snapshot since the server's start, if it has an id. */
    uint32_t shelf_revision;
    struct failure *store_error; /* Why its last checkpoint could not be written, or NULL. */

    uint64_t stored_bytes; /* As its room has last measured it; */
    bool is_measured;      /* and nothing was stored since. */
    unsigned excesses;     /* Of its accounts, as in account_excesses. At most a second old. */
    size_t streams;        /* Those that are open or opening. */

    struct line lines[MACHINE_MAX_LINES];
    struct list watchers;
    struct link in_all, in_awake;

    /* Private to server/seats. */
    unsigned references;
    struct table_entry entry;

    struct account *account, *links_account; /* Opened when they are first needed. */
    struct link in_spending;

    struct runner *runner; /* NULL while it sleeps. */
    bool is_waking, is_changing;
    struct list waiting_calls, waiting_changes;
    size_t calls_open;
    uint64_t used_at, looked_at; /* By uv_hrtime. */

    struct seat_audience {
        size_t frame_watchers, screen_watchers;
        struct blob *screen;    /* The last that the runner has reported, while it is told to. */
        struct buffer catch_up; /* Good until the next frame. */
        bool awaits_catch_up;
        bool is_telling, has_news;
    } audience;

    struct seat_saving {
        struct checkpoint *stored, *next;
        struct list waiters; /* For `next`. */
        bool is_writing;
        struct link in_failed;
        bool runner_cannot_save; /* As it was last told. */
    } saving;
};

/* How the parts above learn of changes. Each of the four is optional. */
struct seat_observer {
    void (*added)(struct seat_observer *observer, struct seat *seat);
    void (*relabelled)(struct seat_observer *observer,
                       struct seat *seat); /* Its name, machine, excesses or a plug. */
    void (*line_ends)(struct seat_observer *observer, struct line *line); /* With its seat or its machine. */
    void (*removed)(struct seat_observer *observer, struct seat *seat);
    struct link link;
};

struct seats {
    /* Set before seats_start. */
    const struct server_config *config;
    const struct stock *stock;
    struct loop *loop;
    struct store *store;
    struct keys *keys;
    struct workers *workers;

    struct list observers;
    struct list all;      /* In the order of their creation. */
    struct list awake;    /* The one that was looked at longest ago comes first. */
    struct list spending; /* Those that are awake or were asked for lately; only they can have excesses. */
    struct overload overload;
    size_t transient_count;

    /* Private to server/seats. */
    struct table by_id;
    struct list failed; /* Those whose checkpoint must be tried again. */
    size_t ordered;     /* Being created. */
    size_t watchers;
    uint64_t frames, frame_bytes, bytes_to_guests, bytes_from_guests, bytes_lost;
    bool store_is_gone, has_freed_much;
    uv_timer_t sweep, audit;
};

void seats_start(struct seats *seats, struct metrics *metrics);
void seats_load(struct seats *seats,
                struct database *database); /* Lists the stored seats, which all sleep. */
/* Saves every seat and puts it to sleep, turning the loop until that is done. False if one was not saved. */
bool seats_stop(struct seats *seats);
void seats_free(struct seats *seats);

struct seat *seats_find(const struct seats *seats, const char *id); /* Or NULL. */
/* For seats that are stored. Transient ones make way for them. */
bool seats_have_places(const struct seats *seats, size_t count, struct failure *failure);

/* Whoever keeps a seat across turns of the loop holds a reference. It may be removed meanwhile. */
struct seat *seat_retain(struct seat *seat);
void seat_release(struct seat *seat);                                 /* Accepts NULL. */
bool seat_is_there(const struct seat *seat, struct failure *failure); /* Fails once it is removed. */
bool seat_is_awake(const struct seat *seat);
size_t seat_printout_limit(const struct seat *seat);
void seat_note_use(struct seat *seat); /* Puts off its hibernation. */
void seat_set_held(struct seat *seat, bool is_held);

static inline bool seat_is_transient(const struct seat *seat) {
    return seat->transient.rights != 0;
}

/* Whom its machine and the requests of its own keys are charged to; and those of its shared links. */
struct account *seat_account(struct seat *seat);
struct account *seat_links_account(struct seat *seat);

struct seat_order {
    const char *id;             /* NULL for a random one. */
    const char *name, *room_id; /* May be NULL. */
    const struct machine_config *config;
    const struct checkpoint *template; /* If not NULL, the seat starts from this in place of `config`. */
    bool stays_asleep;
    /* Optional: more rows for the same transaction, on the store's thread. */
    bool (*store_more)(void *data, const char *seat, struct database *database, struct failure *failure);
    void *data;

    /* Once the job is back: the seat is stored, and the token opens it. */
    struct seat *seat;
    char token[TOKEN_SIZE];
};

bool job_create_seat(struct job *job, struct seats *seats,
                     struct seat_order *order); /* Ask seats_have_places first. */
bool job_rename_seat(struct job *job, struct seat *seat, const char *name);
bool job_remove_seat(struct job *job, struct seat *seat);
/* For a seat whose row has gone: ends its streams, ports and keys. */
void seat_forget(struct seat *seat);

/* On a worker. Only a change of a jumper or module switches the machine off and on. */
bool seat_apply_settings(struct runner *runner, const cJSON *settings, struct way_back *way_back,
                         struct failure *failure);
