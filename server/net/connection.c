/* The listener, and a connection's life from its accepting to its end. */
#include <fcntl.h>
#include <stdlib.h>

#include "server/net/address_count.h"
#include "server/net/connection_parts.h"

enum { TRANSFER_MS = 30000, SLOWEST_BYTES_PER_MS = 8 };

void connection_drop_request(struct connection *connection) {
    if (connection->exchange) {
        connection->http->handler->destroy(connection->exchange);
        connection->exchange = NULL;
    }
    connection->http->body_bytes -= connection->body_bytes;
    connection->http->answer_bytes -= connection->answer_bytes;
    connection->body_bytes = connection->answer_bytes = 0;
}

static void free_connection(uv_handle_t *timer) {
    struct connection *connection = CONTAINER_OF(timer, struct connection, timer);
    if (connection->phase == PHASE_WORKING) {
        connection->exchange->connection = NULL;
        connection->exchange = NULL;
    }
    connection_drop_request(connection);
    if (connection->has_budget) {
        socket_budget_give_back(connection->http->sockets);
    }
    byte_queue_clear(&connection->unread);
    buffer_free(&connection->head);
    free(connection);
}

static void close_timer(uv_handle_t *socket) {
    uv_close((uv_handle_t *)&CONTAINER_OF(socket, struct connection, socket)->timer, free_connection);
}

void connection_close(struct connection *connection) {
    if (!connection->is_closing) {
        connection->is_closing = true;
        list_remove(&connection->http->connections, &connection->link);
        list_remove(&connection->http->discarding.paused, &connection->in_paused);
        if (connection->address_count) {
            address_count_give_back(connection->http, connection->address_count);
        }
        uv_timer_stop(&connection->timer);
        uv_close((uv_handle_t *)&connection->socket, close_timer);
    }
}

void connection_stop_reading(struct connection *connection) {
    connection->phase = PHASE_WORKING;
    uv_read_stop((uv_stream_t *)&connection->socket);
    uv_timer_stop(&connection->timer);
}

static void on_timeout(uv_timer_t *timer) {
    struct connection *connection = CONTAINER_OF(timer, struct connection, timer);
    if (connection->phase > PHASE_BODY || !connection->exchange) {
        connection_close(connection);
        return;
    }
    connection_stop_reading(connection);
    connection->http->handler->handle(
        connection->exchange,
        exchange_refuse(connection->exchange, 408, "request_too_slow", "the request came too slowly"));
}

void connection_allow(struct connection *connection, uint64_t milliseconds) {
    uv_timer_start(&connection->timer, on_timeout, milliseconds, 0);
}

void connection_allow_transfer(struct connection *connection, size_t size) {
    uint64_t end = connection->started_at + TRANSFER_MS + size / SLOWEST_BYTES_PER_MS;
    uint64_t now = uv_now(&connection->http->loop->uv);
    connection_allow(connection, end > now ? end - now : 0);
}

int http_take_socket(struct exchange *exchange) {
    struct connection *connection = exchange->connection;
    uv_os_fd_t descriptor;
    if (connection && byte_queue_size(&connection->unread) > 0) {
        exchange_refuse(exchange, 400, "request_before_answer",
                        "the client must wait for the answer before it sends more");
        return -1;
    }
    if (connection && connection->was_probed) {
        exchange_refuse(exchange, 400, "client_gone", "the client has gone");
        return -1;
    }
    if (!connection || uv_fileno((uv_handle_t *)&connection->socket, &descriptor) != 0 ||
        (descriptor = fcntl(descriptor, F_DUPFD_CLOEXEC, 0)) < 0) {
        exchange_refuse(exchange, 503, "too_many_connections", "the server has too many connections");
        return -1;
    }
    connection->has_budget = false;
    connection_close(connection);
    return descriptor;
}

static void on_connection(uv_stream_t *listener, int status) {
    struct http *http = CONTAINER_OF(listener, struct http, listener);
    if (status != 0 || !http->is_serving) { /* libuv holds the connection until http_start accepts it. */
        http->has_caller |= status == 0;
        return;
    }
    struct connection *connection = allocate(sizeof *connection);
    connection->http = http;
    list_append(&http->connections, &connection->link);
    uv_tcp_init(&http->loop->uv, &connection->socket);
    uv_timer_init(&http->loop->uv, &connection->timer);
    if (uv_accept(listener, (uv_stream_t *)&connection->socket) != 0) {
        connection_close(connection);
        return;
    }
    connection->peer = socket_peer(&connection->socket);
    connection->address_count = address_count_take(http, &connection->peer);
    connection->has_budget = connection->address_count && socket_budget_take(http->sockets);
    struct failure failure;
    struct exchange refused = {.peer = connection->peer, .failure = &failure};
    if (!connection->address_count) {
        exchange_refuse(&refused, 429, "too_many_connections_from_address",
                        "this address has too many connections; the limit is 'connections_per_address'");
        connection_turn_away(connection, &refused);
    } else if (!connection->has_budget) {
        exchange_refuse(&refused, 503, "too_many_connections", "the server has too many connections");
        connection_turn_away(connection, &refused);
    } else {
        uv_tcp_nodelay(&connection->socket, true);
        connection_await_request(connection);
    }
}

bool http_listen(struct http *http, struct metrics *metrics, struct failure *failure) {
    http_parser_set_max_header_size(HEAD_LIMIT);
    http->address = http->config->address;
    uv_tcp_init(&http->loop->uv, &http->listener);
    uv_timer_init(&http->loop->uv, &http->discarding.timer);
    metrics_add_total(metrics, "http_requests_total", &http->requests, "HTTP requests answered.");
    metrics_add_total(metrics, "http_errors_total", &http->errors, "Those answered with an error.");
    metrics_add_total(metrics, "http_bytes_received_total", &http->bytes_received, "Bytes of HTTP requests.");
    metrics_add_total(metrics, "http_bytes_sent_total", &http->bytes_sent, "Bytes of HTTP answers.");
    return socket_listen(&http->listener, &http->address, on_connection, failure);
}

void http_start(struct http *http) {
    http->is_serving = true;
    if (http->has_caller) {
        on_connection((uv_stream_t *)&http->listener, 0);
    }
}

void http_close(struct http *http) {
    uv_close((uv_handle_t *)&http->listener, NULL);
    uv_close((uv_handle_t *)&http->discarding.timer, NULL);
    LIST_EACH(connection, &http->connections, struct connection, link) {
        connection_close(connection);
    }
    table_free(&http->address_counts);
}
