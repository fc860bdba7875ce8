/* The whole server. All of it belongs to the event loop, which never blocks; `config` and `stock` never
 * change, so other threads read them too. */
#pragma once
#include "server/access/guesses.h"
#include "server/config/server_config.h"
#include "server/http/connection.h"
#include "server/rooms/room.h"
#include "server/seats/seat.h"
#include "server/serial/serial.h"
#include "server/stream/websocket.h"
#include "server/workers/worker.h"

struct server {
    const struct server_config *config;
    struct stock *stock;
    uv_loop_t loop;
    struct mailbox mailbox;
    struct metrics metrics;
    struct socket_budget sockets;
    bool is_serving, is_stopping;
    uint64_t started_at; /* By uv_hrtime. */

    struct store store;
    struct access access;
    struct guesses guesses;
    struct workers workers;
    struct seats seats;
    struct rooms rooms;
    struct serial serial;
    struct http http;
    struct websockets websockets;
    uv_signal_t signals[3];
};

/* Serves until SIGTERM, SIGINT or SIGHUP, and saves every seat. */
bool server_run(const struct server_config *config, struct failure *failure);
