/* TCP addresses, listening, and the count of all open sockets. */
#pragma once
#include <uv.h>

#include "core/base/buffer.h"
#include "core/base/failure.h"

enum { ADDRESS_TEXT_SIZE = 64 };

/* These two may ask the resolver, which blocks: they are for start-up. */
bool address_resolve(const char *host, struct sockaddr_storage *address, struct failure *failure);
bool address_parse(const char *host_and_port, struct sockaddr_storage *address, struct failure *failure);

unsigned address_port(const struct sockaddr_storage *address);
void address_set_port(struct sockaddr_storage *address, unsigned port);
void address_format_host(const struct sockaddr_storage *address, char text[ADDRESS_TEXT_SIZE]);
void address_format(const struct sockaddr_storage *address, char text[ADDRESS_TEXT_SIZE]); /* HOST:PORT */

/* Where a browser on this host finds a listener, with a final slash. */
void address_append_url(const struct sockaddr_storage *address, const char *base_path, struct buffer *url);

/* Binds an initialised handle. For port 0, `address` gets the port that was picked. */
bool socket_listen(uv_tcp_t *listener, struct sockaddr_storage *address, uv_connection_cb on_connection,
                   struct failure *failure);
struct sockaddr_storage socket_peer(const uv_tcp_t *socket);
/* For a socket that the caller closes next. Unless many others wait so, the connection stays for a moment to
 * take what the peer sends, since a reset could cost it the text. */
void socket_say_farewell(uv_tcp_t *socket, const char *text);
/* Takes a waiting connection, says `farewell` and closes it. */
void socket_turn_away(uv_stream_t *listener, const char *farewell);
/* For uv_read_start. All sockets share one buffer, which is good until the read callback returns. */
void socket_lend_buffer(uv_handle_t *handle, size_t suggested_size, uv_buf_t *buffer);

/* Keeps the server clear of the limit on descriptors, at which libuv closes new connections without a word.
 */
struct socket_budget {
    size_t open, limit;
};

/* Raises the process's limit as far as `wanted` needs and the host allows. */
void socket_budget_init(struct socket_budget *budget, size_t wanted);
bool socket_budget_take(struct socket_budget *budget);
void socket_budget_give_back(struct socket_budget *budget);
