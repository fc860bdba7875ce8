/* WebSockets, through libwebsockets. It gets only sockets whose request has been admitted. */
#pragma once
#include "core/base/byte_queue.h"
#include "server/net/connection.h"

enum close_code {
    CLOSE_GOING_AWAY = 1001,
    CLOSE_PROTOCOL_ERROR = 1002,
    CLOSE_NOT_UTF8 = 1007,
    CLOSE_TOO_LARGE = 1009,
    CLOSE_SERVER_ERROR = 1011,
    CLOSE_KEY_WITHDRAWN = 4401,
    CLOSE_REMOVED = 4404,
};

struct websocket;

/* None of these is called from within a websocket_ function. */
struct websocket_operations {
    void (*message)(struct websocket *socket, struct bytes message, bool is_binary);
    void (*drained)(struct websocket *socket); /* All that was queued has gone out. */
    void (*closed)(struct websocket *socket);  /* The last call. Sending then does nothing. */
};

struct websocket {
    const struct websocket_operations *operations;
    struct websockets *websockets;
    const char *key_hash; /* Of the key that opened it. */

    struct lws *lws;
    struct link link;
    struct byte_queue outgoing;
    struct buffer incoming;
    size_t held_bytes; /* In these two. */
    struct account *account;
    size_t held_connections, unpaid_bytes;
    struct link in_waiting;
    bool is_paused, waits_to_write, waits_to_read;
    enum close_code close_code; /* 0 while it is to stay open. */
    const char *close_reason;
    bool has_sent_close;
};

struct websockets {
    struct loop *loop; /* These two are set before websockets_start. */
    struct socket_budget *sockets;

    struct lws_context *context;
    struct lws_vhost *vhost;
    struct websocket *adopting;
    struct list open;
    struct list waiting; /* For their accounts to have earned more. */
    uv_timer_t timer;
    size_t held_bytes; /* Of all together. */
    uint64_t bytes_sent, bytes_received;
};

bool websockets_start(struct websockets *websockets, struct metrics *metrics, struct failure *failure);
/* Those that were opened with the key of this hash; all for NULL. */
void websockets_close(struct websockets *websockets, enum close_code code, const char *reason,
                      const char *key_hash);
void websockets_stop(struct websockets *websockets); /* Turns the loop until all its handles are closed. */

/* For a route's handler. `key_hash` lives as long as the socket. On success the request needs no answer, and
 * `closed` will be called. */
bool websocket_accept(struct websocket *socket, const struct websocket_operations *operations,
                      struct websockets *websockets, struct exchange *exchange, const char *key_hash);
/* One binary message, of two parts. It goes out as fast as the request's account allows, and a peer that lets
 * megabytes pile up is dropped. */
void websocket_send(struct websocket *socket, struct bytes head, struct bytes payload);
/* A text message with no field but its `type` so far. */
cJSON *websocket_message(const char *type);
void websocket_send_json(struct websocket *socket, cJSON *json); /* Deletes it. */
/* Its peer reads too slowly, or its account has to wait. Send what can wait at `drained`. */
bool websocket_is_behind(struct websocket *socket);
void websocket_pause(struct websocket *socket, bool is_paused); /* Receiving. */
/* After what is queued. `reason` lives for ever. */
void websocket_close(struct websocket *socket, enum close_code code, const char *reason);
