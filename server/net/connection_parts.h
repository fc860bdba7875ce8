/* What the files that serve an HTTP connection share. */
#pragma once
#include <http_parser.h>

#include "core/base/byte_queue.h"
#include "server/net/connection.h"

enum { HEAD_LIMIT = 16 * 1024 };

enum phase {
    PHASE_HEAD,
    PHASE_BODY,
    PHASE_WORKING, /* The request is with its handler. */
    PHASE_WRITING,
    PHASE_DISCARDING, /* Closing with bytes unread would reset the connection before the answer is read. */
};

struct connection {
    struct http *http;
    struct link link, in_paused;
    uv_tcp_t socket;
    struct sockaddr_storage peer;
    struct address_count *address_count;
    uv_timer_t timer;
    uv_write_t write, write_go_on;
    uv_shutdown_t shutdown;
    http_parser parser;
    enum phase phase;
    struct byte_queue unread;
    struct exchange *exchange;
    struct buffer head;
    uint64_t started_at;
    size_t body_bytes, answer_bytes;
    bool reads_value, is_refused, is_complete, stays_open, is_closing, has_budget;
    bool sets_body_aside, sends_chunks, resets_on_close;
    bool was_probed; /* It has been sent the first byte of its answer. */
};

/* connection.c */
void connection_drop_request(struct connection *connection);
void connection_close(struct connection *connection);
void connection_stop_reading(struct connection *connection); /* While its handler works. */
void connection_allow(struct connection *connection,
                      uint64_t milliseconds);                               /* From now until it times out. */
void connection_allow_transfer(struct connection *connection, size_t size); /* From `started_at`. */

/* reading.c */
void connection_await_request(struct connection *connection);

/* discarding.c */
void connection_discard_input(struct connection *connection);

/* answering.c */
void connection_turn_away(struct connection *connection, struct exchange *refused);
