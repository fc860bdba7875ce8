#include "server/api/routes.h"
#include "server/workers/runner.h"

/* Above every socket's size, so that the socket's own refusal, which names that size, is the one given. */
enum { ROM_BODY_LIMIT = 1024 * 1024 };

static bool change_rom(struct request *request, struct runner *runner, bool restores) {
    const char *socket = request_parameter(request, "socket");
    struct machine_config config = machine_config_copy(&runner->machine->config);
    bool fits =
        restores ? machine_config_restore_rom(&config, socket, &request->failure)
                 : machine_config_set_rom(&config, socket, buffer_bytes(&request->body), &request->failure);
    if (fits) {
        runner_rebuild(runner, &config);
    }
    machine_config_free(&config);
    return fits;
}

static bool fit_rom(struct request *request, struct runner *runner) {
    return change_rom(request, runner, false);
}

static bool restore_rom(struct request *request, struct runner *runner) {
    return change_rom(request, runner, true);
}

static bool put_rom(struct request *request) {
    return request_change_seat(request, fit_rom, answer_with_seat);
}

static bool delete_rom(struct request *request) {
    return request_change_seat(request, restore_rom, answer_with_seat);
}

const struct route rom_routes[] = {
    {"PUT", SEAT "/roms/{socket}", ROLE_OWNER, ROM_BODY_LIMIT, put_rom},
    {"DELETE", SEAT "/roms/{socket}", ROLE_OWNER, BODY_NONE, delete_rom},
    {0},
};
