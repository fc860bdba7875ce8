/* The options of all commands that are about a server, and the configuration that they give. */
#pragma once
#include "server/cli/command.h"
#include "server/config/server_config.h"

#define SERVER_OPTIONS_HELP                                                                                  \
    "  --config FILE       the configuration, as JSON (LAB80_CONFIG, if that is set)\n"                      \
    "  --listen HOST:PORT  the address for HTTP (127.0.0.1:8080); port 0 picks a free one\n"                 \
    "  --data DIR          where seats are kept (data)\n"

/* What a command takes beside those: --no-link, --url, a target, or the file without --config. */
enum server_extra { TAKES_NO_LINK, TAKES_URL, TAKES_TARGET, TAKES_FILE };

struct server_options {
    const char *file, *listen, *data;
    const char *url, *target;
    bool no_link;
};

/* Reads the arguments and the configuration, and calls `work`. argv[0] is the command's name. */
enum exit_status server_options_run(enum server_extra extra, int argc, char **argv,
                                    enum exit_status (*work)(const struct server_options *options,
                                                             struct server_config *config));
