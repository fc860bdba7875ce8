#include "server/cli/command.h"

#include <stdarg.h>
#include <stdio.h>

enum exit_status command_failed(const struct failure *failure) {
    fprintf(stderr, "lab80: %s\n", failure->message);
    return EXIT_FAILED;
}

enum exit_status command_misused(const char *command, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("lab80: ", stderr);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\nTry 'lab80 %s --help'.\n", command);
    return EXIT_WRONG_CALL;
}
