#include "server/net/websocket.h"

#include <libwebsockets.h>
#include <netinet/tcp.h>
#include <string.h>

#include "core/base/unicode.h"
#include "protocol/stream_message.h"
#include "server/base/log.h"

enum {
    BEHIND_BYTES = 64 * 1024,
    BACKLOG_LIMIT = 8 * 1024 * 1024,
    ALL_HELD_LIMIT = 128 * 1024 * 1024,
    ALWAYS_HELD = 2 * BEHIND_BYTES, /* Or one user could have everybody's streams dropped. */
    HELD_OVER_SHARE = BEHIND_BYTES / 2,
    WAITING_TICK_MS = 10,
    JSON_COST = 3,                /* To make a byte of it takes as long as to send so many. */
    UNSENT_IN_KERNEL = 16 * 1024, /* Or megabytes would go to a stalled peer before it shows. */
    PING_SECONDS = 20,
    HANG_UP_SECONDS = 60,
    CLOSING_SECONDS = 5,
    HANDSHAKE_KEY_DIGITS = 22,
    FINAL_CLOSE_FRAME = 0x88,
    CLOSE_REASON_LIMIT = 123,
};

/* In the queue, each message follows this and the room that lws wants in front of it. */
struct queued {
    uint32_t size;
    uint32_t is_binary;
};

static void count_held(struct websocket *socket) {
    size_t held = byte_queue_size(&socket->outgoing) + socket->incoming.size;
    socket->websockets->held_bytes += held - socket->held_bytes;
    account_hold(socket->account, SHARE_MEMORY, &socket->held_bytes, held);
}

static bool is_over_share(const struct websocket *socket) {
    return socket->held_bytes > 0 && account_is_full(socket->account, SHARE_MEMORY, socket->held_bytes, 0);
}

static bool must_make_space(const struct websocket *socket) {
    if (socket->held_bytes > HELD_OVER_SHARE && is_over_share(socket)) {
        account_note_excess(socket->account, SHARE_MEMORY, uv_hrtime());
        return true;
    }
    return socket->held_bytes > ALWAYS_HELD && socket->websockets->held_bytes > ALL_HELD_LIMIT;
}

static void control_reading(struct websocket *socket) {
    bool is_paused = socket->is_paused || socket->waits_to_read;
    /* Outside the socket's own callback, lws promises an effect only with PROCESS_NOW. */
    int change = is_paused ? LWS_RXFLOW_REASON_APPLIES_DISABLE : LWS_RXFLOW_REASON_APPLIES_ENABLE;
    lws_rx_flow_control(socket->lws,
                        change | LWS_RXFLOW_REASON_USER_BOOL | LWS_RXFLOW_REASON_FLAG_PROCESS_NOW);
    if (!is_paused) {
        /* On a foreign loop, lws turns to the input that it has put by, and to new time-outs, only after an
         * event of its own. A peer that does not read causes none. */
        lws_cancel_service(socket->websockets->context);
    }
}

static void pay(struct websocket *socket, uint64_t now) {
    account_spend(socket->account, SHARE_STREAMS, socket->unpaid_bytes, now);
    socket->unpaid_bytes = 0;
}

static void pay_and_write(struct websocket *socket, uint64_t now) {
    pay(socket, now);
    lws_callback_on_writable(socket->lws);
}

static void end_waiting(struct websocket *socket, uint64_t now) {
    bool writes = socket->waits_to_write, reads = socket->waits_to_read;
    list_remove(&socket->websockets->waiting, &socket->in_waiting);
    socket->waits_to_write = socket->waits_to_read = false;
    if (writes) {
        pay_and_write(socket, now);
    }
    if (reads) {
        control_reading(socket);
    }
}

static void serve_waiting(uv_timer_t *timer) {
    struct websockets *websockets = CONTAINER_OF(timer, struct websockets, timer);
    uint64_t now = uv_hrtime();
    LIST_EACH(socket, &websockets->waiting, struct websocket, in_waiting) {
        if (account_wait(socket->account, SHARE_STREAMS, now) == 0) {
            /* What it has to read is known only afterwards, so it pays for some beforehand. */
            account_spend(socket->account, SHARE_STREAMS, socket->waits_to_read ? STREAM_MESSAGE_COST : 0,
                          now);
            bool has_held_back = socket->waits_to_write && byte_queue_size(&socket->outgoing) == 0;
            socket->waits_to_write &= !has_held_back;
            end_waiting(socket, now);
            if (has_held_back) {
                socket->operations->drained(socket);
            }
        }
    }
    if (websockets->waiting.count == 0) {
        uv_timer_stop(timer);
    }
}

static bool must_wait(struct websocket *socket, uint64_t now) {
    struct websockets *websockets = socket->websockets;
    if (socket->close_code || account_wait(socket->account, SHARE_STREAMS, now) == 0) {
        return false;
    }
    if (!list_has(&websockets->waiting, &socket->in_waiting)) {
        list_append(&websockets->waiting, &socket->in_waiting);
    }
    if (!uv_is_active((uv_handle_t *)&websockets->timer)) {
        uv_timer_start(&websockets->timer, serve_waiting, WAITING_TICK_MS, WAITING_TICK_MS);
    }
    return true;
}

static void ask_to_write(struct websocket *socket) {
    uint64_t now = uv_hrtime();
    socket->waits_to_write = must_wait(socket, now);
    if (!socket->waits_to_write) {
        pay_and_write(socket, now);
    }
}

static void drop_outgoing(struct websocket *socket) {
    byte_queue_clear(&socket->outgoing);
    count_held(socket);
}

static void queue(struct websocket *socket, bool is_binary, struct bytes head, struct bytes payload) {
    if (!socket->lws || socket->close_code) {
        return;
    }
    size_t backlog = byte_queue_size(&socket->outgoing);
    if (backlog > BACKLOG_LIMIT || (backlog > HELD_OVER_SHARE && must_make_space(socket))) {
        drop_outgoing(socket);
        websocket_close(socket, CLOSE_TOO_LARGE, "the client does not read");
        return;
    }
    uint8_t front[sizeof(struct queued) + LWS_PRE] = {0};
    memcpy(front, &(struct queued){head.size + payload.size, is_binary}, sizeof(struct queued));
    byte_queue_push(&socket->outgoing, (struct bytes){front, sizeof front});
    byte_queue_push(&socket->outgoing, head);
    byte_queue_push(&socket->outgoing, payload);
    count_held(socket);
    socket->unpaid_bytes += STREAM_MESSAGE_COST + head.size + payload.size;
    if (backlog == 0) {
        ask_to_write(socket);
    } else if (!socket->waits_to_write) { /* It goes out with those before it. */
        pay(socket, uv_hrtime());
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
    socket->unpaid_bytes += JSON_COST * text.size;
    queue(socket, false, buffer_bytes(&text), (struct bytes){0});
    buffer_free(&text);
}

bool websocket_is_behind(struct websocket *socket) {
    size_t backlog = byte_queue_size(&socket->outgoing);
    if (!socket->lws || socket->close_code || backlog >= BEHIND_BYTES ||
        (backlog > 0 && is_over_share(socket))) {
        return true;
    }
    return socket->waits_to_write |= must_wait(socket, uv_hrtime());
}

void websocket_pause(struct websocket *socket, bool is_paused) {
    socket->is_paused = is_paused;
    if (socket->lws) {
        control_reading(socket);
    }
}

void websocket_close(struct websocket *socket, enum close_code code, const char *reason) {
    if (socket->lws && !socket->close_code) {
        socket->close_code = code;
        socket->close_reason = reason;
        end_waiting(socket, uv_hrtime());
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
    count_held(socket);
    socket->websockets->bytes_sent += queued.size;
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

/* lws's manual allows one write for each callback, for the sake of HTTP/2. On a plain socket, further ones
 * are sound as long as lws holds nothing back, which lws_send_pipe_choked tells. */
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
        ask_to_write(socket);
    } else {
        socket->operations->drained(socket);
    }
    return true;
}

/* lws's own check of UTF-8 takes pongs for text, and misses a last character that is cut short. */
static void on_message(struct websocket *socket, struct bytes message) {
    bool is_binary = lws_frame_is_binary(socket->lws);
    if (is_binary || utf8_is_valid(message)) {
        socket->operations->message(socket, message, is_binary);
    } else {
        websocket_close(socket, CLOSE_NOT_UTF8, "a text message is not UTF-8");
    }
}

static void on_piece(struct websocket *socket, struct bytes piece) {
    uint64_t now = uv_hrtime();
    account_spend(socket->account, SHARE_STREAMS, STREAM_MESSAGE_COST + piece.size, now);
    socket->websockets->bytes_received += piece.size;
    if (socket->incoming.size + piece.size > STREAM_MESSAGE_LIMIT) {
        websocket_close(socket, CLOSE_TOO_LARGE, "a message is larger than the limit of 1 MiB");
    } else if (socket->incoming.size > 0 && must_make_space(socket)) {
        websocket_close(socket, CLOSE_TOO_LARGE, "too many large messages are under way");
    }
    bool is_last = lws_is_final_fragment(socket->lws);
    if (!is_last || socket->incoming.size > 0) {
        buffer_append(&socket->incoming, piece.data, piece.size);
        piece = buffer_bytes(&socket->incoming);
    }
    if (is_last && !socket->close_code) {
        on_message(socket, piece);
    }
    if (is_last || socket->close_code) {
        buffer_free(&socket->incoming);
    }
    count_held(socket);
    if (must_wait(socket, now)) {
        socket->waits_to_read = true;
        control_reading(socket);
    }
}

/* lws sends a close frame of its own. It would go on to deliver messages, and to let us send them. */
static void leave_closing_to_lws(struct websocket *socket) {
    socket->close_code = CLOSE_PROTOCOL_ERROR;
    socket->has_sent_close = true;
    drop_outgoing(socket);
}

/* Whether lws is to echo the frame before it hangs up. It replaces a code that is not allowed. */
static bool on_close_frame(struct websocket *socket, struct bytes payload) {
    bool is_answer = socket->has_sent_close;
    leave_closing_to_lws(socket);
    bool is_sound = payload.size == 0 ||
                    (payload.size >= 2 && utf8_is_valid((struct bytes){payload.data + 2, payload.size - 2}));
    return is_sound && !is_answer;
}

static void release(struct websocket *socket) {
    socket->lws = NULL;
    list_remove(&socket->websockets->open, &socket->link);
    socket_budget_give_back(socket->websockets->sockets);
    list_remove(&socket->websockets->waiting, &socket->in_waiting);
    buffer_free(&socket->incoming);
    drop_outgoing(socket);
    account_hold(socket->account, SHARE_CONNECTIONS, &socket->held_connections, 0);
    account_release(socket->account);
    socket->account = NULL;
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
    case LWS_CALLBACK_WS_PEER_INITIATED_CLOSE:
        return *socket && on_close_frame(*socket, (struct bytes){data, size}) ? 0 : -1;
    case LWS_CALLBACK_WS_SERVER_DROP_PROTOCOL: /* The only sign that lws has found a bad frame. */
        if (socket && *socket) {
            leave_closing_to_lws(*socket);
        }
        return 0;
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

/* 16 bytes in base 64. */
static bool is_handshake_key(const char *key) {
    size_t digits = strspn(key, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
    return digits == HANDSHAKE_KEY_DIGITS && strcmp(key + digits, "==") == 0;
}

/* lws gets a request of our making, so that it sees no key and nothing that it might take for HTTP. */
static bool make_handshake(struct exchange *exchange, struct buffer *handshake) {
    const char *key = exchange_header(exchange, "Sec-WebSocket-Key");
    if (strcmp(exchange->method, "GET") != 0 || !exchange_header_has(exchange, "Upgrade", "websocket") ||
        !key || !exchange_header_has(exchange, "Sec-WebSocket-Version", "13")) {
        exchange_add_header(exchange, "Upgrade", "websocket");
        exchange_add_header(exchange, "Sec-WebSocket-Version", "13");
        return exchange_refuse(exchange, 426, "websocket_needed", "this route is a WebSocket");
    }
    if (!exchange_header(exchange, "Host") || !exchange_header_has(exchange, "Connection", "Upgrade")) {
        return exchange_refuse(exchange, 400, "websocket_headers_missing",
                               "a WebSocket needs the headers 'Host' and 'Connection: Upgrade'");
    }
    if (!is_handshake_key(key)) {
        return exchange_refuse(exchange, 400, "websocket_key_malformed", "Sec-WebSocket-Key is malformed");
    }
    const char *offers = exchange_header(exchange, "Sec-WebSocket-Protocol");
    if (offers && !exchange_header_has(exchange, "Sec-WebSocket-Protocol", STREAM_SUBPROTOCOL)) {
        return exchange_refuse(exchange, 400, "other_subprotocol", "this server speaks the subprotocol %s",
                               STREAM_SUBPROTOCOL);
    }
    buffer_printf(handshake,
                  "GET / HTTP/1.1\r\nHost: lab80\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                  "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: %s\r\n%s\r\n",
                  key, offers ? "Sec-WebSocket-Protocol: " STREAM_SUBPROTOCOL "\r\n" : "");
    return true;
}

bool websocket_accept(struct websocket *socket, const struct websocket_operations *operations,
                      struct websockets *websockets, struct exchange *exchange, const char *key_hash) {
    struct buffer handshake = {0};
    if (!make_handshake(exchange, &handshake)) {
        return false;
    }
    int descriptor = http_take_socket(exchange);
    if (descriptor < 0) {
        buffer_free(&handshake);
        return false;
    }
    setsockopt(descriptor, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){UNSENT_IN_KERNEL}, sizeof(int));
    *socket = (struct websocket){.operations = operations,
                                 .websockets = websockets,
                                 .key_hash = key_hash,
                                 .account = account_retain(exchange->account)};
    account_hold(socket->account, SHARE_CONNECTIONS, &socket->held_connections, 1);
    list_append(&websockets->open, &socket->link);
    websockets->adopting = socket; /* lws establishes it within this call. */
    lws_adopt_socket_vhost_readbuf(websockets->vhost, descriptor, (const char *)handshake.data,
                                   handshake.size);
    websockets->adopting = NULL;
    buffer_free(&handshake);
    if (!socket->lws) {
        release(socket);
        return exchange_refuse(exchange, 400, "client_gone",
                               "the client has gone"); /* Any other cause, lws has logged. */
    }
    return true;
}

static void log_error(int level, const char *line) {
    (void)level;
    if (!strstr(line, "adopt_socket_readbuf")) { /* It says so at every adoption. */
        log_line(LOG_LEVEL_WARNING, "libwebsockets: %.*s", (int)strcspn(line, "\n"), line);
    }
}

bool websockets_start(struct websockets *websockets, struct metrics *metrics, struct failure *failure) {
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
    void *loops[] = {&websockets->loop->uv};
    struct lws_context_creation_info settings = {
        .options = LWS_SERVER_OPTION_LIBUV | LWS_SERVER_OPTION_EXPLICIT_VHOSTS,
        .foreign_loops = loops,
        .pcontext = &websockets->context,
        .user = websockets,
        .uid = -1,
        .gid = -1,
        .port = CONTEXT_PORT_NO_LISTEN_SERVER,
        .protocols = protocols,
        .retry_and_idle_policy = &pings,
    };
    uv_timer_init(&websockets->loop->uv, &websockets->timer);
    lws_set_log_level(LLL_ERR, log_error);
    websockets->context = lws_create_context(&settings);
    websockets->vhost = websockets->context ? lws_create_vhost(websockets->context, &settings) : NULL;
    metrics_add_total(metrics, "stream_bytes_sent_total", &websockets->bytes_sent,
                      "Bytes of WebSocket messages sent.");
    metrics_add_total(metrics, "stream_bytes_received_total", &websockets->bytes_received,
                      "Bytes of WebSocket messages received.");
    return websockets->vhost ||
           failure_refuse(failure, FAILURE_HOST, "websockets_cannot_start",
                          "libwebsockets cannot start; is libwebsockets-evlib-uv installed?");
}

void websockets_close(struct websockets *websockets, enum close_code code, const char *reason,
                      const char *key_hash) {
    LIST_EACH(socket, &websockets->open, struct websocket, link) {
        if (!key_hash || strcmp(socket->key_hash, key_hash) == 0) {
            websocket_close(socket, code, reason);
        }
    }
}

void websockets_stop(struct websockets *websockets) {
    if (websockets->timer.loop) { /* The server's start may have failed before. */
        uv_close((uv_handle_t *)&websockets->timer, NULL);
    }
    /* On a foreign loop, the first call closes lws's handles and the second frees it. */
    for (int call = 0; call < 2; call++) {
        if (websockets->context) {
            lws_context_destroy(websockets->context);
        }
        uv_run(&websockets->loop->uv, UV_RUN_DEFAULT);
    }
}
