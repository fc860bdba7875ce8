#include "server/cli/machine_help.h"

#include <stdio.h>

#include "core/machines/config.h"

static void print_setting(const struct setting_spec *setting) {
    printf("    %s=", setting->name);
    for (size_t i = 0; setting->choices[i]; i++) {
        printf("%s%s", i > 0 ? "|" : "", setting->choices[i]);
    }
    printf("  (%s)\n", setting->label.en);
}

void print_machines_help(void) {
    puts("\nMachines, with their settings (the first choice is the default):");
    for (const struct machine_type *const *each = machine_types; *each; each++) {
        const struct machine_type *type = *each;
        printf("\n  %s: %s (%s, %u)\n", type->name, type->title, type->maker, type->year);
        for (size_t i = 0; IS_LISTED(type->settings, i); i++) {
            print_setting(&type->settings[i]);
        }
        print_setting(&speed_setting);
        for (size_t i = 0; IS_LISTED(type->roms, i); i++) {
            printf("%s%s", i > 0 ? ", " : "    ROM sockets: ", type->roms[i].name);
        }
        for (size_t i = 0; IS_LISTED(type->drives, i); i++) {
            printf("%s%s", i > 0 ? ", " : "; drives: ", type->drives[i].name);
        }
        putchar('\n');
    }
}
