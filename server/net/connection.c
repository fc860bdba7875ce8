/* The only file that knows http-parser. */
#include "server/net/connection.h"

#include <ctype.h>
#include <fcntl.h>
#include <http_parser.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/byte_queue.h"
#include "server/net/address_count.h"
#include "server/net/forwarded.h"
#include <time.h>

enum {
    HEAD_LIMIT = 16 * 1024,
    BODY_PIECE_SIZE = 1024 * 1024,
    ALL_BODIES_LIMIT = 512 * 1024 * 1024,
    ALL_ANSWERS_LIMIT = 256 * 1024 * 1024,
    IDLE_MS = 75000, /* Longer than proxies keep a connection, so that they close it first. */
    TRANSFER_MS = 30000,
    SLOWEST_BYTES_PER_MS = 8,
    DISCARD_MS = 5000,
};

#define FIRST_BYTE "H" /* Of every answer. */

enum phase {
    PHASE_HEAD,
    PHASE_BODY,
    PHASE_WORKING, /* The request is with its handler. */
    PHASE_WRITING,
    PHASE_DISCARDING, /* Closing with bytes unread would reset the connection before the answer is read. */
};

struct connection {
    struct http *http;
    struct link link;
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
    bool sets_body_aside, sends_chunks;
    bool was_probed; /* It has been sent FIRST_BYTE. */
};

static void drop_request(struct connection *connection) {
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
    drop_request(connection);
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

static void close_connection(struct connection *connection) {
    if (!connection->is_closing) {
        connection->is_closing = true;
        list_remove(&connection->http->connections, &connection->link);
        if (connection->address_count) {
            address_count_give_back(connection->http, connection->address_count);
        }
        uv_timer_stop(&connection->timer);
        uv_close((uv_handle_t *)&connection->socket, close_timer);
    }
}

static void stop_reading(struct connection *connection) {
    connection->phase = PHASE_WORKING;
    uv_read_stop((uv_stream_t *)&connection->socket);
    uv_timer_stop(&connection->timer);
}

static void on_timeout(uv_timer_t *timer) {
    struct connection *connection = CONTAINER_OF(timer, struct connection, timer);
    if (connection->phase > PHASE_BODY || !connection->exchange) {
        close_connection(connection);
        return;
    }
    stop_reading(connection);
    connection->http->handler->handle(
        connection->exchange,
        exchange_refuse(connection->exchange, 408, "request_too_slow", "the request came too slowly"));
}

static void allow_transfer(struct connection *connection, size_t size) {
    uint64_t end = connection->started_at + TRANSFER_MS + size / SLOWEST_BYTES_PER_MS;
    uint64_t now = uv_now(&connection->http->loop->uv);
    uv_timer_start(&connection->timer, on_timeout, end > now ? end - now : 0, 0);
}

static int on_begin(http_parser *parser) {
    struct connection *connection = CONTAINER_OF(parser, struct connection, parser);
    struct exchange *exchange = connection->exchange =
        connection->http->handler->create(connection->http->handler);
    exchange->connection = connection;
    exchange->method = "GET";
    exchange->peer = connection->peer;
    connection->reads_value = false;
    connection->started_at = uv_now(&connection->http->loop->uv);
    allow_transfer(connection, 0);
    return 0;
}

static int on_target(http_parser *parser, const char *text, size_t size) {
    buffer_append(&CONTAINER_OF(parser, struct connection, parser)->exchange->target, text, size);
    return 0;
}

static void end_field(struct buffer *headers) {
    while (headers->size > 0 && isblank(headers->data[headers->size - 1])) {
        headers->size--;
    }
    buffer_append_u8(headers, 0);
}

static int add_header_text(http_parser *parser, bool is_value, const char *text, size_t size) {
    struct connection *connection = CONTAINER_OF(parser, struct connection, parser);
    if (connection->phase != PHASE_HEAD) { /* A trailer. */
        return 0;
    }
    if (is_value != connection->reads_value) {
        end_field(&connection->exchange->headers);
        connection->reads_value = is_value;
    }
    buffer_append(&connection->exchange->headers, text, size);
    /* http-parser lets a space into a name, and a proxy might read "Content-Length :" otherwise than we. */
    return size > 0 && (memchr(text, 0, size) || (!is_value && memchr(text, ' ', size))) ? -1 : 0;
}

static int on_header_name(http_parser *parser, const char *text, size_t size) {
    return add_header_text(parser, false, text, size);
}

static int on_header_value(http_parser *parser, const char *text, size_t size) {
    return add_header_text(parser, true, text, size);
}

bool http_refuse_for_memory(struct exchange *exchange) {
    account_note_excess(exchange->account, SHARE_MEMORY, uv_hrtime());
    return exchange_refuse(
        exchange, 429, "transfers_over_share",
        "too many large uploads and downloads are under way with this seat's keys; let them "
        "finish or cancel them, and try again");
}

static bool check_body_size(struct connection *connection, uint64_t size) {
    struct exchange *exchange = connection->exchange;
    /* Clients send "{}" to routes that read no body. */
    size_t limit = MAX(exchange->body_limit, 1024);
    if (size > limit) {
        return exchange_refuse(exchange, 413, "body_too_large",
                               "the body is too large: the limit of this route is %zu bytes", limit);
    }
    if (size > SMALL_BODY && size > exchange->held_bytes && !connection->sets_body_aside &&
        account_is_full(exchange->account, SHARE_MEMORY, exchange->held_bytes, (size_t)size)) {
        return http_refuse_for_memory(exchange);
    }
    uint64_t share = exchange->account ? exchange->account->shares.of[SHARE_MEMORY] : 0;
    connection->sets_body_aside |= share > 0 && size > share;
    account_hold(exchange->account, SHARE_MEMORY, &exchange->held_bytes,
                 (size_t)(connection->sets_body_aside ? share : MAX(size, exchange->held_bytes)));
    /* Small bodies always pass, or one user's uploads could stop everybody's work. */
    return size <= SMALL_BODY || connection->sets_body_aside ||
           connection->http->body_bytes <= MAX(ALL_BODIES_LIMIT, limit) ||
           exchange_refuse(exchange, 503, "too_many_uploads", "too many uploads are under way; try again");
}

/* RFC 9112, 3.2. */
static bool check_host(struct exchange *exchange, const http_parser *parser) {
    const char *host = exchange_header(exchange, "Host");
    bool is_good = host ? !exchange_next_header(exchange, "Host", host) && !host[strcspn(host, ", \t")]
                        : parser->http_minor == 0;
    return is_good || exchange_refuse(exchange, 400, "host_header_wrong",
                                      "a request needs exactly one 'Host' header, with one name");
}

static void refuse_early(struct connection *connection) {
    connection->is_refused = true;
    http_parser_pause(&connection->parser, 1);
}

static int on_head_complete(http_parser *parser) {
    struct connection *connection = CONTAINER_OF(parser, struct connection, parser);
    struct exchange *exchange = connection->exchange;
    connection->phase = PHASE_BODY;
    parser->upgrade = 0; /* Whether to upgrade is the handler's choice. */
    if (exchange->headers.size > 0) {
        end_field(&exchange->headers);
    }
    if (exchange->headers.size > 0 && !connection->reads_value) {
        end_field(&exchange->headers);
    }
    exchange->method = http_method_str(parser->method);
    uint64_t size = parser->content_length == ULLONG_MAX ? 0 : parser->content_length;
    bool has_body = size > 0 || (parser->flags & F_CHUNKED);
    const struct http *http = connection->http;
    forwarded_find_client(exchange, http->config);
    connection->is_refused = !exchange_split_target(exchange, http->config->base_path) ||
                             !check_host(exchange, parser) || !http->handler->admit(exchange) ||
                             !check_body_size(connection, size);
    if (connection->is_refused && has_body) {
        refuse_early(connection);
    } else if (has_body && parser->http_minor > 0 &&
               exchange_header_has(exchange, "Expect", "100-continue")) {
        static char go_on[] = "HTTP/1.1 100 Continue\r\n\r\n";
        uv_buf_t text = uv_buf_init(go_on, strlen(go_on));
        uv_write(&connection->write_go_on, (uv_stream_t *)&connection->socket, &text, 1, NULL);
    }
    return 0;
}

static int on_body(http_parser *parser, const char *data, size_t size) {
    struct connection *connection = CONTAINER_OF(parser, struct connection, parser);
    if (connection->is_refused ||
        !check_body_size(connection, exchange_body_size(connection->exchange) + size)) {
        refuse_early(connection);
        return 0;
    }
    buffer_append(&connection->exchange->body, data, size);
    connection->body_bytes += size;
    connection->http->body_bytes += size;
    allow_transfer(connection, exchange_body_size(connection->exchange));
    return 0;
}

static int on_complete(http_parser *parser) {
    struct connection *connection = CONTAINER_OF(parser, struct connection, parser);
    connection->is_complete = true;
    connection->stays_open = http_should_keep_alive(parser) && parser->http_minor > 0;
    http_parser_pause(parser, 1);
    return 0;
}

static const http_parser_settings callbacks = {
    .on_message_begin = on_begin,
    .on_url = on_target,
    .on_header_field = on_header_name,
    .on_header_value = on_header_value,
    .on_headers_complete = on_head_complete,
    .on_body = on_body,
    .on_message_complete = on_complete,
};

static bool may_be_handled(struct connection *connection) {
    struct exchange *exchange = connection->exchange;
    enum http_errno error = HTTP_PARSER_ERRNO(&connection->parser);
    if (connection->is_refused) {
        return false;
    }
    if (error == HPE_HEADER_OVERFLOW) {
        return exchange_refuse(exchange, 431, "headers_too_large",
                               "the headers are too large: the limit is %d bytes", HEAD_LIMIT);
    }
    if (error != HPE_PAUSED || !connection->is_complete) {
        return exchange_refuse(exchange, 400, "not_http", "this is not an HTTP request: %s",
                               http_errno_description(error));
    }
    return true;
}

static void parse(struct connection *connection, struct bytes bytes) {
    size_t used = http_parser_execute(&connection->parser, &callbacks, (const char *)bytes.data, bytes.size);
    if (HTTP_PARSER_ERRNO(&connection->parser) == HPE_OK) {
        if (connection->sets_body_aside && connection->exchange->body.size >= BODY_PIECE_SIZE) {
            stop_reading(connection);
            connection->http->handler->set_aside(connection->exchange);
        }
        return;
    }
    byte_queue_push(&connection->unread, (struct bytes){bytes.data + used, bytes.size - used});
    if (!connection->exchange) {
        on_begin(&connection->parser);
    }
    stop_reading(connection);
    connection->http->handler->handle(connection->exchange, may_be_handled(connection));
}

static void on_read(uv_stream_t *socket, ssize_t size, const uv_buf_t *buffer) {
    struct connection *connection = CONTAINER_OF(socket, struct connection, socket);
    if (size < 0) {
        close_connection(connection);
    } else if (size > 0 && connection->phase != PHASE_DISCARDING) {
        connection->http->bytes_received += size;
        parse(connection, (struct bytes){(uint8_t *)buffer->base, size});
    }
}

void http_read_more(struct http *http, struct exchange *exchange, bool is_good) {
    struct connection *connection = exchange->connection;
    if (!connection || connection->is_closing || !is_good) {
        http->handler->handle(
            exchange, is_good && exchange_refuse(exchange, 400, "client_gone", "the client has gone"));
        return;
    }
    http->body_bytes -= connection->body_bytes;
    connection->body_bytes = 0;
    connection->phase = PHASE_BODY;
    allow_transfer(connection, exchange_body_size(exchange));
    uv_read_start((uv_stream_t *)&connection->socket, socket_lend_buffer, on_read);
}

static void await_request(struct connection *connection) {
    connection->phase = PHASE_HEAD;
    connection->is_refused = connection->is_complete = connection->stays_open = false;
    connection->was_probed = connection->sets_body_aside = false;
    http_parser_init(&connection->parser, HTTP_REQUEST);
    uv_timer_start(&connection->timer, on_timeout, IDLE_MS, 0);
    uv_read_start((uv_stream_t *)&connection->socket, socket_lend_buffer, on_read);
    struct byte_queue unread = connection->unread;
    connection->unread = (struct byte_queue){0};
    if (byte_queue_size(&unread) > 0) {
        parse(connection, byte_queue_peek(&unread));
    }
    byte_queue_clear(&unread);
}

static void on_written(uv_write_t *write, int status) {
    struct connection *connection = CONTAINER_OF(write, struct connection, write);
    buffer_free(&connection->head);
    if (status == 0 && !connection->is_closing && connection->exchange->response.bytes_to_follow > 0) {
        stop_reading(connection);
        connection->http->handler->go_on(connection->exchange);
        return;
    }
    drop_request(connection);
    if (status < 0 || connection->is_closing) {
        close_connection(connection);
    } else if (connection->stays_open) {
        await_request(connection);
    } else {
        connection->phase = PHASE_DISCARDING;
        uv_shutdown(&connection->shutdown, (uv_stream_t *)&connection->socket, NULL);
        uv_timer_start(&connection->timer, on_timeout, DISCARD_MS, 0);
        uv_read_start((uv_stream_t *)&connection->socket, socket_lend_buffer, on_read);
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
    allow_transfer(connection, body.size);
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
        close_connection(connection);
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
        close_connection(connection);
    }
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
    close_connection(connection);
    return descriptor;
}

static void turn_away(struct connection *connection, struct exchange *refused) {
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
    close_connection(connection);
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
        close_connection(connection);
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
        turn_away(connection, &refused);
    } else if (!connection->has_budget) {
        exchange_refuse(&refused, 503, "too_many_connections", "the server has too many connections");
        turn_away(connection, &refused);
    } else {
        uv_tcp_nodelay(&connection->socket, true);
        await_request(connection);
    }
}

bool http_listen(struct http *http, struct metrics *metrics, struct failure *failure) {
    http_parser_set_max_header_size(HEAD_LIMIT);
    http->address = http->config->address;
    uv_tcp_init(&http->loop->uv, &http->listener);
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
    LIST_EACH(connection, &http->connections, struct connection, link) {
        close_connection(connection);
    }
    table_free(&http->address_counts);
}
