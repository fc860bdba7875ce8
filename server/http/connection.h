/* HTTP/1.1 on the loop: the listener, and each connection's requests one after the other. */
#pragma once
#include "server/base/table.h"
#include "server/http/request.h"

struct http {
    uv_tcp_t listener;
    struct sockaddr_storage address;
    struct list connections;
    bool has_caller; /* One came before http_start. */
    struct table address_counts;
    size_t body_bytes, answer_bytes; /* Of all connections together. */
    size_t requests, errors, bytes_received, bytes_sent;
    uint64_t logged_minute; /* For request_log. */
    size_t logged_refusals;
};

/* Binds at once, so that a port in use shows first; requests are read from http_start on. */
bool http_listen(struct server *server, struct failure *failure);
void http_start(struct server *server);
void http_close(struct server *server); /* When no request is being worked on. */

void connection_answer(struct request *request); /* Sends its response, and destroys it. */
/* Takes the request's socket away from HTTP, with its place in the socket budget; no answer is sent then.
 * Gives -1, with the request's failure set, if it cannot. */
int connection_take_socket(struct request *request);
