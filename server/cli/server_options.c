#include "server/cli/server_options.h"

#include <stdlib.h>
#include <string.h>

static const char **find_value(struct server_options *options, enum server_extra extra, const char *name) {
    return strcmp(name, "--config") == 0                      ? &options->file
           : strcmp(name, "--listen") == 0                    ? &options->listen
           : strcmp(name, "--data") == 0                      ? &options->data
           : strcmp(name, "--url") == 0 && extra == TAKES_URL ? &options->url
                                                              : NULL;
}

static enum exit_status parse(struct server_options *options, enum server_extra extra, int argc,
                              char **argv) {
    const char **operand = extra == TAKES_TARGET ? &options->target
                           : extra == TAKES_FILE ? &options->file
                                                 : NULL;
    for (int i = 1; i < argc; i++) {
        const char *word = argv[i];
        const char **value = find_value(options, extra, word);
        if (value) {
            *value = argv[++i];
            if (!*value || !**value) {
                return command_misused(argv[0], "%s needs a value", word);
            }
        } else if (extra == TAKES_NO_LINK && strcmp(word, "--no-link") == 0) {
            options->no_link = true;
        } else if (word[0] == '-') {
            return command_misused(argv[0], "unknown option '%s'", word);
        } else if (*word && operand && !*operand) {
            *operand = word;
        } else {
            return command_misused(argv[0], "unexpected argument '%s'", word);
        }
    }
    const char *file = getenv("LAB80_CONFIG");
    if (!options->file && file && *file) {
        options->file = file;
    }
    return EXIT_DONE;
}

static enum exit_status load(const struct server_options *options, const char *command,
                             struct server_config *config) {
    struct failure failure;
    struct sockaddr_storage address;
    if (options->listen && !address_parse(options->listen, &address, &failure)) {
        return command_misused(command, "--listen: %s", failure.message);
    }
    if (!server_config_load(config, options->file, &failure)) {
        return command_failed(&failure);
    }
    if (options->listen) {
        config->listen = options->listen;
        config->address = address;
    }
    if (options->data) {
        config->data = options->data;
    }
    return EXIT_DONE;
}

enum exit_status server_options_run(enum server_extra extra, int argc, char **argv,
                                    enum exit_status (*work)(const struct server_options *options,
                                                             struct server_config *config)) {
    struct server_options options = {0};
    struct server_config config = {0};
    enum exit_status status = parse(&options, extra, argc, argv);
    if (status == EXIT_DONE) {
        status = load(&options, argv[0], &config);
    }
    if (status == EXIT_DONE) {
        status = work(&options, &config);
    }
    server_config_free(&config);
    return status;
}
