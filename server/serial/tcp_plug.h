/* A TCP connection as a line's plug, raw or Telnet. */
#pragma once
#include "server/serial/line.h"

enum port_protocol { PORT_RAW, PORT_TELNET };

struct server;

struct serial {
    struct list tcp_plugs;
    size_t ports_tried; /* Where the search of the configured range goes on. */
    size_t bytes_to_guests, bytes_from_guests, bytes_lost;
};

const char *port_protocol_name(enum port_protocol protocol);
bool port_protocol_parse(const char *name, enum port_protocol *protocol, struct failure *failure);

void tcp_plug_accept(uv_stream_t *listener, struct line *line, enum port_protocol protocol);
void tcp_plugs_close(struct server *server);
