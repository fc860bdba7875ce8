#include <stdio.h>
#include <string.h>

#include "server/cli/command.h"
#include "server/server.h"

static void print_help(void) {
    puts("Usage: lab80 serve [--config FILE] [--listen HOST:PORT] [--data DIR]\n\n"
         "Runs seats for browsers, terminal programs and scripts, until SIGTERM or Ctrl+C.\n\n"
         "  --config FILE       limits, ports and declared seats, as JSON\n"
         "  --listen HOST:PORT  the address for HTTP (127.0.0.1:8080); port 0 picks a free one\n"
         "  --data DIR          where seats are kept (data)\n\n"
         "The admin key is LAB80_ADMIN_KEY if that is set, or else the file admin.key in the data folder.");
}

static enum exit_status run_serve(int argc, char **argv) {
    const char *file = NULL;
    const char *listen = NULL;
    const char *data = NULL;
    for (int i = 1; i < argc; i += 2) {
        const char **value = strcmp(argv[i], "--config") == 0   ? &file
                             : strcmp(argv[i], "--listen") == 0 ? &listen
                             : strcmp(argv[i], "--data") == 0   ? &data
                                                                : NULL;
        if (!value) {
            return command_misused("serve", "unknown option '%s'", argv[i]);
        }
        *value = argv[i + 1];
        if (!*value || !**value) {
            return command_misused("serve", "%s needs a value", argv[i]);
        }
    }
    struct failure failure;
    struct sockaddr_storage address;
    if (listen && !address_parse(listen, &address, &failure)) {
        return command_misused("serve", "--listen: %s", failure.message);
    }
    struct server_config config;
    bool good = server_config_load(&config, file, &failure);
    if (listen) {
        config.listen = listen;
        config.address = address;
    }
    if (data) {
        config.data = data;
    }
    good = good && server_run(&config, &failure);
    server_config_free(&config);
    return good ? EXIT_DONE : command_failed(&failure);
}

const struct command serve_command = {"serve", "run the server", print_help, run_serve};
