/* HTTP/1.1 on the loop: the listener, and each connection's requests one after the other. */
#pragma once
#include "server/base/loop.h"
#include "server/base/metrics.h"
#include "server/base/table.h"
#include "server/config/server_config.h"
#include "server/net/exchange.h"

/* What gives requests their meaning. */
struct http_handler {
    struct exchange *(*create)(struct http_handler *handler); /* Zeroed, but for its `failure`. */
    bool (*admit)(struct exchange *exchange); /* Before any of the body is read. Sets `body_limit`. */
    /* A body that is larger than its account's share of memory comes in pieces. This must take `body` away,
     * count it in `bytes_set_aside`, and lead to http_read_more. */
    void (*set_aside)(struct exchange *exchange);
    /* Once it is whole, or has been refused. It must lead to http_answer, even if the client has gone. */
    void (*handle)(struct exchange *exchange, bool is_good);
    /* The body has gone out, and bytes are to follow. It must put the next ones there, bring
     * `bytes_to_follow` up to date, and lead to http_answer_more. */
    void (*go_on)(struct exchange *exchange);
    void (*destroy)(struct exchange *exchange);
    /* For a connection that is refused before it has sent a request: appends the body of the answer. */
    void (*turn_away)(struct http_handler *handler, const struct exchange *refused, struct buffer *body);
};

struct http {
    /* Set before http_listen. */
    const struct server_config *config;
    struct loop *loop;
    struct socket_budget *sockets;
    struct http_handler *handler;

    struct sockaddr_storage address;
    bool is_serving;

    /* Private to server/net. */
    uv_tcp_t listener;
    struct list connections;
    bool has_caller; /* One came before http_start. */
    struct table address_counts;
    struct discarding {
        uv_timer_t timer;
        struct list paused;
        unsigned reads; /* Since the timer's last tick. */
    } discarding;
    size_t body_bytes, answer_bytes; /* Of all connections together. */
    uint64_t requests, errors, bytes_received, bytes_sent;
};

/* Binds at once, so that a port in use shows first; requests are read from http_start on. */
bool http_listen(struct http *http, struct metrics *metrics, struct failure *failure);
void http_start(struct http *http);
void http_close(struct http *http); /* When no request is being worked on. */

/* Fails for a large answer to a GET while much is unread. A GET has changed nothing, and can be sent again.
 */
bool http_may_answer(const struct http *http, struct exchange *exchange);
void http_answer(struct http *http,
                 struct exchange *exchange); /* Sends its response, which has a status, and destroys it. */
void http_answer_more(struct http *http, struct exchange *exchange, bool is_good); /* If not, it hangs up. */
void http_read_more(struct http *http, struct exchange *exchange, bool is_good); /* If not, it is refused. */
bool http_client_has_gone(const struct exchange *exchange);
bool http_refuse_for_memory(struct exchange *exchange); /* Its account holds its share. Gives false. */
/* Takes the exchange's socket away from HTTP, with its place in the socket budget; no answer is sent then.
 * Gives -1, with the failure set, if it cannot. */
int http_take_socket(struct exchange *exchange);
