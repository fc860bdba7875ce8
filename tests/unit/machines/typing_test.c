/* A quick typist, key by key, in emulated time. */
#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/machines/machine.h"
#include "core/machines/stock.h"
#include "tests/support/unit.h"

enum { BOOT_MS = 20 * 1000, KEY_DISTANCE_MS = 50 };

static bool console_shows(const struct machine *machine, const char *wanted) {
    struct screen_text *screen = allocate(sizeof *screen);
    struct buffer text = {0};
    machine_console_text(machine, screen);
    screen_text_format(screen, &text);
    bool shown = strstr(buffer_text(&text), wanted) != NULL;
    buffer_free(&text);
    free(screen);
    return shown;
}

TEST(a_prompt_keeps_up_with_twenty_keys_a_second) {
    static const char typed[] = "THE QUICK BROWN FOX JUMPS";
    struct stock *stock = stock_create();
    for (const struct machine_type *const *type = machine_types; *type; type++) {
        struct machine *machine = machine_create(&(struct machine_config){.type = *type}, stock);
        machine_run(machine, machine_cycles_of_ms(machine, BOOT_MS));
        for (const char *key = typed; *key; key++) {
            struct machine_input input = {.kind = INPUT_TEXT, .data = {(const uint8_t *)key, 1}};
            struct failure failure;
            assert_true(machine_input(machine, &input, &failure));
            machine_run(machine, machine_now(machine) + machine_cycles_of_ms(machine, KEY_DISTANCE_MS));
        }
        /* A terminal shows nothing of its own, and sends the keys to its host. */
        bool was_sent = bytes_equal(buffer_bytes(&machine->lines[0].outgoing), bytes_of_text(typed));
        if (!was_sent && !console_shows(machine, typed)) {
            fail_msg("%s has fallen behind", (*type)->name);
        }
        machine_destroy(machine);
    }
    stock_destroy(stock);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_prompt_keeps_up_with_twenty_keys_a_second),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
