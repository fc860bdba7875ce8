#include <inttypes.h>
#include <stdio.h>

#include "server/cli/server_options.h"
#include "server/store/backup.h"

static void print_help(void) {
    puts("Usage: lab80 backup [--config FILE] [--data DIR] NEW-FOLDER\n\n"
         "Copies the data folder as it is at one moment, whether the server runs or not, and checks the "
         "copy.\n"
         "The copy is itself a data folder: to restore it, stop the server and put it in the old one's "
         "place.\n\n" SERVER_OPTIONS_HELP);
}

static enum exit_status back_up(const struct server_options *options, struct server_config *config) {
    if (!options->target) {
        return command_misused("backup", "name the folder to make");
    }
    struct backup_summary summary;
    struct failure failure;
    if (!backup_write(config->data, options->target, &summary, &failure)) {
        return command_failed(&failure);
    }
    printf("%s: %" PRIu64 " %s, %" PRIu64 " KiB\n", options->target, summary.seats,
           summary.seats == 1 ? "seat" : "seats", summary.bytes / 1024);
    return EXIT_DONE;
}

static enum exit_status run_backup(int argc, char **argv) {
    return server_options_run(TAKES_TARGET, argc, argv, back_up);
}

const struct command backup_command = {
    .name = "backup",
    .summary = "copy a server's data while it runs",
    .print_help = print_help,
    .run = run_backup,
};
