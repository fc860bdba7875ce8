/* HTTP from bytes to an admitted route. The connection has no socket, and no handler runs. */
#include "server/net/reading.c" // NOLINT(bugprone-suspicious-include): its parser takes bytes only from a socket.

#include "server/api/route.h"
#include "tests/fuzz/target.h"
#include <stdlib.h>

static char admin_key[TOKEN_SIZE];

static void check_request(struct exchange *exchange, bool is_good) {
    struct request *request = CONTAINER_OF(exchange, struct request, http);
    REQUIRE(exchange->headers.size <= 2 * HEAD_LIMIT);
    if (is_good) {
        REQUIRE(request->grant.role >= request->route->role);
        exchange_header(exchange, "Upgrade");
        const char *name = request_query(request, "name");
        REQUIRE(!name || utf8_is_valid(bytes_of_text(name)));
    } else { /* Without its connection, the answer is made and then dropped. */
        exchange->connection->exchange = NULL;
        exchange->connection = NULL;
        request_handler.handle(exchange, false);
    }
}

static void check_answer(struct exchange *exchange) {
    const struct response *response = &exchange->response;
    REQUIRE(exchange->connection ||
            (response->status >= 400 && utf8_is_valid(buffer_bytes(&response->body))));
    request_handler.destroy(exchange);
}

static struct http *http_without_sockets(void) {
    /* This network holds every address, so that X-Forwarded-For is read. */
    static struct network proxy;
    static struct server_config config = {
        .base_path = "/lab", .node = "", .trusted_proxies = &proxy, .trusted_proxy_count = 1};
    static struct loop loop;
    static struct keys keys;
    static struct seats seats;
    static struct rooms rooms;
    static struct http http;
    static struct api api = {
        .config = &config, .loop = &loop, .keys = &keys, .http = &http, .seats = &seats, .rooms = &rooms};
    if (!http.config) {
        http = (struct http){.config = &config, .loop = &loop, .handler = &api.handler};
        api.handler = request_handler;
        api.handler.handle = check_request;
        api.handler.destroy = check_answer;
        REQUIRE(uv_loop_init(&loop.uv) == 0);
        http_parser_set_max_header_size(HEAD_LIMIT);
        struct grant grant = grant_make("", ROLE_ADMIN, NULL, NULL, admin_key);
        keys_admit(&keys, &grant);
    }
    return &http;
}

static void feed(struct connection *connection, struct bytes piece) {
    uint8_t *exact = duplicate(piece.data, piece.size);
    parse(connection, (struct bytes){exact, piece.size});
    free(exact);
    while (connection->phase == PHASE_WORKING && connection->stays_open) {
        connection_drop_request(connection);
        connection_await_request(connection);
    }
}

/* The first byte is the size of the pieces in which the rest arrives. A ~ stands for the admin key. */
static void run_http(struct bytes input) {
    struct http *http = http_without_sockets();
    struct connection *connection = allocate(sizeof *connection);
    *connection = (struct connection){.http = http};
    list_append(&http->connections, &connection->link);
    uv_tcp_init(&http->loop->uv, &connection->socket);
    uv_timer_init(&http->loop->uv, &connection->timer);
    connection_await_request(connection);

    struct buffer sent = {0};
    for (size_t i = 1; i < input.size; i++) {
        bool is_key = input.data[i] == '~';
        buffer_append(&sent, is_key ? (const void *)admin_key : &input.data[i],
                      is_key ? strlen(admin_key) : 1);
    }
    for (struct reader reader = {.rest = buffer_bytes(&sent)};
         reader.rest.size && connection->phase <= PHASE_BODY;) {
        feed(connection, reader_bytes(&reader, MIN(reader.rest.size, 1U + input.data[0])));
    }
    buffer_free(&sent);
    connection->phase = PHASE_DISCARDING;
    connection_close(connection);
    uv_run(&http->loop->uv, UV_RUN_DEFAULT);
    REQUIRE(http->body_bytes == 0);
}

static void make_http_seeds(struct archive *seeds) {
    add_text_seed(seeds, "\1GET /lab/ HTTP/1.1\r\nEmpty:\r\nHost: a\r\n\r\nHEAD /healthz HTTP/1.0\r\n\r\n");
    add_text_seed(seeds,
                  "\7POST /api/v1/seats HTTP/1.1\r\nHost: x\r\nSec-WebSocket-Protocol: lab80.v1, key.~\r\n"
                  "Transfer-Encoding: chunked\r\n\r\n2\r\n{}\r\n0\r\nTrailer: x\r\n\r\n");
    for (const struct route *const *table = route_tables; *table; table++) {
        struct buffer seed = {0};
        buffer_printf(
            &seed,
            "\xff%s %s?name=%%C3%%A4+b&x HTTP/1.1\r\nHost: a:80\r\nOrigin: http://a:80\r\n"
            "X-Forwarded-For: 127.0.0.2, [::1]:5\r\nAuthorization: Bearer ~\r\nContent-Length: 2\r\n\r\n{}",
            (*table)->method, (*table)->pattern);
        add_seed(seeds, &seed);
    }
}

const struct target http_targets[] = {
    {"http", make_http_seeds, run_http, 10000},
    {0},
};
