#include "server/config/server_config.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "server/base/ids.h"
#include "server/config/settings.h"
#include "server/host/class_list.h"
#include "server/host/files.h"
#include "server/host/text_encoding.h"
#include <unistd.h>

enum { FILE_LIMIT = 4 * 1024 * 1024, TEXT_LIMIT = 1024, MEBIBYTE = 1024 * 1024 };
#define MOST_STORED_BYTES (UINT64_MAX >> 20)

static bool read_declared_port(struct declared_seat *seat, const cJSON *json, struct failure *failure) {
    struct declared_port port = {0};
    if (!json_check_keys(json, JSON_KEYS("protocol", "port", "line"), failure) ||
        !port_read_choice(json, seat->config.type, &port.line, &port.protocol, failure) ||
        !json_require(json, "port", failure) ||
        !json_get_number(json, "port", 0, UINT16_MAX, &port.number, failure)) {
        return false;
    }
    for (size_t i = 0; i < seat->port_count; i++) {
        if (seat->ports[i].line == port.line && seat->ports[i].protocol == port.protocol) {
            return failure_set(failure, FAILURE_INVALID, "a line has only one %s port",
                               port_protocol_name(port.protocol));
        }
    }
    seat->ports[seat->port_count++] = port;
    return true;
}

static bool read_declared_seat(struct server_config *config, const cJSON *json, struct failure *failure) {
    struct declared_seat *seat = &config->seats[config->seat_count];
    const cJSON *ports = NULL;
    if (!json_check_keys(json, JSON_KEYS("id", "name", "machine", "settings", "ports"), failure) ||
        !json_require(json, "id", failure) || !json_get_text(json, "id", ID_SIZE - 1, &seat->id, failure) ||
        !json_get_text(json, "name", SEAT_NAME_MAX, &seat->name, failure) ||
        !settings_read_machine(&seat->config, json, failure) ||
        !json_get_array(json, "ports", &ports, failure)) {
        return false;
    }
    if (!id_is_valid(seat->id)) {
        return failure_set(failure, FAILURE_INVALID, "'id' must be lower-case letters, digits and hyphens");
    }
    for (size_t i = 0; i < config->seat_count; i++) {
        if (strcmp(config->seats[i].id, seat->id) == 0) {
            return failure_set(failure, FAILURE_INVALID, "the id '%s' is given twice", seat->id);
        }
    }
    seat->settings = cJSON_GetObjectItemCaseSensitive(json, "settings");
    for (const cJSON *port = ports ? ports->child : NULL; port; port = port->next) {
        if (!read_declared_port(seat, port, failure)) {
            return failure_prefix(failure, "ports[%zu]", seat->port_count);
        }
    }
    return true;
}

static bool read_declared_seats(struct server_config *config, struct failure *failure) {
    const cJSON *seats = NULL;
    if (!json_get_array(config->json, "seats", &seats, failure)) {
        return false;
    }
    size_t count = cJSON_GetArraySize(seats);
    if (count > config->limits.seats) {
        return failure_set(failure, FAILURE_INVALID, "%zu seats are declared, but limits.seats is %zu", count,
                           config->limits.seats);
    }
    config->seats = allocate((count + 1) * sizeof *config->seats);
    for (const cJSON *seat = seats ? seats->child : NULL; seat; seat = seat->next, config->seat_count++) {
        if (!read_declared_seat(config, seat, failure)) {
            return failure_prefix(failure, "seats[%zu]", config->seat_count);
        }
    }
    return true;
}

static bool read_connection_limits(struct server_config *config, const cJSON *json, struct failure *failure) {
    size_t *per_address = &config->limits.connections_per_address;
    if (!json_get_number(json, "connections", 1, 1000000, &config->limits.connections, failure)) {
        return false;
    }
    *per_address = MAX(*per_address, config->limits.connections / 4 * 3);
    return json_get_number(json, "connections_per_address", 1, 1000000, per_address, failure);
}

static bool read_limits(struct server_config *config, struct failure *failure) {
    const cJSON *json = cJSON_GetObjectItemCaseSensitive(config->json, "limits");
    return !json ||
           (json_check_keys(json,
                            JSON_KEYS("seats", "connections", "connections_per_address", "viewers_per_seat",
                                      "printout_bytes", "store_bytes", "seats_per_room", "room_bytes",
                                      "room_cpu_percent", "seat_cpu_percent"),
                            failure) &&
            json_get_number(json, "seats", 1, 1000000, &config->limits.seats, failure) &&
            read_connection_limits(config, json, failure) &&
            json_get_number(json, "viewers_per_seat", 1, 100000, &config->limits.viewers_per_seat, failure) &&
            json_get_number(json, "printout_bytes", 1, 16 * MEBIBYTE, &config->limits.printout_bytes,
                            failure) &&
            json_get_number(json, "seats_per_room", 1, CLASS_LIST_MAX_NAMES, &config->limits.seats_per_room,
                            failure) &&
            json_get_u64(json, "room_bytes", 1, MOST_STORED_BYTES, &config->limits.room_bytes, failure) &&
            json_get_number(json, "room_cpu_percent", 1, 100000, &config->limits.room_cpu_percent, failure) &&
            json_get_number(json, "seat_cpu_percent", 1, 100, &config->limits.seat_cpu_percent, failure) &&
            json_get_u64(json, "store_bytes", 0, MOST_STORED_BYTES, &config->limits.store_bytes, failure)) ||
           failure_prefix(failure, "limits");
}

static bool read_trusted_proxies(struct server_config *config, struct failure *failure) {
    const cJSON *list = NULL;
    if (!json_get_array(config->json, "trusted_proxies", &list, failure)) {
        return false;
    }
    config->trusted_proxies = allocate((cJSON_GetArraySize(list) + 1) * sizeof *config->trusted_proxies);
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next) {
        size_t index = config->trusted_proxy_count++;
        if (!cJSON_IsString(item) || !network_parse(item->valuestring, &config->trusted_proxies[index])) {
            return failure_set(failure, FAILURE_INVALID,
                               "trusted_proxies[%zu] must be an address or a network in figures, such as "
                               "127.0.0.1, ::1 or 192.0.2.0/24",
                               index);
        }
    }
    return true;
}

/* A folder that cannot be read does not stop the server: it may lie on a drive that comes later. */
static bool read_library(struct server_config *config, struct failure *failure) {
    return json_get_text(config->json, "library", TEXT_LIMIT, &config->library, failure) &&
           (!config->library || *config->library ||
            failure_set(failure, FAILURE_INVALID, "'library' must name a folder"));
}

static bool read_diskdefs(struct server_config *config, struct failure *failure) {
    const char *path = NULL;
    if (!json_get_text(config->json, "diskdefs", TEXT_LIMIT, &path, failure)) {
        return false;
    }
    struct buffer text = {0};
    config->diskdefs.keeps_own = true;
    bool is_good = !path || (file_read(path, DISKDEFS_MAX_SIZE, &text, failure) &&
                             (diskdefs_read(&config->diskdefs, buffer_bytes(&text), NULL, failure) ||
                              failure_prefix(failure, "%s", path)));
    buffer_free(&text);
    return is_good || failure_prefix(failure, "diskdefs");
}

static bool read_log_level(struct server_config *config, struct failure *failure) {
    const char *name = "info";
    return json_get_text(config->json, "log_level", TEXT_LIMIT, &name, failure) &&
           (log_level_parse(name, &config->log_level) ||
            failure_set(failure, FAILURE_INVALID, "'log_level' must be debug, info, warning or error"));
}

static bool check_ports_differ(const struct server_config *config, struct failure *failure) {
    uint8_t is_taken[(UINT16_MAX + 1) / 8] = {0};
    for (size_t i = 0; i < config->seat_count; i++) {
        for (size_t j = 0; j < config->seats[i].port_count; j++) {
            size_t port = config->seats[i].ports[j].number;
            if (port != 0 && is_taken[port / 8] >> port % 8 & 1) {
                return failure_set(failure, FAILURE_INVALID, "seats[%zu]: the port %zu is given twice", i,
                                   port);
            }
            is_taken[port / 8] |= 1 << port % 8;
        }
    }
    return true;
}

static bool check_names(const struct server_config *config, struct failure *failure) {
    if (!*config->data) {
        return failure_set(failure, FAILURE_INVALID,
                           "'data' must name a folder; \".\" is the working folder");
    }
    if (*config->node && (!id_is_valid(config->node) || strchr(config->node, '-'))) {
        return failure_set(failure, FAILURE_INVALID, "'node' must be lower-case letters and digits");
    }
    const char *path = config->base_path;
    size_t plain = strspn(path, "/-_.~0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    if (*path && (path[0] != '/' || path[plain] || path[plain - 1] == '/')) {
        return failure_set(failure, FAILURE_INVALID,
                           "'base_path' must look like /lab80, with a slash before and none after");
    }
    for (const cJSON *origin = config->origins ? config->origins->child : NULL; origin;
         origin = origin->next) {
        const char *host = cJSON_IsString(origin) ? strstr(origin->valuestring, "://") : NULL;
        if (!host || strchr(host + 3, '/')) {
            return failure_set(failure, FAILURE_INVALID,
                               "each of 'origins' must look like https://lab.example.org, with no path");
        }
    }
    return true;
}

static bool read_config(struct server_config *config, struct failure *failure) {
    const cJSON *json = config->json;
    return json_check_keys(json,
                           JSON_KEYS("listen", "data", "node", "base_path", "origins", "trusted_proxies",
                                     "print_link", "log_level", "workers", "hibernate_after_seconds",
                                     "serial", "limits", "seats", "exhibits", "visitors", "library",
                                     "diskdefs"),
                           failure) &&
           json_get_text(json, "listen", TEXT_LIMIT, &config->listen, failure) &&
           json_get_text(json, "data", TEXT_LIMIT, &config->data, failure) &&
           json_get_text(json, "node", NODE_NAME_MAX, &config->node, failure) &&
           json_get_text(json, "base_path", TEXT_LIMIT, &config->base_path, failure) &&
           json_get_array(json, "origins", &config->origins, failure) &&
           json_get_bool(json, "print_link", &config->print_link, failure) &&
           json_get_number(json, "workers", 0, 1024, &config->workers, failure) &&
           json_get_number(json, "hibernate_after_seconds", 0, 100000000, &config->hibernate_after_seconds,
                           failure) &&
           read_library(config, failure) && read_diskdefs(config, failure) &&
           read_trusted_proxies(config, failure) && read_log_level(config, failure) &&
           check_names(config, failure) &&
           serial_config_read(&config->serial, cJSON_GetObjectItemCaseSensitive(json, "serial"), failure) &&
           read_limits(config, failure) && read_declared_seats(config, failure) &&
           check_ports_differ(config, failure) && exhibit_config_read(&config->exhibits, json, failure) &&
           (address_parse(config->listen, &config->address, failure) || failure_prefix(failure, "listen"));
}

static cJSON *parse_file(struct bytes file, struct failure *failure) {
    struct buffer text = {0};
    cJSON *json =
        text_decode_unicode(file, &text, failure) ? json_parse_object(buffer_bytes(&text), failure) : NULL;
    buffer_free(&text);
    return json;
}

bool server_config_load(struct server_config *config, const char *path, struct failure *failure) {
    *config = (struct server_config){
        .listen = "127.0.0.1:8080",
        .data = "data",
        .node = "",
        .base_path = "",
        .print_link = !leads_to_journal(STDOUT_FILENO),
        .hibernate_after_seconds = 1800,
        .limits = {.seats = 100000,
                   .connections = 10000,
                   .connections_per_address = 7500,
                   .viewers_per_seat = 1000,
                   .seats_per_room = 500,
                   .room_bytes = 256 * MEBIBYTE,
                   .room_cpu_percent = 100,
                   .seat_cpu_percent = 3,
                   .printout_bytes = 4 * MEBIBYTE},
    };
    struct buffer file = {0};
    if (path && !file_read(path, FILE_LIMIT, &file, failure)) {
        buffer_free(&file);
        return false;
    }
    config->json = path ? parse_file(buffer_bytes(&file), failure) : cJSON_CreateObject();
    buffer_free(&file);
    return (config->json && read_config(config, failure)) ||
           failure_prefix(failure, "%s", path ? path : "configuration");
}

void server_config_free(struct server_config *config) {
    cJSON_Delete(config->json);
    serial_config_free(&config->serial);
    exhibit_config_free(&config->exhibits);
    diskdefs_free(&config->diskdefs);
    free(config->seats);
    free(config->trusted_proxies);
    *config = (struct server_config){0};
}
