/* HTTP from bytes to an admitted route. The connection has no socket, and no handler runs. */
#define request_resume note_parsed_request
#include "server/http/connection.c" // NOLINT(bugprone-suspicious-include): its parser takes bytes only from a socket.

#include "tests/fuzz/target.h"

void note_parsed_request(struct request *request, bool succeeded, request_step *then) {
    REQUIRE(!succeeded || (then == request->route->handle && request->grant.role >= request->route->role));
    REQUIRE(request->headers.size <= 2 * HEAD_LIMIT);
    if (succeeded) {
        request_header(request, "Upgrade");
        const char *name = request_query(request, "name");
        REQUIRE(!name || utf8_is_valid(bytes_of_text(name)));
    } else {
        request_answer_failure(request);
        REQUIRE(request->response.status >= 400 && utf8_is_valid(buffer_bytes(&request->response.body)));
    }
}

static char admin_key[TOKEN_SIZE];

static struct server *server_without_sockets(void) {
    static struct server server;
    /* This network holds every address, so that X-Forwarded-For is read. */
    static struct network proxy;
    static struct server_config config = {
        .base_path = "/lab", .node = "", .trusted_proxies = &proxy, .trusted_proxy_count = 1};
    if (!server.config) {
        server.config = &config;
        REQUIRE(uv_loop_init(&server.loop) == 0);
        http_parser_set_max_header_size(HEAD_LIMIT);
        struct grant grant = grant_make("", ROLE_ADMIN, NULL, NULL, admin_key);
        access_admit(&server.access, &grant);
    }
    return &server;
}

static void feed(struct connection *connection, struct bytes piece) {
    uint8_t *exact = duplicate(piece.data, piece.size);
    parse(connection, (struct bytes){exact, piece.size});
    free(exact);
    while (connection->phase == PHASE_WORKING && connection->stays_open) {
        drop_request(connection);
        await_request(connection);
    }
}

/* The first byte is the size of the pieces in which the rest arrives. A ~ stands for the admin key. */
static void run_http(struct bytes input) {
    struct server *server = server_without_sockets();
    struct connection *connection = allocate(sizeof *connection);
    *connection = (struct connection){.server = server};
    list_append(&server->http.connections, &connection->link);
    uv_tcp_init(&server->loop, &connection->socket);
    uv_timer_init(&server->loop, &connection->timer);
    await_request(connection);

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
    close_connection(connection);
    uv_run(&server->loop, UV_RUN_DEFAULT);
    REQUIRE(server->http.body_bytes == 0);
}

static void make_http_seeds(struct archive *seeds) {
    add_text_seed(seeds, "\1GET /lab/ HTTP/1.1\r\nEmpty:\r\nHost: a\r\n\r\nHEAD /healthz HTTP/1.0\r\n\r\n");
    add_text_seed(seeds, "\7POST /api/v1/seats HTTP/1.1\r\nSec-WebSocket-Protocol: lab80.v1, key.~\r\n"
                         "Transfer-Encoding: chunked\r\n\r\n2\r\n{}\r\n0\r\nTrailer: x\r\n\r\n");
    for (const struct route *const *group = route_groups; *group; group++) {
        struct buffer seed = {0};
        buffer_printf(
            &seed,
            "\xff%s %s?name=%%C3%%A4+b&x HTTP/1.1\r\nHost: a:80\r\nOrigin: http://a:80\r\n"
            "X-Forwarded-For: 127.0.0.2, [::1]:5\r\nAuthorization: Bearer ~\r\nContent-Length: 2\r\n\r\n{}",
            (*group)->method, (*group)->pattern);
        add_seed(seeds, &seed);
    }
}

const struct target http_targets[] = {
    {"http", make_http_seeds, run_http, 10000},
    {0},
};
