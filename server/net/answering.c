/* Writes a connection's answers, whole or in pieces. */
#include <poll.h>
#include <string.h>
#include <time.h>

#include "server/net/connection_parts.h"

enum { ALL_ANSWERS_LIMIT = 256 * 1024 * 1024 };

#define FIRST_BYTE "H" /* Of every answer. */

/* Where only the connection's end marks that of the answer, any earlier end must not look like it. */
static void reset_on_close(struct connection *connection, bool resets) {
    uv_os_fd_t descriptor;
    if (resets != connection->resets_on_close &&
        uv_fileno((uv_handle_t *)&connection->socket, &descriptor) == 0) {
        connection->resets_on_close = resets;
        setsockopt(descriptor, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = resets},
                   sizeof(struct linger));
    }
}

static void on_written(uv_write_t *write, int status) {
    struct connection *connection = CONTAINER_OF(write, struct connection, write);
    buffer_free(&connection->head);
    if (status == 0 && !connection->is_closing && connection->exchange->response.bytes_to_follow > 0) {
        connection_stop_reading(connection);
        connection->http->handler->go_on(connection->exchange);
        return;
    }
    connection_drop_request(connection);
    if (status < 0 || connection->is_closing) {
        connection_close(connection);
    } else if (connection->stays_open) {
        connection_await_request(connection);
    } else {
        reset_on_close(connection, false);
        connection_discard_input(connection);
    }
}

static void append_date(struct buffer *head) {
    struct tm now;
    char text[64];
    strftime(text, sizeof text, "Date: %a, %d %b %Y %H:%M:%S GMT\r\n", gmtime_r(&(time_t){time(NULL)}, &now));
    buffer_append_text(head, text);
}

static void format_head(struct connection *connection, unsigned status, size_t size) {
    const struct response *response = &connection->exchange->response;
    struct buffer *head = &connection->head;
    buffer_printf(head, "%sTTP/1.1 %u %s\r\n", connection->was_probed ? "" : FIRST_BYTE, status,
                  http_status_str(status));
    append_date(head);
    if (response->type) {
        buffer_printf(head, "Content-Type: %s\r\n", response->type);
    }
    if (connection->sends_chunks) {
        buffer_append_text(head, "Transfer-Encoding: chunked\r\n");
    } else if (status != 204 && status != 304 && size != BYTES_UNKNOWN) {
        buffer_printf(head, "Content-Length: %zu\r\n", size);
    }
    if (!response->has_own_policy) {
        buffer_append_text(head,
                           "Cache-Control: no-store\r\nContent-Security-Policy: default-src 'none'\r\n");
    }
    buffer_append(head, response->headers.data, response->headers.size);
    buffer_printf(head, "X-Content-Type-Options: nosniff\r\n%s\r\n",
                  connection->stays_open ? "" : "Connection: close\r\n");
}

/* A client that has only shut its sending side still wants the answer. One that has closed answers a byte
 * with a reset. */
bool http_client_has_gone(const struct exchange *exchange) {
    struct connection *connection = exchange->connection;
    struct pollfd socket = {.events = POLLRDHUP};
    if (!connection || uv_fileno((uv_handle_t *)&connection->socket, &socket.fd) != 0) {
        return true;
    }
    if (poll(&socket, 1, 0) > 0 && socket.revents == POLLRDHUP && !connection->was_probed &&
        exchange->response.status == 0) {
        uv_buf_t probe = uv_buf_init(FIRST_BYTE, 1);
        connection->was_probed = uv_try_write((uv_stream_t *)&connection->socket, &probe, 1) == 1;
        poll(&socket, 1, 0);
    }
    return socket.revents & (POLLHUP | POLLERR);
}

bool http_may_answer(const struct http *http, struct exchange *exchange) {
    size_t size = exchange->response.body.size;
    bool is_over_share = account_is_full(exchange->account, SHARE_MEMORY, exchange->held_bytes, size);
    if (size <= SMALL_BODY || (!is_over_share && http->answer_bytes <= ALL_ANSWERS_LIMIT) ||
        strcmp(exchange->method, "GET") != 0) {
        return true;
    }
    buffer_free(&exchange->response.body);
    buffer_free(&exchange->response.headers);
    return is_over_share ? http_refuse_for_memory(exchange)
                         : exchange_refuse(exchange, 503, "too_many_downloads",
                                           "too many downloads are under way; try again");
}

/* Gives the exchange's connection if it can be written to. */
static struct connection *begin_writing(struct http *http, struct exchange *exchange) {
    struct connection *connection = exchange->connection;
    if (!connection) {
        http->handler->destroy(exchange);
        return NULL;
    }
    connection->phase = PHASE_WRITING;
    return connection->is_closing ? NULL : connection;
}

static void write_answer(struct connection *connection, struct bytes body) {
    struct exchange *exchange = connection->exchange;
    struct http *http = connection->http;
    const char *tail = "";
    if (connection->sends_chunks && body.size > 0) {
        buffer_printf(&connection->head, "%zx\r\n", body.size);
        tail = exchange->response.bytes_to_follow > 0 ? "\r\n" : "\r\n0\r\n\r\n";
    }
    connection->started_at = uv_now(&http->loop->uv);
    connection_allow_transfer(connection, body.size);
    http->bytes_sent += connection->head.size + body.size + strlen(tail);
    http->answer_bytes += exchange->response.body.size - connection->answer_bytes;
    connection->answer_bytes = exchange->response.body.size;
    account_spend(exchange->account, SHARE_REQUESTS, body.size, uv_hrtime());
    account_hold(exchange->account, SHARE_MEMORY, &exchange->held_bytes,
                 exchange->body.size + connection->answer_bytes);
    uv_buf_t parts[] = {uv_buf_init((char *)connection->head.data, connection->head.size),
                        uv_buf_init((char *)body.data, body.size), uv_buf_init((char *)tail, strlen(tail))};
    if (uv_write(&connection->write, (uv_stream_t *)&connection->socket, parts, COUNT_OF(parts),
                 on_written) != 0) {
        connection_close(connection);
    }
}

void http_answer(struct http *http, struct exchange *exchange) {
    struct response *response = &exchange->response;
    http->requests++;
    http->errors += response->status >= 400;
    struct connection *connection = begin_writing(http, exchange);
    if (!connection) {
        return;
    }
    struct bytes body = response->lasting_body.data ? response->lasting_body : buffer_bytes(&response->body);
    bool is_open_ended = response->bytes_to_follow == BYTES_UNKNOWN;
    /* HTTP/1.0 has no chunks. Its connections never stay open, so the end shows. */
    connection->sends_chunks = is_open_ended && connection->parser.http_minor > 0;
    reset_on_close(connection, is_open_ended && !connection->sends_chunks);
    format_head(connection, response->status,
                is_open_ended ? BYTES_UNKNOWN : body.size + response->bytes_to_follow);
    if (response->status == 304 || strcmp(exchange->method, "HEAD") == 0) {
        body.size = response->bytes_to_follow = 0;
    }
    write_answer(connection, body);
}

void http_answer_more(struct http *http, struct exchange *exchange, bool is_good) {
    struct connection *connection = begin_writing(http, exchange);
    if (connection && is_good) {
        write_answer(connection, buffer_bytes(&exchange->response.body));
    } else if (connection) {
        connection_close(connection);
    }
}

void connection_turn_away(struct connection *connection, struct exchange *refused) {
    struct http_handler *handler = connection->http->handler;
    struct buffer body = {0};
    handler->turn_away(handler, refused, &body);
    unsigned status = refused->response.status;
    buffer_printf(&connection->head, "HTTP/1.1 %u %s\r\n", status, http_status_str(status));
    append_date(&connection->head);
    buffer_printf(&connection->head,
                  "Content-Type: application/json\r\nContent-Length: %zu\r\nConnection: close\r\n\r\n%s",
                  body.size, buffer_text(&body));
    buffer_free(&body);
    socket_say_farewell(&connection->socket, buffer_text(&connection->head));
    connection_close(connection);
}
