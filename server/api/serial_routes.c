#include <stdio.h>
#include <string.h>

#include "server/api/routes.h"
#include "server/seats/seat.h"
#include "server/serial/port.h"

static bool post_port(struct request *request) {
    unsigned index;
    enum port_protocol protocol;
    if (!request_parse_json(request, JSON_KEYS("protocol", "line")) ||
        !port_read_choice(request->json, request->seat->config.type, &index, &protocol, &request->failure)) {
        return false;
    }
    struct line *line = &request->seat->lines[index];
    struct port *port = port_find(line, protocol);
    if (port) {
        return request_answer_json(request, 200, port_describe(port));
    }
    port = port_open(line, protocol, 0, &request->failure);
    if (!port) {
        return false;
    }
    port_store(port);
    return request_answer_json(request, 201, port_describe(port));
}

static bool delete_port(struct request *request) {
    const char *wanted = request_parameter(request, "port");
    LIST_EACH(port, &request->seat->ports, struct port, link) {
        char number[16];
        snprintf(number, sizeof number, "%u", address_port(&port->address));
        if (strcmp(number, wanted) == 0) {
            port_unstore(port);
            port_close(port);
            return true;
        }
    }
    return request_refuse(request, 404, "the seat has no port %.20s", wanted);
}

static bool delete_plug(struct request *request) {
    int index = machine_type_find_line(request->seat->config.type, request_parameter(request, "line"),
                                       &request->failure);
    if (index >= 0) {
        line_disconnect(&request->seat->lines[index]);
    }
    return index >= 0;
}

const struct route serial_routes[] = {
    {"POST", SEAT "/ports", ROLE_OWNER, BODY_JSON, post_port},
    {"DELETE", SEAT "/ports/{port}", ROLE_OWNER, BODY_NONE, delete_port},
    {"DELETE", SEAT "/lines/{line}/plug", ROLE_OWNER, BODY_NONE, delete_plug},
    {0},
};
