/* The PROF-80 card through its ports, and what its ROM does on a card with faults. */
#include "core/machines/ct80/prof_card.h"
#include "core/machines/frozen.h"
#include "core/machines/operator.h"
#include "core/machines/stock.h"
#include "tests/support/unit.h"

enum { FLAGS = 0xd8, STATUS_A = 0xda, STATUS_B = 0xdb, FDC_STATUS = 0xdc, MMU = 0xde };
enum { HZ = 6000000, HALT = 0x76, NO_INDEX = 0x20, MOTOR_OFF = 0x01 };

static struct failure failure;

/* With a ROM that only halts, unless `has_firmware`. */
static struct machine *start(bool has_firmware, const char *setting, const char *value) {
    struct machine_config config;
    assert_true(machine_config_init(&config, "prof80", &failure));
    assert_true(!setting || machine_config_set(&config, setting, value, &failure));
    assert_true(has_firmware ||
                machine_config_set_rom(&config, "monitor", (struct bytes){(uint8_t[]){HALT}, 1}, &failure));
    struct stock *stock = stock_create();
    struct machine *machine = machine_create(&config, stock);
    stock_destroy(stock);
    machine_config_free(&config);
    return machine;
}

static uint8_t in(struct machine *machine, uint16_t port) {
    return machine->cpus[0]->bus.in(machine->board, port);
}

static void out(struct machine *machine, uint16_t port, uint8_t value) {
    machine->cpus[0]->bus.out(machine->board, port, value);
}

static void run_ms(struct machine *machine, uint64_t milliseconds) {
    machine_run(machine, machine_now(machine) + machine_cycles_of_ms(machine, milliseconds));
}

static void give(struct machine *machine, struct machine_input input) {
    assert_true(machine_input(machine, &input, &failure));
}

/* Maps the block at that address, and writes there unless `value` is 0. Returns what is then read. */
static uint8_t touch(struct machine *machine, unsigned block, uint16_t address, uint8_t value) {
    const struct cpu_memory_map *map = &machine->cpus[0]->map;
    unsigned page = address / CPU_PAGE_SIZE, offset = address % CPU_PAGE_SIZE;
    out(machine, (address & 0xf000) | MMU, ~block);
    if (value && map->mapped_write[page]) {
        map->mapped_write[page][offset] = value;
    }
    return map->read[page] ? map->read[page][offset] : 0xff;
}

TEST(the_cards_ram_is_mirrored_and_that_on_the_bus_is_not) {
    enum { ROM = HALT, NONE = 0xff };
    static const uint8_t low[] = {1, 2, 3, 4, 105, 106, ROM, ROM, 9, 10, NONE, NONE, 113, 114, ROM, ROM};
    struct machine *machine = start(false, "ram-cards", "384");
    assert_int_equal(touch(machine, 5, 0x2000, 1), HALT);
    out(machine, FLAGS, 0xff);
    for (unsigned block = 0; block < 16; block++) {
        touch(machine, block, 0x2000, block + 1);
        touch(machine, block, 0xa000, block + 101);
    }
    struct frozen_machine frozen;
    machine_freeze(machine, &frozen);
    machine_destroy(machine);
    machine = machine_thaw(&frozen, &failure);
    frozen_machine_free(&frozen);
    for (unsigned block = 0; block < 16; block++) {
        assert_int_equal(touch(machine, block, 0x2000, 0), low[block]);
    }
    assert_int_equal(touch(machine, 9, 0xa000, 0), 110);
    give(machine, (struct machine_input){.kind = INPUT_RESET});
    assert_int_equal(touch(machine, 9, 0xa000, 0), HALT);
    machine_destroy(machine);
}

TEST(the_motor_runs_on_for_ten_seconds_and_a_selected_disk_gives_index_pulses) {
    struct machine *machine = start(false, NULL, NULL);
    assert_true(in(machine, STATUS_B) & MOTOR_OFF);
    out(machine, FLAGS, 0xf9);
    run_ms(machine, 20001);
    out(machine, FLAGS, 0xe0);
    assert_false(in(machine, STATUS_A) & NO_INDEX);
    out(machine, FLAGS, 0x70);
    assert_true(in(machine, STATUS_A) & NO_INDEX);
    out(machine, FLAGS, 0xf0);
    run_ms(machine, 9990);
    assert_true(in(machine, STATUS_A) & NO_INDEX);
    assert_false(in(machine, STATUS_B) & MOTOR_OFF);
    run_ms(machine, 20);
    assert_true(in(machine, STATUS_B) & MOTOR_OFF);
    out(machine, FLAGS, 0x60);
    assert_false(in(machine, STATUS_B) & MOTOR_OFF);
    out(machine, FLAGS, 0xf8);
    assert_true(in(machine, STATUS_B) & MOTOR_OFF);
    machine_destroy(machine);
}

TEST(a_frame_has_its_edges_at_the_exact_t_state) {
    enum { BIT = HZ / 9600, BYTE = 0x35 };
    struct machine *machine = start(false, "j6", "open");
    struct cpu *cpu = machine->cpus[0];
    give(machine, (struct machine_input){.kind = INPUT_SERIAL_DATA, .data = {(uint8_t[]){BYTE}, 1}});
    assert_int_equal(in(machine, STATUS_A) & 1, 0);
    for (unsigned time = 0; time < 11 * BIT; time++, cpu->now++) {
        event_queue_fire(&cpu->events, cpu->now);
        assert_int_equal(in(machine, STATUS_A) & 1, !((BYTE << 1 | 0x600) >> time / BIT & 1));
    }
    machine_destroy(machine);
}

static void expect(struct machine_operator *user, const char *typed, const char *answer) {
    assert_true(operator_type(user, bytes_of_text(typed), &failure));
    assert_true(operator_expect(user, bytes_of_text(answer), &failure));
}

static struct machine_operator operate(struct machine *machine) {
    return (struct machine_operator){.machine = machine, .patience_ms = 20000};
}

static void finish(struct machine_operator *user) {
    machine_destroy(user->machine);
    operator_free(user);
}

TEST(output_waits_for_cts_and_for_the_printer) {
    struct machine_operator user = operate(start(true, NULL, NULL));
    expect(&user, "\x10", "A>");
    give(user.machine, (struct machine_input){.kind = INPUT_PRINTER_BUSY, .value = true});
    give(user.machine, (struct machine_input){.kind = INPUT_SERIAL_SIGNALS, .value = SERIAL_DSR});
    give(user.machine,
         (struct machine_input){.kind = INPUT_SERIAL_DATA, .data = bytes_of_text("a long word")});
    size_t received = user.received.size;
    operator_wait(&user, 15000);
    assert_int_equal(user.received.size, received);
    assert_int_equal(machine_waits_until(user.machine), NEVER);
    give(user.machine, (struct machine_input){.kind = INPUT_SERIAL_SIGNALS, .value = SERIAL_CTS});
    operator_wait(&user, 1000);
    assert_int_equal(user.printed.size, 0);
    give(user.machine, (struct machine_input){.kind = INPUT_PRINTER_BUSY});
    expect(&user, "", "A>a long word");
    operator_wait(&user, 100);
    assert_string_equal(buffer_text(&user.printed), "a long word");
    finish(&user);
}

TEST(a_time_that_the_guest_has_set_outlasts_the_hosts) {
    enum { START_OF_1985 = 473385600, HOUR = 3600 };
    struct machine_operator user = operate(start(true, NULL, NULL));
    expect(&user, "DATE 12/24/84 18:30:00\r", "Mon 12/24 18:30:00");
    uint64_t host_time = START_OF_1985 + machine_now(user.machine) / HZ + HOUR;
    give(user.machine, (struct machine_input){.kind = INPUT_CLOCK, .value = host_time});
    expect(&user, "DATE\r", "Mon 12/24 19:30:0");

    machine_run(user.machine, machine_now(user.machine) + UINT64_C(6) * HOUR * HZ); /* In a real minute. */
    give(user.machine, (struct machine_input){.kind = INPUT_CLOCK, .value = host_time + 60});
    expect(&user, "DATE\r", "Mon 12/24 19:31:0");
    finish(&user);
}

static uint8_t (*read_healthy_port)(void *context, uint16_t port);

static uint8_t read_without_clock_and_controller(void *context, uint16_t port) {
    uint8_t value = read_healthy_port(context, port);
    return (port & 0xff) == FDC_STATUS ? 0xff : (port & 0xff) == STATUS_B ? value | 0x80 : value;
}

TEST(the_self_test_names_missing_chips_and_locks_their_commands) {
    struct machine_operator user = operate(start(true, "mhz", "4"));
    read_healthy_port = user.machine->cpus[0]->bus.in;
    user.machine->cpus[0]->bus.in = read_without_clock_and_controller;
    expect(&user, "", "128K RAM\nClock failure\nDrive access not possible\nMonitor\n:");
    expect(&user, "L", "List time\nClock failure");
    expect(&user, "N", "time set\nClock failure");
    expect(&user, "B", "CP/M\nDrive access not possible");
    expect(&user, "R", "drive\nDrive access not possible");
    finish(&user);
}

TEST(without_ram_the_lamp_blinks_and_cts_is_copied_to_rts) {
    struct machine *machine = start(true, NULL, NULL);
    struct prof *card = machine->board;
    card->memory.banks = 0;
    unsigned changes = 0;
    for (unsigned i = 0; i < 100; i++) {
        uint32_t lamps = machine_lamps(machine);
        run_ms(machine, 20);
        changes += lamps != machine_lamps(machine);
    }
    assert_in_range(changes, 6, 12);
    assert_true(machine->lines[0].guest_signals & SERIAL_RTS);
    give(machine, (struct machine_input){.kind = INPUT_SERIAL_SIGNALS});
    run_ms(machine, 1);
    assert_false(machine->lines[0].guest_signals & SERIAL_RTS);
    machine_destroy(machine);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cards_ram_is_mirrored_and_that_on_the_bus_is_not),
        cmocka_unit_test(the_motor_runs_on_for_ten_seconds_and_a_selected_disk_gives_index_pulses),
        cmocka_unit_test(a_frame_has_its_edges_at_the_exact_t_state),
        cmocka_unit_test(output_waits_for_cts_and_for_the_printer),
        cmocka_unit_test(a_time_that_the_guest_has_set_outlasts_the_hosts),
        cmocka_unit_test(the_self_test_names_missing_chips_and_locks_their_commands),
        cmocka_unit_test(without_ram_the_lamp_blinks_and_cts_is_copied_to_rts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
