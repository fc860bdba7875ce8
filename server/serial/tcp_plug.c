#include "server/serial/tcp_plug.h"

#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/telnet_codec.h"
#include "server/server.h"

enum {
    FULL_BACKLOG = 16 * 1024,
    SEND_BUFFER_SIZE = 32 * 1024, /* Small, so that CTS drops soon after the client stops reading. */
    /* A client that hangs up and calls again may be heard calling first. */
    RETRY_MS = 250,
    /* One that has only closed its sending half still gets the guest's answer. */
    LINGER_MS = 2000,
    FLUSH_MS = 100,
    KEEPALIVE_IDLE_SECONDS = 30,
    KEEPALIVE_INTERVAL_SECONDS = 10,
    KEEPALIVE_PROBES = 3,
};

struct tcp_plug {
    struct plug plug;
    struct line *line; /* With a reference to its seat. */
    enum port_protocol protocol;
    struct link link;
    uv_tcp_t socket;
    uv_timer_t timer;
    uv_write_t write;
    struct telnet_codec *telnet;
    struct buffer waiting, writing;
    bool is_reading, cannot_write, is_closing;
};

const char *port_protocol_name(enum port_protocol protocol) {
    return protocol == PORT_TELNET ? "telnet" : "raw";
}

bool port_protocol_parse(const char *name, enum port_protocol *protocol, struct failure *failure) {
    *protocol = strcmp(name, "telnet") == 0 ? PORT_TELNET : PORT_RAW;
    return strcmp(name, port_protocol_name(*protocol)) == 0 ||
           failure_set(failure, FAILURE_INVALID, "unknown protocol '%s' (there are: telnet, raw)", name);
}

static void free_plug(uv_handle_t *timer) {
    struct tcp_plug *client = CONTAINER_OF(timer, struct tcp_plug, timer);
    socket_budget_give_back(&client->line->seat->server->sockets);
    seat_release(client->line->seat);
    telnet_codec_destroy(client->telnet);
    buffer_free(&client->waiting);
    buffer_free(&client->writing);
    free(client);
}

static void close_timer(uv_handle_t *socket) {
    uv_close((uv_handle_t *)&CONTAINER_OF(socket, struct tcp_plug, socket)->timer, free_plug);
}

static void close_plug(struct tcp_plug *client) {
    if (client->is_closing) {
        return;
    }
    client->is_closing = true;
    list_remove(&client->line->seat->server->serial.tcp_plugs, &client->link);
    line_unplug(&client->plug);
    uv_timer_stop(&client->timer);
    uv_close((uv_handle_t *)&client->socket, close_timer);
}

static void on_read(uv_stream_t *socket, ssize_t size, const uv_buf_t *buffer);
static void on_written(uv_write_t *write, int status);

static size_t backlog(const struct tcp_plug *client) {
    return client->waiting.size + client->writing.size;
}

static void start_writing(struct tcp_plug *client) {
    uv_stream_t *socket = (uv_stream_t *)&client->socket;
    if (client->cannot_write) {
        buffer_free(&client->waiting);
    } else if (client->writing.size == 0 && client->waiting.size > 0) {
        client->writing = client->waiting;
        client->waiting = (struct buffer){0};
        uv_buf_t bytes = uv_buf_init((char *)client->writing.data, client->writing.size);
        if (uv_write(&client->write, socket, &bytes, 1, on_written) != 0) {
            client->cannot_write = true;
            buffer_free(&client->writing);
        }
    }
}

/* Keeps both directions moving, as far as the other end takes it. */
static void regulate(struct tcp_plug *client) {
    if (client->is_closing) {
        return;
    }
    start_writing(client);
    plug_set_full(&client->plug, backlog(client) >= FULL_BACKLOG);
    /* The answers to a Telnet client's requests add to the backlog too. */
    bool reads = client->plug.sharing == PLUG_EXCLUSIVE && line_has_room(client->line) &&
                 backlog(client) < PLUG_BACKLOG_LIMIT;
    if (reads != client->is_reading) {
        uv_stream_t *socket = (uv_stream_t *)&client->socket;
        client->is_reading = reads;
        (void)(reads ? uv_read_start(socket, socket_lend_buffer, on_read) : uv_read_stop(socket));
    }
}

static void on_written(uv_write_t *write, int status) {
    struct tcp_plug *client = CONTAINER_OF(write, struct tcp_plug, write);
    buffer_free(&client->writing);
    /* What the client sent before it went is still to be read. */
    client->cannot_write |= status < 0;
    if (client->cannot_write && client->plug.sharing == PLUG_LEAVING) {
        close_plug(client);
    }
    regulate(client);
}

static void end_lingering(uv_timer_t *timer) {
    struct tcp_plug *client = CONTAINER_OF(timer, struct tcp_plug, timer);
    if (line_is_drained(client->line) && backlog(client) == 0) {
        close_plug(client);
    }
}

static void linger(struct tcp_plug *client) {
    uv_timer_start(&client->timer, end_lingering, LINGER_MS, LINGER_MS);
}

static void on_read(uv_stream_t *socket, ssize_t size, const uv_buf_t *buffer) {
    struct tcp_plug *client = CONTAINER_OF(socket, struct tcp_plug, socket);
    struct bytes received = {(uint8_t *)buffer->base, MAX(size, 0)};
    if (size == UV_EOF && !client->cannot_write) {
        plug_start_leaving(&client->plug);
        linger(client);
    } else if (size < 0) {
        close_plug(client);
    } else if (!client->telnet) {
        line_send(client->line, received);
    } else {
        struct telnet_input input = {0};
        bool is_sound = telnet_codec_decode(client->telnet, received, &input);
        line_send(client->line, buffer_bytes(&input.data));
        buffer_free(&input.data);
        if (input.has_break) {
            line_send_break(client->line);
        }
        if (!is_sound) {
            close_plug(client);
        }
    }
    regulate(client);
}

static void flush_telnet(uv_timer_t *timer) {
    struct tcp_plug *client = CONTAINER_OF(timer, struct tcp_plug, timer);
    telnet_codec_flush(client->telnet);
    regulate(client);
}

static void receive(struct plug *plug, struct bytes bytes) {
    struct tcp_plug *client = CONTAINER_OF(plug, struct tcp_plug, plug);
    if (backlog(client) >= PLUG_BACKLOG_LIMIT) {
        plug_count_loss(plug, bytes.size);
    } else if (!client->telnet) {
        buffer_append(&client->waiting, bytes.data, bytes.size);
    } else if (telnet_codec_encode(client->telnet, bytes)) {
        uv_timer_start(&client->timer, flush_telnet, FLUSH_MS, 0);
    }
    if (plug->sharing == PLUG_LEAVING) {
        linger(client);
    }
    regulate(client);
}

static void has_room(struct plug *plug) {
    regulate(CONTAINER_OF(plug, struct tcp_plug, plug));
}

static void unplugged(struct plug *plug) {
    close_plug(CONTAINER_OF(plug, struct tcp_plug, plug));
}

static const struct plug_operations operations = {
    .receive = receive, .has_room = has_room, .unplugged = unplugged};

static bool try_line(struct tcp_plug *client, struct failure *failure) {
    if (!line_plug(client->line, &client->plug, failure)) {
        return false;
    }
    client->telnet = client->protocol == PORT_TELNET ? telnet_codec_create(&client->waiting) : NULL;
    regulate(client);
    return true;
}

static void try_line_again(uv_timer_t *timer) {
    struct tcp_plug *client = CONTAINER_OF(timer, struct tcp_plug, timer);
    struct failure failure;
    if (try_line(client, &failure)) {
        return;
    }
    if (client->protocol == PORT_TELNET) {
        buffer_printf(&client->waiting, "lab80: busy: %s\r\n", failure.message);
        uv_buf_t text = uv_buf_init((char *)client->waiting.data, client->waiting.size);
        uv_try_write((uv_stream_t *)&client->socket, &text, 1);
    }
    /* Closing with unread bytes would reset the connection, and the client might miss the message. */
    uv_os_fd_t descriptor;
    if (uv_fileno((uv_handle_t *)&client->socket, &descriptor) == 0) {
        recv(descriptor, NULL, PLUG_BACKLOG_LIMIT, MSG_TRUNC | MSG_DONTWAIT);
    }
    close_plug(client);
}

static void tune(uv_tcp_t *socket) {
    uv_tcp_nodelay(socket, true);
    uv_send_buffer_size((uv_handle_t *)socket, &(int){SEND_BUFFER_SIZE});
    uv_tcp_keepalive(socket, true, KEEPALIVE_IDLE_SECONDS);
    uv_os_fd_t descriptor;
    if (uv_fileno((uv_handle_t *)socket, &descriptor) == 0) {
        setsockopt(descriptor, IPPROTO_TCP, TCP_KEEPINTVL, &(int){KEEPALIVE_INTERVAL_SECONDS}, sizeof(int));
        setsockopt(descriptor, IPPROTO_TCP, TCP_KEEPCNT, &(int){KEEPALIVE_PROBES}, sizeof(int));
    }
}

void tcp_plug_accept(uv_stream_t *listener, struct line *line, enum port_protocol protocol) {
    struct server *server = line->seat->server;
    if (!socket_budget_take(&server->sockets)) {
        socket_turn_away(listener, protocol == PORT_TELNET ? "lab80: too many connections\r\n" : "");
        return;
    }
    struct tcp_plug *client = allocate(sizeof *client);
    client->plug = (struct plug){
        .operations = &operations, .sharing = PLUG_EXCLUSIVE, .kind = port_protocol_name(protocol)};
    client->line = line;
    client->protocol = protocol;
    seat_retain(line->seat);
    list_append(&server->serial.tcp_plugs, &client->link);
    uv_tcp_init(&server->loop, &client->socket);
    uv_timer_init(&server->loop, &client->timer);
    if (uv_accept(listener, (uv_stream_t *)&client->socket) != 0) {
        close_plug(client);
        return;
    }
    tune(&client->socket);
    struct sockaddr_storage peer = socket_peer(&client->socket);
    address_format(&peer, client->plug.peer);
    struct failure failure;
    if (!try_line(client, &failure)) {
        uv_timer_start(&client->timer, try_line_again, RETRY_MS, 0);
    }
}

void tcp_plugs_close(struct server *server) {
    LIST_EACH(client, &server->serial.tcp_plugs, struct tcp_plug, link) {
        close_plug(client);
    }
}
