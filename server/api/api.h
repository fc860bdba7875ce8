/* The HTTP API: routes, their admission, the JSON that they give, and the streams. */
#pragma once
#include "server/api/console/console.h"
#include "server/net/websocket.h"
#include "server/plugs/plugs.h"
#include "server/rooms/student.h"
#include "server/rooms/visitor.h"

struct api {
    /* Set before api_start. */
    const struct server_config *config;
    const struct stock *stock;
    struct loop *loop;
    struct metrics *metrics;
    struct store *store;
    struct library *library;
    struct keys *keys;
    struct http *http;
    struct websockets *websockets;
    struct seats *seats;
    struct plugs *plugs;
    struct rooms *rooms;
    struct exhibits *exhibits;
    struct visitors *visitors;

    struct http_handler handler;

    /* Private to server/api. */
    uint64_t started_at; /* By uv_hrtime. */
    struct account *operators;
    struct list listings;
    struct seat_observer seats_leaving;
    struct room_observer rooms_leaving;
    struct list gates; /* Of the accounts whose requests wait. */
    uv_timer_t gate_timer;
    struct key_observer key_observer;
    struct room_observer room_observer;
    struct consoles consoles;
    struct list walls;
    uint64_t wall_bytes;
    uv_timer_t wall_timer;
    uint64_t logged_minute;
    size_t logged_refusals;
};

void api_start(struct api *api);
void api_stop(struct api *api); /* Closes the streams. */
void api_free(struct api *api);
