/* Reads a connection's requests, and hands each to the handler. */
#include <ctype.h>
#include <limits.h>
#include <string.h>

#include "server/net/connection_parts.h"
#include "server/net/forwarded.h"

enum {
    TINY_BODY = 1024,
    BODY_PIECE_SIZE = 1024 * 1024,
    ALL_BODIES_LIMIT = 512 * 1024 * 1024,
    IDLE_MS = 75000, /* Longer than proxies keep a connection, so that they close it first. */
};

static int on_begin(http_parser *parser) {
    struct connection *connection = CONTAINER_OF(parser, struct connection, parser);
    struct exchange *exchange = connection->exchange =
        connection->http->handler->create(connection->http->handler);
    exchange->connection = connection;
    exchange->method = "GET";
    exchange->peer = connection->peer;
    connection->reads_value = false;
    connection->started_at = uv_now(&connection->http->loop->uv);
    connection_allow_transfer(connection, 0);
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
    if (!account_has_reached_share(exchange->account, SHARE_MEMORY, exchange->held_bytes)) {
        return exchange_refuse(exchange, 429, "transfers_over_group_share",
                               "too many large uploads and downloads are under way in this room or exhibit; "
                               "try again when some have finished");
    }
    account_note_excess(exchange->account, SHARE_MEMORY, uv_hrtime());
    return exchange_refuse(
        exchange, 429, "transfers_over_share",
        "too many large uploads and downloads are under way with this seat's keys; let them "
        "finish or cancel them, and try again");
}

static bool check_body_size(struct connection *connection, uint64_t size) {
    struct exchange *exchange = connection->exchange;
    /* Clients send "{}" to routes that read no body. */
    size_t limit = MAX(exchange->body_limit, TINY_BODY);
    if (size > limit) {
        return exchange_refuse(exchange, 413, "body_too_large",
                               "the body is too large: the limit of this route is %zu bytes", limit);
    }
    /* Small bodies pass beside a large transfer, but not by the thousand. */
    bool has_no_room =
        size > SMALL_BODY
            ? account_is_full(exchange->account, SHARE_MEMORY, exchange->held_bytes, (size_t)size)
            : size > TINY_BODY && account_holds_twice_its_share(exchange->account, SHARE_MEMORY);
    if (has_no_room && size > exchange->held_bytes && !connection->sets_body_aside) {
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
    connection_allow_transfer(connection, exchange_body_size(connection->exchange));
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
            connection_stop_reading(connection);
            connection->http->handler->set_aside(connection->exchange);
        }
        return;
    }
    if (connection->is_complete) { /* After a request that was cut short, no other is read. */
        byte_queue_push(&connection->unread, (struct bytes){bytes.data + used, bytes.size - used});
    }
    if (!connection->exchange) {
        on_begin(&connection->parser);
    }
    connection_stop_reading(connection);
    connection->http->handler->handle(connection->exchange, may_be_handled(connection));
}

static void on_read(uv_stream_t *socket, ssize_t size, const uv_buf_t *buffer) {
    struct connection *connection = CONTAINER_OF(socket, struct connection, socket);
    if (size < 0) {
        connection_close(connection);
    } else if (size > 0) {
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
    connection_allow_transfer(connection, exchange_body_size(exchange));
    uv_read_start((uv_stream_t *)&connection->socket, socket_lend_buffer, on_read);
}

void connection_await_request(struct connection *connection) {
    connection->phase = PHASE_HEAD;
    connection->is_refused = connection->is_complete = connection->stays_open = false;
    connection->was_probed = connection->sets_body_aside = false;
    http_parser_init(&connection->parser, HTTP_REQUEST);
    connection_allow(connection, IDLE_MS);
    uv_read_start((uv_stream_t *)&connection->socket, socket_lend_buffer, on_read);
    struct byte_queue unread = connection->unread;
    connection->unread = (struct byte_queue){0};
    if (byte_queue_size(&unread) > 0) {
        parse(connection, byte_queue_peek(&unread));
    }
    byte_queue_clear(&unread);
}
