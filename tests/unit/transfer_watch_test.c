/* Only a file transfer takes a guest down from `max`, and a console's text never does. */
#include "server/workers/transfer_watch.h"

#include <stdlib.h>

#include "core/base/memory.h"
#include "core/cpu/cpu.h"
#include "tests/support/unit.h"

struct run {
    unsigned milliseconds, taken;
    const char *sent;
    bool is_transfer;
};

TEST(protocol_bytes_and_a_c_out_of_silence_are_a_transfer) {
    static const struct run runs[] = {
        {1000, 0, "A>\x1b=  \x1a\a\b\r\n\x84", false},
        {1000, 1, "C", false}, /* An echo, */
        {1000, 1, "", false},
        {10, 0, "C", false}, /* a late one, */
        {1000, 0, "CP/M", false},
        {1000, 0, ".", false},
        {1000, 0, "", false},
        {10, 0, "C", true}, /* and a request. */
        {10, 0, "\1# N3\r", true},
        {10, 0, "text", false},
        {10, 0, "\x81", true},
        {10, 0, "\2", true},
        {10, 0, "\4", true},
        {10, 133, "\6", true},
        {10, 0, "\x15", true},
    };
    struct cpu *cpu = allocate(sizeof *cpu);
    struct machine *machine = allocate(sizeof *machine);
    machine->cpus[0] = cpu;
    machine->clock_hz = 1000;
    struct serial_line *line = &machine->lines[0];
    serial_line_init(line);
    struct transfer_watch watch = {0};
    for (const struct run *run = runs; run < runs + COUNT_OF(runs); run++) {
        transfer_watch_begin(&watch, machine);
        cpu->now += run->milliseconds;
        line->bytes_taken += run->taken;
        for (const char *code = run->sent; *code; code++) {
            serial_line_send(line, *code);
        }
        assert_int_equal(transfer_watch_end(&watch, machine), run->is_transfer);
    }
    serial_line_free(line);
    free(machine);
    free(cpu);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(protocol_bytes_and_a_c_out_of_silence_are_a_transfer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
