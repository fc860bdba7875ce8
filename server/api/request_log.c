#include "server/api/request_log.h"

#include <string.h>

#include "server/api/route.h"
#include "server/base/log.h"

/* Strangers can cause any number of refusals, and must not fill the host's disk with them. */
enum { REFUSALS_PER_MINUTE = 60, MINUTE_MS = 60000 };

static bool may_log_refusal(struct api *api) {
    uint64_t minute = uv_now(&api->loop->uv) / MINUTE_MS;
    if (minute != api->logged_minute) {
        api->logged_minute = minute;
        api->logged_refusals = 0;
    }
    return api->logged_refusals++ < REFUSALS_PER_MINUTE;
}

static bool is_visitors(const struct request *request) {
    return (request->seat && seat_is_transient(request->seat)) ||
           (request->route && request->route->role == ROLE_NONE && request_parameter(request, "exhibit"));
}

static enum log_level level_of(const struct request *request, unsigned status) {
    if (status < 400) {
        return request->route->traits & IS_LOGGED && !is_visitors(request) ? LOG_LEVEL_INFO : LOG_LEVEL_DEBUG;
    }
    enum log_level level = status == 429 || status == 503   ? LOG_LEVEL_WARNING
                           : status == 500 || status == 507 ? LOG_LEVEL_ERROR
                           : status == 401                  ? LOG_LEVEL_INFO
                                                            : LOG_LEVEL_DEBUG;
    bool is_told =
        status == 500 || (level != LOG_LEVEL_DEBUG && log_wants(level) && may_log_refusal(request->api));
    return is_told ? level : LOG_LEVEL_DEBUG;
}

void request_log(const struct request *request) {
    unsigned status = request->http.response.status;
    enum log_level level = level_of(request, status);
    if (!log_wants(level)) {
        return;
    }
    const char *route = !request->route            ? "(no route)"
                        : *request->route->pattern ? request->route->pattern
                                                   : "(page)";
    char client[ADDRESS_TEXT_SIZE];
    address_format_host(&request->http.peer, client);
    struct buffer line = {0};
    buffer_printf(&line, "%u %s %s client=%s role=%s", status, request->http.method, route,
                  is_visitors(request) ? "visitor" : client, role_name(request->grant.role));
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

void request_log_broken_off(const struct request *request) {
    log_line(may_log_refusal(request->api) ? LOG_LEVEL_WARNING : LOG_LEVEL_DEBUG,
             "the answer to %s %s room=%s broke off: %s", request->http.method, request->route->pattern,
             request->room ? request->room->id : "", request->failure.message);
}

void request_log_turned_away(struct api *api, const struct exchange *refused) {
    char client[ADDRESS_TEXT_SIZE];
    address_format_host(&refused->peer, client);
    log_line(may_log_refusal(api) ? LOG_LEVEL_WARNING : LOG_LEVEL_DEBUG, "%u (connection) client=%s: %s",
             refused->response.status, client, refused->failure->message);
}
