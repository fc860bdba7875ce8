#include "server/stream/websocket.h"

#include <libwebsockets.h>
#include <netinet/tcp.h>
#include <string.h>

#include "protocol/stream_message.h"
#include "protocol/url.h"
#include "server/base/log.h"
#include "server/server.h"

enum {
    BEHIND_BYTES = 64 * 1024,
    BACKLOG_LIMIT = 8 * 1024 * 1024,
    UNSENT_IN_KERNEL = 16 * 1024, /* Or megabytes would go to a stalled peer before it shows. */
    PING_SECONDS = 20,
    HANG_UP_SECONDS = 60,
    CLOSING_SECONDS = 5,
    HANDSHAKE_KEY_SIZE = 24,
    FINAL_CLOSE_FRAME = 0x88,
    CLOSE_REASON_LIMIT = 123,
};

/* In the queue, each message follows this and the room that lws wants in front of it. */
struct queued {
    uint32_t size;
    uint32_t is_binary;
};

static void queue(struct websocket *socket, bool is_binary, struct bytes head, struct bytes payload) {
    if (!socket->lws || socket->close_code) {
        return;
    }
    size_t backlog = byte_queue_size(&socket->outgoing);
    if (backlog > BACKLOG_LIMIT) {
        byte_queue_clear(&socket->outgoing);
        websocket_close(socket, CLOSE_TOO_LARGE, "the client does not read");
        return;
    }
    uint8_t front[sizeof(struct queued) + LWS_PRE] = {0};
    memcpy(front, &(struct queued){head.size + payload.size, is_binary}, sizeof(struct queued));
    byte_queue_push(&socket->outgoing, (struct bytes){front, sizeof front});
    byte_queue_push(&socket->outgoing, head);
    byte_queue_push(&socket->outgoing, payload);
    if (backlog == 0) {
        lws_callback_on_writable(socket->lws);
    }
}

void websocket_send(struct websocket *socket, struct bytes head, struct bytes payload) {
    queue(socket, true, head, payload);
}

cJSON *websocket_message(const char *type) {
    cJSON *json = cJSON_CreateObject();
    json_add_text(json, "type", type);
    return json;
}

void websocket_send_json(struct websocket *socket, cJSON *json) {
    struct buffer text = {0};
    json_print_and_delete(json, &text);
    queue(socket, false, buffer_bytes(&text), (struct bytes){0});
    buffer_free(&text);
}

bool websocket_is_behind(const struct websocket *socket) {
    return !socket->lws || socket->close_code || byte_queue_size(&socket->outgoing) >= BEHIND_BYTES;
}

void websocket_pause(struct websocket *socket, bool is_paused) {
    if (socket->lws) {
        /* Outside the socket's own callback, lws promises an effect only with PROCESS_NOW. */
        int change = is_paused ? LWS_RXFLOW_REASON_APPLIES_DISABLE : LWS_RXFLOW_REASON_APPLIES_ENABLE;
        lws_rx_flow_control(socket->lws,
                            change | LWS_RXFLOW_REASON_USER_BOOL | LWS_RXFLOW_REASON_FLAG_PROCESS_NOW);
    }
}

void websocket_close(struct websocket *socket, enum close_code code, const char *reason) {
    if (socket->lws && !socket->close_code) {
        socket->close_code = code;
        socket->close_reason = reason;
        websocket_pause(socket, false);
        lws_set_timeout(socket->lws, PENDING_TIMEOUT_CLOSE_SEND, CLOSING_SECONDS);
        lws_callback_on_writable(socket->lws);
    }
}

static bool write_first(struct websocket *socket) {
    uint8_t *front = (uint8_t *)byte_queue_peek(&socket->outgoing).data;
    struct queued queued;
    memcpy(&queued, front, sizeof queued);
    int written = lws_write(socket->lws, front + sizeof queued + LWS_PRE, queued.size,
                            queued.is_binary ? LWS_WRITE_BINARY : LWS_WRITE_TEXT);
    byte_queue_drop(&socket->outgoing, sizeof queued + LWS_PRE + queued.size);
    socket->server->websockets.bytes_sent += queued.size;
    return written >= 0;
}

/* Debian's lws closes twice on libuv, which loses the frame that lws_close_reason asks for. So it goes out as
 * plain bytes, and the peer's answer or the time-out ends the connection. */
static bool write_close_frame(struct websocket *socket) {
    size_t size = MIN(strlen(socket->close_reason), CLOSE_REASON_LIMIT);
    uint8_t frame[LWS_PRE + 4 + CLOSE_REASON_LIMIT] = {
        [LWS_PRE] = FINAL_CLOSE_FRAME, 2 + size, socket->close_code >> 8, socket->close_code & 0xFF};
    memcpy(frame + LWS_PRE + 4, socket->close_reason, size);
    socket->has_sent_close = true;
    return lws_write(socket->lws, frame + LWS_PRE, 4 + size, LWS_WRITE_HTTP) >= 0;
}

static bool on_writable(struct websocket *socket) {
    if (byte_queue_size(&socket->outgoing) == 0 && socket->close_code) {
        return socket->has_sent_close || write_close_frame(socket);
    }
    for (bool is_first = true;
         byte_queue_size(&socket->outgoing) > 0 && (is_first || !lws_send_pipe_choked(socket->lws));
         is_first = false) {
        if (!write_first(socket)) {
            return false;
        }
    }
    if (byte_queue_size(&socket->outgoing) > 0 || socket->close_code) {
        lws_callback_on_writable(socket->lws);
    } else {
        socket->operations->drained(socket);
    }
    return true;
}

static void on_piece(struct websocket *socket, struct bytes piece) {
    socket->server->websockets.bytes_received += piece.size;
    if (socket->incoming.size + piece.size > STREAM_MESSAGE_LIMIT) {
        websocket_close(socket, CLOSE_TOO_LARGE, "a message is larger than the limit of 1 MiB");
    }
    if (socket->close_code) {
        return;
    }
    bool is_last = lws_is_final_fragment(socket->lws);
    if (!is_last || socket->incoming.size > 0) {
        buffer_append(&socket->incoming, piece.data, piece.size);
        piece = buffer_bytes(&socket->incoming);
    }
    if (is_last) {
        socket->operations->message(socket, piece, lws_frame_is_binary(socket->lws));
        buffer_free(&socket->incoming);
    }
}

static void release(struct websocket *socket) {
    socket->lws = NULL;
    list_remove(&socket->server->websockets.open, &socket->link);
    socket_budget_give_back(&socket->server->sockets);
    byte_queue_clear(&socket->outgoing);
    buffer_free(&socket->incoming);
}

static int on_event(struct lws *lws, enum lws_callback_reasons reason, void *session, void *data,
                    size_t size) {
    struct websocket **socket = session;
    struct websockets *websockets = lws_context_user(lws_get_context(lws));
    switch (reason) {
    case LWS_CALLBACK_HTTP: return -1; /* One request can hang lws's own HTTP server. */
    case LWS_CALLBACK_ESTABLISHED:
        *socket = websockets->adopting;
        if (*socket) {
            (*socket)->lws = lws;
        }
        return *socket ? 0 : -1;
    case LWS_CALLBACK_SERVER_WRITEABLE: return *socket && on_writable(*socket) ? 0 : -1;
    case LWS_CALLBACK_RECEIVE:
        if (*socket) {
            on_piece(*socket, (struct bytes){data, size});
        }
        return 0;
    case LWS_CALLBACK_WS_PEER_INITIATED_CLOSE: return *socket && (*socket)->has_sent_close; /* 0 echoes it. */
    case LWS_CALLBACK_CLOSED:
        if (socket && *socket && *socket == websockets->adopting) {
            (*socket)->lws = NULL;
        } else if (socket && *socket) {
            release(*socket);
            (*socket)->operations->closed(*socket);
        }
        return 0;
    default: return 0;
    }
}

/* lws gets a request of our making, so that it sees no key and nothing that it might take for HTTP. */
static bool make_handshake(struct request *request, struct buffer *handshake) {
    const char *key = request_header(request, "Sec-WebSocket-Key");
    if (!header_has_item(request_header(request, "Upgrade"), "websocket") || !key ||
        !header_has_item(request_header(request, "Sec-WebSocket-Version"), "13")) {
        request_add_header(request, "Upgrade", "websocket");
        request_add_header(request, "Sec-WebSocket-Version", "13");
        return request_refuse(request, 426, "this route is a WebSocket");
    }
    if (strlen(key) != HANDSHAKE_KEY_SIZE) {
        return request_refuse(request, 400, "Sec-WebSocket-Key is malformed");
    }
    const char *offers = request_header(request, "Sec-WebSocket-Protocol");
    if (offers && !header_has_item(offers, STREAM_SUBPROTOCOL)) {
        return request_refuse(request, 400, "this server speaks the subprotocol " STREAM_SUBPROTOCOL);
    }
    buffer_printf(handshake,
                  "GET / HTTP/1.1\r\nHost: lab80\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                  "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: %s\r\n%s\r\n",
                  key, offers ? "Sec-WebSocket-Protocol: " STREAM_SUBPROTOCOL "\r\n" : "");
    return true;
}

bool websocket_accept(struct websocket *socket, const struct websocket_operations *operations,
                      struct request *request) {
    struct buffer handshake = {0};
    if (!make_handshake(request, &handshake)) {
        return false;
    }
    int descriptor = connection_take_socket(request);
    if (descriptor < 0) {
        buffer_free(&handshake);
        return false;
    }
    setsockopt(descriptor, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){UNSENT_IN_KERNEL}, sizeof(int));
    struct websockets *websockets = &request->server->websockets;
    *socket =
        (struct websocket){.operations = operations, .server = request->server, .grant = request->grant};
    list_append(&websockets->open, &socket->link);
    websockets->adopting = socket; /* lws establishes it within this call. */
    lws_adopt_socket_vhost_readbuf(websockets->vhost, descriptor, (const char *)handshake.data,
                                   handshake.size);
    websockets->adopting = NULL;
    buffer_free(&handshake);
    if (!socket->lws) {
        release(socket);
        return request_refuse(request, 500, "the WebSocket could not be opened");
    }
    return true;
}

static void log_error(int level, const char *line) {
    (void)level;
    if (!strstr(line, "adopt_socket_readbuf")) { /* It says so at every adoption. */
        log_line(LOG_LEVEL_WARNING, "libwebsockets: %.*s", (int)strcspn(line, "\n"), line);
    }
}

bool websockets_start(struct server *server, struct failure *failure) {
    static const struct lws_protocols protocols[] = {
        {.name = STREAM_SUBPROTOCOL,
         .callback = on_event,
         .per_session_data_size = sizeof(void *),
         .rx_buffer_size = 4096,
         .tx_packet_size = 65536},
        {0},
    };
    static const lws_retry_bo_t pings = {.secs_since_valid_ping = PING_SECONDS,
                                         .secs_since_valid_hangup = HANG_UP_SECONDS};
    struct websockets *websockets = &server->websockets;
    void *loops[] = {&server->loop};
    struct lws_context_creation_info settings = {
        .options =
            LWS_SERVER_OPTION_LIBUV | LWS_SERVER_OPTION_EXPLICIT_VHOSTS | LWS_SERVER_OPTION_VALIDATE_UTF8,
        .foreign_loops = loops,
        .pcontext = &websockets->context,
        .user = websockets,
        .uid = -1,
        .gid = -1,
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = protocols,
        .retry_and_idle_policy = &pings,
    };
    lws_set_log_level(LLL_ERR, log_error);
    websockets->context = lws_create_context(&settings);
    websockets->vhost = websockets->context ? lws_create_vhost(websockets->context, &settings) : NULL;
    metrics_add_count(&server->metrics, "stream_bytes_sent_total", METRIC_COUNTER, &websockets->bytes_sent,
                      "Bytes of WebSocket messages sent.");
    metrics_add_count(&server->metrics, "stream_bytes_received_total", METRIC_COUNTER,
                      &websockets->bytes_received, "Bytes of WebSocket messages received.");
    return websockets->vhost ||
           failure_set(failure, FAILURE_HOST,
                       "libwebsockets cannot start; is libwebsockets-evlib-uv installed?");
}

void websockets_close(struct server *server, enum close_code code, const char *reason, const char *key_hash) {
    LIST_EACH(socket, &server->websockets.open, struct websocket, link) {
        if (!key_hash || strcmp(socket->grant.hash, key_hash) == 0) {
            websocket_close(socket, code, reason);
        }
    }
}

void websockets_stop(struct server *server) {
    /* On a foreign loop, the first call closes lws's handles and the second frees it. */
    for (int call = 0; call < 2; call++) {
        if (server->websockets.context) {
            lws_context_destroy(server->websockets.context);
        }
        uv_run(&server->loop, UV_RUN_DEFAULT);
    }
}
