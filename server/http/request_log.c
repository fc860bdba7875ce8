#include "server/http/request_log.h"

#include <string.h>

#include "server/base/log.h"
#include "server/http/router.h"
#include "server/server.h"

/* Strangers can cause any number of refusals, and must not fill the host's disk with them. */
enum { REFUSALS_PER_MINUTE = 60, MINUTE_MS = 60000 };

static bool makes_or_removes(const struct request *request, unsigned status) {
    if (status == 201) {
        return request->route->role == ROLE_ADMIN;
    }
    const char *last = strrchr(request->route->pattern, '/');
    return status == 204 && strcmp(request->method, "DELETE") == 0 &&
           (strcmp(last, "/{seat}") == 0 || strcmp(last, "/{room}") == 0);
}

static bool may_log_refusal(struct server *server) {
    uint64_t minute = uv_now(&server->loop) / MINUTE_MS;
    if (minute != server->http.logged_minute) {
        server->http.logged_minute = minute;
        server->http.logged_refusals = 0;
    }
    return server->http.logged_refusals++ < REFUSALS_PER_MINUTE;
}

static enum log_level level_of(const struct request *request, unsigned status) {
    if (status < 400) {
        return makes_or_removes(request, status) ? LOG_LEVEL_INFO : LOG_LEVEL_DEBUG;
    }
    enum log_level level = status == 429 || status == 503   ? LOG_LEVEL_WARNING
                           : status == 500 || status == 507 ? LOG_LEVEL_ERROR
                           : status == 401                  ? LOG_LEVEL_INFO
                                                            : LOG_LEVEL_DEBUG;
    bool is_told = level == LOG_LEVEL_ERROR ||
                   (level != LOG_LEVEL_DEBUG && log_wants(level) && may_log_refusal(request->server));
    return is_told ? level : LOG_LEVEL_DEBUG;
}

void request_log(const struct request *request, unsigned status) {
    enum log_level level = level_of(request, status);
    if (!log_wants(level)) {
        return;
    }
    const char *route = !request->route            ? "(no route)"
                        : *request->route->pattern ? request->route->pattern
                                                   : "(page)";
    char client[ADDRESS_TEXT_SIZE];
    address_format_host(&request->peer, client);
    struct buffer line = {0};
    buffer_printf(&line, "%u %s %s client=%s role=%s", status, request->method, route, client,
                  role_name(request->grant.role));
    if (request->room) {
        buffer_printf(&line, " room=%s", request->room->id);
    }
    if (request->seat) {
        buffer_printf(&line, " seat=%s", request->seat->id);
    }
    if (status >= 500) {
        buffer_printf(&line, ": %s", request->failure.message);
    }
    log_line(level, "%s", buffer_text(&line));
    buffer_free(&line);
}

void request_log_turned_away(struct server *server, const struct sockaddr_storage *peer, unsigned status,
                             const char *reason) {
    char client[ADDRESS_TEXT_SIZE];
    address_format_host(peer, client);
    log_line(may_log_refusal(server) ? LOG_LEVEL_WARNING : LOG_LEVEL_DEBUG, "%u (connection) client=%s: %s",
             status, client, reason);
}
