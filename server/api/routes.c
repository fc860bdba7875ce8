#include "server/api/routes.h"

#include "server/seats/describe.h"

const struct route *const route_groups[] = {
    server_routes,  seat_routes, console_routes, drive_routes,    file_routes,
    printer_routes, rom_routes,  serial_routes,  snapshot_routes, NULL,
};

bool answer_with_seat(struct request *request) {
    return request_answer_json(request, 200, describe_seat(request->seat));
}

void name_download_after_seat(struct request *request, const char *ending) {
    const struct seat *seat = request->seat;
    struct buffer name = {0};
    buffer_printf(&name, "%s%s", *seat->name ? seat->name : seat->config.type->name, ending);
    request_name_download(request, buffer_text(&name));
    buffer_free(&name);
}
