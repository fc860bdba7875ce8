/* An HTTP request and its answer, as they pass a connection. */
#pragma once
#include <sys/socket.h>

#include "core/base/buffer.h"
#include "core/base/failure.h"
#include "server/base/account.h"

enum { SMALL_BODY = 64 * 1024 }; /* Never refused for the sake of others' bodies. */

#define BYTES_UNKNOWN SIZE_MAX

struct exchange {
    const char *method;
    struct sockaddr_storage peer; /* Behind a trusted proxy, the client that it names. */
    const char *path;             /* Without the base path; not decoded. */
    struct buffer headers, query; /* Names and values, each ended by a NUL. */
    struct buffer body;
    size_t body_limit;
    size_t bytes_set_aside;  /* They came before `body`; see `set_aside` of the handler. */
    struct failure *failure; /* Its handler's. */
    struct account *account; /* After exchange_charge_to. */

    struct response {
        unsigned status; /* If unset: 200 with a type, 204 without, or what fits the failure. */
        const char *type;
        struct buffer headers, body;
        struct bytes lasting_body; /* In place of `body`. */
        size_t bytes_to_follow;    /* After `body`, or BYTES_UNKNOWN; see `go_on` of the handler. */
        bool has_own_policy;       /* For caches and scripts. The default forbids both. */
    } response;

    /* Private to server/net. */
    struct connection *connection; /* NULL once the client has gone. */
    struct buffer target;
    size_t held_bytes, held_connections; /* Of its account. */
};

/* These give NULL for what is missing. Give `previous` to get the next value of the same name. */
const char *pairs_find(const struct buffer *pairs, const char *name, const char *previous);
const char *exchange_header(const struct exchange *exchange, const char *name);
const char *exchange_next_header(const struct exchange *exchange, const char *name, const char *previous);
bool exchange_header_has(const struct exchange *exchange, const char *name,
                         const char *item); /* In any line. */

size_t exchange_body_size(const struct exchange *exchange); /* With what is set aside. */

/* While it has no account, and if possible before its body is read. Fails if the account has its share of
 * connections. */
bool exchange_charge_to(struct exchange *exchange, struct account *account);

void exchange_add_header(struct exchange *exchange, const char *name,
                         const char *value);                                   /* Not users' text. */
void exchange_name_download(struct exchange *exchange, const char *file_name); /* Any text. */
/* Sets the failure, from a code and a format as for failure_refuse, with a status of its own. Gives false. */
#define exchange_refuse(exchange, status, ...)                                                               \
    failure_refuse(exchange_failure(exchange, status), FAILURE_INVALID, __VA_ARGS__)
struct failure *exchange_failure(struct exchange *exchange, unsigned status); /* For exchange_refuse. */

/* For server/net. */
bool exchange_split_target(struct exchange *exchange, const char *base_path); /* Sets path and query. */
void exchange_free(struct exchange *exchange);
