/* The one file that sees the whole server. It hands each part what that needs, and starts and stops them in
 * the order in which they need each other. */
#include "server/server.h"

#include <malloc.h>
#include <signal.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/machines/stock.h"
#include "server/api/api.h"
#include "server/base/log.h"
#include "server/base/process_metrics.h"
#include "server/declared_seats.h"
#include "server/host/admin_key.h"
#include "server/library/library.h"
#include "server/store/key_rows.h"

#define GOODBYE_TIME (500 * MILLISECOND)

enum { LARGE_BLOCK = 1024 * 1024 };

struct server {
    const struct server_config *config;
    struct private_user *user; /* Or NULL. */
    struct stock *stock;
    struct loop loop;
    uv_signal_t signals[3];
    struct metrics metrics;
    struct socket_budget sockets;
    struct keys keys;
    char link_key[TOKEN_SIZE]; /* For the operator's link. */
    struct guesses guesses;
    struct plug_rows stored_plugs;

    struct http http;
    struct websockets websockets;
    struct store *store;
    struct library library;
    struct workers *workers;
    struct seats seats;
    struct plugs plugs;
    struct rooms rooms;
    struct exhibits exhibits;
    struct visitors visitors;
    struct api api;
};

static void on_signal(uv_signal_t *signal, int number) {
    (void)number;
    ((struct server *)signal->data)->loop.is_stopping = true;
}

static bool is_ignored(int number) {
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

static void catch_signals(struct server *server) {
    static const int numbers[] = {SIGTERM, SIGINT, SIGHUP};
    signal(SIGPIPE, SIG_IGN);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        uv_signal_init(&server->loop.uv, &server->signals[i]);
        server->signals[i].data = server;
        if (numbers[i] != SIGHUP || !is_ignored(SIGHUP)) { /* libuv would undo what nohup has set. */
            uv_signal_start(&server->signals[i], on_signal, numbers[i]);
        }
    }
}

static void wire(struct server *server) {
    const struct server_config *config = server->config;
    struct loop *loop = &server->loop;
    server->http = (struct http){
        .config = config, .loop = loop, .sockets = &server->sockets, .handler = &server->api.handler};
    server->websockets = (struct websockets){.loop = loop, .sockets = &server->sockets};
    server->library = (struct library){.config = config, .loop = loop, .store = server->store};
    server->seats = (struct seats){.config = config,
                                   .stock = server->stock,
                                   .loop = loop,
                                   .store = server->store,
                                   .keys = &server->keys,
                                   .workers = server->workers};
    server->plugs = (struct plugs){.config = &config->serial,
                                   .loop = loop,
                                   .store = server->store,
                                   .seats = &server->seats,
                                   .sockets = &server->sockets,
                                   .codes.guesses = &server->guesses};
    server->rooms = (struct rooms){.config = config,
                                   .stock = server->stock,
                                   .loop = loop,
                                   .store = server->store,
                                   .keys = &server->keys,
                                   .seats = &server->seats,
                                   .codes.guesses = &server->guesses};
    server->exhibits = (struct exhibits){.config = config, .stock = server->stock, .store = server->store};
    server->visitors = (struct visitors){
        .config = config, .seats = &server->seats, .keys = &server->keys, .sockets = &server->sockets};
    server->api = (struct api){.config = config,
                               .stock = server->stock,
                               .loop = loop,
                               .metrics = &server->metrics,
                               .store = server->store,
                               .keys = &server->keys,
                               .library = &server->library,
                               .http = &server->http,
                               .websockets = &server->websockets,
                               .seats = &server->seats,
                               .plugs = &server->plugs,
                               .exhibits = &server->exhibits,
                               .visitors = &server->visitors,
                               .rooms = &server->rooms};
}

static bool admit_operator(struct server *server, struct failure *failure) {
    struct buffer key = {0};
    bool has_key = admin_key_read_or_make(server->config->data, &key, failure);
    if (has_key) {
        admin_key_derive(buffer_bytes(&key), server->link_key);
        keys_admit_operator(&server->keys, buffer_text(&key));
        keys_admit_operator(&server->keys, server->link_key);
    }
    buffer_free(&key);
    return has_key;
}

/* All that the loop keeps in memory is read here, before the store's thread starts. */
static bool read_store(void *data, struct database *database, struct failure *failure) {
    (void)failure;
    struct server *server = data;
    rooms_load(&server->rooms, database);
    seats_load(&server->seats, database);
    rooms_load_students(&server->rooms, database);
    exhibits_load(&server->exhibits, database);
    library_load(&server->library, database);
    key_rows_read(database, &server->keys);
    plug_rows_read(database, &server->stored_plugs);
    return true;
}

static void announce(const struct server *server) {
    char address[ADDRESS_TEXT_SIZE];
    address_format(&server->http.address, address);
    printf("lab80: listening on http://%s/\n", address);
    if (server->config->print_link) {
        struct buffer url = {0};
        address_append_url(&server->http.address, server->config->base_path, &url);
        printf("lab80: sign in at %s#key=%s\n", buffer_text(&url), server->link_key);
        buffer_free(&url);
    } else {
        puts("lab80: 'lab80 link' prints the operator's link");
    }
    declared_seats_announce(&server->seats, &server->plugs);
    fflush(stdout);
    log_line(LOG_LEVEL_INFO, "version " LAB80_VERSION " has started: rooms=%zu seats=%zu workers=%zu",
             server->rooms.all.count, server->seats.all.count, workers_load(server->workers).count);
}

static double read_longest_turn(const void *loop) {
    return loop_longest_turn(loop);
}

static void add_disk_formats(const struct diskdefs *diskdefs) {
    disk_formats_add(diskdefs->formats);
    const char *text = (const char *)diskdefs->passed_over.data;
    for (size_t start = 0, length; start < diskdefs->passed_over.size; start += length + 1) {
        length = strcspn(text + start, "\n");
        log_line(LOG_LEVEL_WARNING, "diskdefs: passed over %.*s", (int)length, text + start);
    }
}

static bool start(struct server *server, struct checkpoint **exhibits, struct failure *failure) {
    struct metrics *metrics = &server->metrics;
    loop_open(&server->loop);
    catch_signals(server);
    log_start(server->config->log_level, metrics);
    socket_budget_init(&server->sockets, server->config->limits.connections);
    metrics_add_count(metrics, "sockets", &server->sockets.open, "Connections and serial ports.");
    metrics_add(metrics,
                (struct metric){
                    .name = "longest_turn_seconds",
                    .kind = METRIC_GAUGE,
                    .help = "The most CPU time that one turn of the event loop took in the last ten seconds.",
                    .read = read_longest_turn,
                    .context = &server->loop});
    process_add_metrics(metrics);
    server->stock = stock_create();
    add_disk_formats(&server->config->diskdefs);
    server->workers = workers_create(uv_hrtime, time_on_processor);
    wire(server);
    seats_start(&server->seats, metrics);
    rooms_start(&server->rooms, metrics);
    visitors_start(&server->visitors, metrics);
    api_start(&server->api);
    plugs_start(&server->plugs, &server->keys, metrics);
    if (server->user) {
        store_start(server->store, &server->loop, metrics);
        workers_start(server->workers, server->config->workers, metrics);
        return server->user->begin(server->user, &server->api, failure);
    }
    bool good = http_listen(&server->http, metrics, failure) && admit_operator(server, failure) &&
                exhibits_declare(&server->exhibits, exhibits, failure) &&
                store_run_now(server->store, read_store, server, failure) &&
                websockets_start(&server->websockets, metrics, failure);
    if (good) {
        store_start(server->store, &server->loop, metrics);
        workers_start(server->workers, server->config->workers, metrics);
        good = declared_seats_open(&server->seats, &server->plugs, failure) &&
               plugs_open(&server->plugs, &server->stored_plugs, failure);
    }
    plug_rows_free(&server->stored_plugs);
    if (good) {
        library_scan(&server->library);
        http_start(&server->http);
        announce(server);
    }
    return good;
}

/* Lets the last answers and close frames go out. */
static void say_goodbye(struct server *server) {
    uint64_t end = uv_hrtime() + GOODBYE_TIME;
    do {
        uv_sleep(1);
        uv_run(&server->loop.uv, UV_RUN_NOWAIT);
    } while (server->websockets.open.count > 0 && uv_hrtime() < end);
    loop_finish_jobs(&server->loop);
}

static bool stop(struct server *server, struct failure *failure) {
    server->loop.is_stopping = true;
    rooms_stop(&server->rooms);
    api_stop(&server->api);
    visitors_stop(&server->visitors);
    plugs_end_calls(&server->plugs);
    loop_finish_jobs(&server->loop);
    plugs_close_connections(&server->plugs);
    bool all_are_saved = seats_stop(&server->seats);
    plugs_stop(&server->plugs);
    say_goodbye(server);
    if (!server->user) {
        http_close(&server->http);
    }
    workers_destroy(server->workers);
    if (!store_is_in_place(server->store, failure)) {
        all_are_saved = failure_prefix(failure, "%s", server->config->data);
    } else if (!all_are_saved) {
        failure_set(failure, FAILURE_HOST, "some seats could not be saved, and keep their last checkpoint");
    }
    store_close(server->store);
    for (size_t i = 0; i < COUNT_OF(server->signals); i++) {
        uv_close((uv_handle_t *)&server->signals[i], NULL);
    }
    loop_close(&server->loop);
    websockets_stop(&server->websockets);
    loop_free(&server->loop);
    api_free(&server->api);
    rooms_free(&server->rooms);
    exhibits_free(&server->exhibits);
    seats_free(&server->seats);
    library_free(&server->library);
    keys_free(&server->keys);
    metrics_free(&server->metrics);
    stock_destroy(server->stock);
    if (server->http.is_serving && all_are_saved) {
        log_line(LOG_LEVEL_INFO, "stopped, with every seat saved");
    }
    log_stop();
    return all_are_saved;
}

static bool run(const struct server_config *config, struct checkpoint **exhibits, struct private_user *user,
                struct failure *failure) {
    if (sodium_init() < 0) {
        return failure_set(failure, FAILURE_HOST, "the host has no source of random numbers");
    }
    /* By itself the C library raises this, and each thread then keeps the largest blocks that it ever had. */
    mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
    struct server *server = allocate(sizeof *server);
    server->config = config;
    server->user = user;
    server->store = store_open(config->data, config->limits.store_bytes, failure);
    bool good = server->store != NULL;
    if (good) {
        good = start(server, exhibits, failure);
        while (good && !server->loop.is_stopping) {
            loop_turn(&server->loop);
        }
        if (good && user) {
            user->end(user);
        }
        struct failure second; /* A start that has failed says more. */
        good = stop(server, good ? failure : &second) && good;
    }
    free(server);
    return good;
}

bool server_run(const struct server_config *config, struct checkpoint **exhibits, struct failure *failure) {
    return run(config, exhibits, NULL, failure);
}

bool server_run_privately(const struct server_config *config, struct private_user *user,
                          struct failure *failure) {
    return run(config, NULL, user, failure);
}
