#include "server/net/exchange.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <uv.h>

#include "protocol/url.h"

const char *pairs_find(const struct buffer *pairs, const char *name, const char *previous) {
    size_t at = previous ? (size_t)(previous - (const char *)pairs->data) + strlen(previous) + 1 : 0;
    while (at < pairs->size) {
        const char *key = (const char *)pairs->data + at;
        const char *value = key + strlen(key) + 1;
        if (strcasecmp(key, name) == 0) {
            return value;
        }
        at += strlen(key) + strlen(value) + 2;
    }
    return NULL;
}

const char *exchange_header(const struct exchange *exchange, const char *name) {
    return pairs_find(&exchange->headers, name, NULL);
}

const char *exchange_next_header(const struct exchange *exchange, const char *name, const char *previous) {
    return pairs_find(&exchange->headers, name, previous);
}

bool exchange_header_has(const struct exchange *exchange, const char *name, const char *item) {
    const char *list = exchange_header(exchange, name);
    while (list && !header_has_item(list, item)) {
        list = exchange_next_header(exchange, name, list);
    }
    return list != NULL;
}

size_t exchange_body_size(const struct exchange *exchange) {
    return exchange->bytes_set_aside + exchange->body.size;
}

bool exchange_charge_to(struct exchange *exchange, struct account *account) {
    if (account_has_reached_share(account, SHARE_CONNECTIONS, 0)) {
        account_note_excess(account, SHARE_CONNECTIONS, uv_hrtime());
        return exchange_refuse(exchange, 429, "connections_over_share",
                               "too many requests and streams are open with this seat's keys; close some "
                               "windows, or wait for the answers");
    }
    if (account_is_full(account, SHARE_CONNECTIONS, 0, 1)) {
        return exchange_refuse(exchange, 429, "connections_over_group_share",
                               "too many requests and streams are open in this room or exhibit; try again "
                               "when some have ended");
    }
    size_t bytes = exchange->held_bytes;
    exchange->held_bytes = exchange->held_connections = 0; /* Nobody has held them so far. */
    exchange->account = account_retain(account);
    account_hold(account, SHARE_MEMORY, &exchange->held_bytes, bytes);
    account_hold(account, SHARE_CONNECTIONS, &exchange->held_connections, 1);
    return true;
}

void exchange_add_header(struct exchange *exchange, const char *name, const char *value) {
    buffer_printf(&exchange->response.headers, "%s: %s\r\n", name, value);
}

static bool is_plain(char character) {
    return isalnum((unsigned char)character) || character == '.' || character == '-' || character == '_';
}

void exchange_name_download(struct exchange *exchange, const char *file_name) {
    struct buffer value = {0};
    buffer_append_text(&value, "attachment; filename=\"");
    for (const char *text = file_name; *text; text++) {
        buffer_append_u8(&value, is_plain(*text) ? *text : '_');
    }
    buffer_append_text(&value, "\"; filename*=UTF-8''"); /* RFC 6266 */
    url_encode(bytes_of_text(file_name), &value);
    exchange_add_header(exchange, "Content-Disposition", buffer_text(&value));
    buffer_free(&value);
}

struct failure *exchange_failure(struct exchange *exchange, unsigned status) {
    exchange->response.status = status;
    return exchange->failure;
}

/* A target may be a whole URL (RFC 6455, 4.2.1). */
static char *skip_host(char *target) {
    size_t scheme = strncasecmp(target, "http://", 7) == 0    ? 7
                    : strncasecmp(target, "https://", 8) == 0 ? 8
                                                              : 0;
    return scheme ? target + scheme + strcspn(target + scheme, "/?") : target;
}

bool exchange_split_target(struct exchange *exchange, const char *base_path) {
    char *target = skip_host((char *)buffer_text(&exchange->target));
    char *query = strchr(target, '?');
    if (query) {
        *query++ = '\0';
    }
    size_t size = strlen(base_path);
    bool has_base = strncmp(target, base_path, size) == 0 && (target[size] == '/' || target[size] == '\0');
    exchange->path = has_base ? target + size : target;
    return (target[0] == '/' && (!query || url_decode_query(query, &exchange->query))) ||
           exchange_refuse(exchange, 400, "address_malformed", "the address is malformed");
}

void exchange_free(struct exchange *exchange) {
    account_hold(exchange->account, SHARE_MEMORY, &exchange->held_bytes, 0);
    account_hold(exchange->account, SHARE_CONNECTIONS, &exchange->held_connections, 0);
    account_release(exchange->account);
    buffer_free(&exchange->body);
    buffer_free(&exchange->target);
    buffer_free(&exchange->headers);
    buffer_free(&exchange->query);
    buffer_free(&exchange->response.headers);
    buffer_free(&exchange->response.body);
}
