/* The server's configuration (docs/configuration.md). It does not change once the server runs. */
#pragma once
#include "core/machines/config.h"
#include "core/media/diskdefs.h"
#include "server/base/json.h"
#include "server/base/log.h"
#include "server/base/network.h"
#include "server/config/exhibit_config.h"
#include "server/config/serial_config.h"

enum { SEAT_NAME_MAX = 200 };

struct declared_port {
    unsigned line;
    enum port_protocol protocol;
    size_t number;
};

struct declared_seat {
    const char *id, *name;
    struct machine_config config;
    const cJSON *settings; /* Those that the file names. */
    struct declared_port ports[MACHINE_MAX_LINES * 2 + 1];
    size_t port_count;
};

struct server_config {
    const char *listen, *data;
    struct sockaddr_storage address; /* Of `listen`. */
    const char *node, *base_path;    /* May be empty. */
    const cJSON *origins;            /* Strings, or NULL. */
    struct network *trusted_proxies;
    size_t trusted_proxy_count;
    const char *library; /* Its folder, or NULL. */
    struct diskdefs diskdefs;
    bool print_link;
    enum log_level log_level;
    size_t workers, hibernate_after_seconds;
    struct serial_config serial;
    struct {
        size_t seats, connections, connections_per_address, viewers_per_seat, printout_bytes;
        size_t seats_per_room, room_cpu_percent, seat_cpu_percent;
        uint64_t store_bytes, room_bytes;
    } limits;
    struct declared_seat *seats;
    size_t seat_count;
    struct exhibit_config exhibits;

    cJSON *json; /* Holds the texts. */
};

/* With no `path`, the defaults. Free it after a failure too. */
bool server_config_load(struct server_config *config, const char *path, struct failure *failure);
void server_config_free(struct server_config *config);
