#include "server/serial/gateway.h"

#include <stdlib.h>

#include "server/rooms/room.h"
#include "server/serial/port.h"
#include "server/serial/serial_code.h"
#include "server/server.h"

#define PROMPT "Serial code: "

enum {
    PATIENCE_MS = 60000,
    MAX_TRIES = 3,
    MAX_CALLERS = 256, /* That have not given a code yet. The one that has waited longest makes way. */
    MAX_TYPED = 32,
    MAX_BYTES = 1024, /* From one caller, with all its corrections. */
    DELETE = 0x7f,
};

struct gateway {
    struct server *server;
    struct sockaddr_storage address;
    uv_tcp_t listener;
    struct list callers;
};

struct caller {
    struct tcp_reception reception;
    struct gateway *gateway;
    struct link link;
    struct tcp_plug *client;
    uint8_t typed[MAX_TYPED];
    size_t typed_size, bytes, tries;
};

/* A raw client echoes by itself, if it wants to. */
static void echo(const struct caller *caller, const char *text) {
    if (caller->client->telnet) {
        tcp_plug_say(caller->client, text);
    }
}

static void edit(struct caller *caller, uint8_t key) {
    if ((key == '\b' || key == DELETE) && caller->typed_size > 0) {
        caller->typed_size--;
        echo(caller, "\b \b");
    } else if (key >= ' ' && key < DELETE && caller->typed_size < MAX_TYPED) {
        caller->typed[caller->typed_size++] = key;
        echo(caller, (char[]){(char)key, '\0'});
    }
}

/* An address that has guessed too much still reaches the lines that are in use from it, so that one student
 * cannot lock the class out. */
static bool is_known_at(const struct line *line, uint64_t source) {
    const struct room *room = line->seat->classroom;
    return line->code_source == source || (room && room_knows_source(room, source));
}

/* False once the caller is no longer the gateway's. */
static bool try_code(struct caller *caller, uint8_t line_end, struct bytes rest) {
    struct server *server = caller->gateway->server;
    struct tcp_plug *client = caller->client;
    struct sockaddr_storage peer = socket_peer(&client->socket);
    uint64_t source = guesses_source(&server->guesses, &peer);
    bool may_guess = guesses_allow(&server->guesses, source);
    echo(caller, "\r\n");
    struct line *line = serial_code_find(server, (struct bytes){caller->typed, caller->typed_size});
    if (line && (may_guess || is_known_at(line, source))) {
        line->code_source = source;
        client->greeting = "Connected.\r\n";
        client->skips_line_end = line_end == '\r';
        tcp_plug_join(client, line, rest);
        return false;
    }
    if (!may_guess) {
        tcp_plug_dismiss(client, "too many wrong codes have come from your address; try again in a minute");
        return false;
    }
    guesses_count_miss(&server->guesses, source);
    if (++caller->tries == MAX_TRIES) {
        tcp_plug_dismiss(client, "no seat has this code");
        return false;
    }
    caller->typed_size = 0;
    tcp_plug_say(client, "No seat has this code.\r\n" PROMPT);
    return true;
}

static void receive(struct tcp_reception *reception, struct bytes bytes) {
    struct caller *caller = CONTAINER_OF(reception, struct caller, reception);
    for (struct reader reader = {.rest = bytes}; reader.rest.size > 0;) {
        uint8_t key = reader_u8(&reader) & 0x7f; /* A client may add parity. */
        if (++caller->bytes > MAX_BYTES) {
            tcp_plug_dismiss(caller->client, "this port wants a seat's serial code first");
            return;
        }
        if ((key != '\r' && key != '\n') || caller->typed_size == 0) {
            edit(caller, key);
        } else if (!try_code(caller, key, reader.rest)) {
            return;
        }
    }
}

static void free_caller(struct tcp_reception *reception) {
    struct caller *caller = CONTAINER_OF(reception, struct caller, reception);
    list_remove(&caller->gateway->callers, &caller->link);
    free(caller);
}

static void lose_patience(uv_timer_t *timer) {
    tcp_plug_dismiss(CONTAINER_OF(timer, struct tcp_plug, timer), "no code came within a minute");
}

static void on_connection(uv_stream_t *listener, int status) {
    struct gateway *gateway = CONTAINER_OF(listener, struct gateway, listener);
    struct server *server = gateway->server;
    struct tcp_plug *client =
        status == 0 ? tcp_plug_accept(listener, server, server->config->serial.gateway.protocol) : NULL;
    if (!client) {
        return;
    }
    if (gateway->callers.count == MAX_CALLERS) {
        tcp_plug_dismiss(LIST_MEMBER(gateway->callers.first, struct caller, link)->client,
                         "too many callers are waiting to give a code");
    }
    struct caller *caller = allocate(sizeof *caller);
    *caller = (struct caller){.reception = {receive, free_caller}, .gateway = gateway, .client = client};
    list_append(&gateway->callers, &caller->link);
    client->plug.kind = GATEWAY_KIND;
    uv_timer_start(&client->timer, lose_patience, PATIENCE_MS, 0);
    tcp_plug_receive_at(client, &caller->reception);
    tcp_plug_say(client, "lab80 V.24 gateway\r\n" PROMPT);
}

bool gateway_open(struct server *server, struct failure *failure) {
    if (!server->config->serial.gateway.is_on) {
        return true;
    }
    struct gateway *gateway = server->serial.gateway = allocate(sizeof *gateway);
    gateway->server = server;
    gateway->address = server->config->serial.gateway.address;
    uv_tcp_init(&server->loop, &gateway->listener);
    return socket_listen(&gateway->listener, &gateway->address, on_connection, failure) ||
           failure_prefix(failure, "the serial gateway");
}

static void free_gateway(uv_handle_t *listener) {
    free(CONTAINER_OF(listener, struct gateway, listener));
}

void gateway_close(struct server *server) {
    struct gateway *gateway = server->serial.gateway;
    if (!gateway) {
        return;
    }
    LIST_EACH(caller, &gateway->callers, struct caller, link) {
        tcp_plug_dismiss(caller->client, "the server is stopping");
    }
    server->serial.gateway = NULL;
    uv_close((uv_handle_t *)&gateway->listener, free_gateway);
}

cJSON *gateway_describe(const struct gateway *gateway) {
    return listener_describe(gateway->server->config->serial.gateway.protocol, &gateway->address);
}
