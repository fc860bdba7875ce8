/* The subcommands of the executable. */
#pragma once
#include "core/base/failure.h"

enum exit_status { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_WRONG_CALL = 2 };

struct command {
    const char *name;
    const char *summary;
    void (*print_help)(void);                       /* main() calls it for --help. */
    enum exit_status (*run)(int argc, char **argv); /* argv[0] is the command's name. */
    const char *const *text_options; /* Their value is any text, even -h. Ends with NULL; may be NULL. */
};

/* Both write to standard error and return the status to exit with. */
enum exit_status command_failed(const struct failure *failure);
__attribute__((format(printf, 2, 3))) enum exit_status command_misused(const char *command,
                                                                       const char *format, ...);
