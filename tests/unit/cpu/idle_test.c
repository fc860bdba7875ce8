/* Which loops are found to wait, and which must not be. Programs in 8080 code run on both CPUs. */
#include <stdlib.h>

#include "core/base/memory.h"
#include "tests/support/cpu_rig.h"
#include "tests/support/unit.h"

enum {
    CALL = 0xCD,
    HALT = 0x76,
    IN = 0xDB,
    JP = 0xC3,
    JP_NZ = 0xC2,
    JP_Z = 0xCA,
    OR_A = 0xB7,
    OUT = 0xD3,
    RET = 0xC9
};
enum { DELAY = 0x100, SECOND = 4000000 };

#define CALL_DELAY CALL, DELAY & 0xFF, DELAY >> 8
#define AGAIN JP, 0x00, 0x00
#define POLL IN, RIG_PORT_STEADY, OR_A, JP_Z, 0x00, 0x00, HALT
#define ON_BOTH_CPUS(kind) for (enum rig_kind kind = RIG_Z80; (kind) <= RIG_8085; (kind)++)

static struct cpu_rig *new_rig(enum rig_kind kind, struct bytes program) {
    struct cpu_rig *rig = cpu_rig_new(kind, program);
    /* 2,000 rounds of DEC DE, LD A,D, OR E and JP NZ take 48,000 T-states. */
    cpu_rig_place(rig, DELAY, BYTES(0x11, 0xD0, 0x07, 0x1B, 0x7A, 0xB3, JP_NZ, 0x03, 0x01, RET));
    return rig;
}

/* Runs it with and without skipping, which must end alike. Gives cpu_waits_until. */
static uint64_t waits_until(enum rig_kind kind, struct bytes program, uint64_t duration) {
    struct cpu_rig *skipping = new_rig(kind, program), *plodding = new_rig(kind, program);
    plodding->cpu.skips_idle = false;
    cpu_run(&skipping->cpu, duration);
    cpu_run(&plodding->cpu, duration);
    cpu_rig_assert_same(skipping, plodding);
    assert_int_equal(cpu_waits_until(&plodding->cpu), plodding->cpu.now);
    uint64_t until = cpu_waits_until(&skipping->cpu);
    until = until == skipping->cpu.now ? 0 : until;
    free(skipping);
    free(plodding);
    return until;
}

static void expect_wait(struct bytes program, uint64_t found_within) {
    ON_BOTH_CPUS(kind) {
        assert_int_equal(waits_until(kind, program, found_within), NEVER);
        assert_int_equal(waits_until(kind, program, SECOND / 2 + 3), NEVER);
    }
}

static void expect_work(struct bytes program) {
    ON_BOTH_CPUS(kind) {
        assert_int_equal(waits_until(kind, program, SECOND / 2), 0);
    }
}

TEST(short_loops_are_found_at_once) {
    expect_wait(BYTES(HALT), 10);
    expect_wait(BYTES(AGAIN), 1000);
    expect_wait(BYTES(POLL), 1000);
    expect_wait(BYTES(0x3A, 0x00, 0x80, OR_A, JP_Z, 0x00, 0x00), 1000); /* LD A,(8000h) */
}

TEST(a_keyboard_scan_with_two_long_delays_is_found) {
    expect_wait(
        BYTES(IN, RIG_PORT_STEADY, 0x32, 0x00, 0x90, CALL_DELAY, IN, RIG_PORT_STEADY, CALL_DELAY, AGAIN),
        SECOND / 8);
}

TEST(a_long_loop_needs_neither_ports_nor_writes_to_be_found) {
    expect_wait(BYTES(0x11, 0x01, 0x10, 0x1B, 0x7A, 0xB3, JP_NZ, 0x03, 0x00, AGAIN), SECOND / 8);
}

TEST(memory_that_changes_and_changes_back_is_no_progress) {
    expect_wait(BYTES(0x21, 0x00, 0x90, 0x34, 0xE5, 0xE1, 0x35, AGAIN), 1000); /* INC (HL); DEC (HL) */
    expect_wait(BYTES(0x21, 0x00, 0x90, 0x35, JP_NZ, 0x03, 0x00, AGAIN),
                50000); /* A delay counted in memory. */
}

TEST(a_bank_that_is_switched_and_switched_back_is_no_progress) {
    expect_wait(BYTES(0x3E, 1, OUT, RIG_PORT_BANK, 0x32, 0x00, 0x80, 0xAF, OUT, RIG_PORT_BANK, AGAIN), 1000);
}

/* Counts the word at 8000h up, and leaves the registers as they were. */
#define COUNT_IN_MEMORY 0x2A, 0x00, 0x80, 0x23, 0x22, 0x00, 0x80, 0x21, 0x00, 0x00

TEST(a_counter_is_progress_wherever_it_is) {
    expect_work(BYTES(0x03, AGAIN));
    expect_work(BYTES(COUNT_IN_MEMORY, AGAIN));
    expect_work(BYTES(0x3E, 1, OUT, RIG_PORT_BANK, COUNT_IN_MEMORY, 0xAF, OUT, RIG_PORT_BANK, AGAIN));
}

TEST(a_counter_is_not_lost_among_more_pages_than_can_be_watched) {
    /* Writes to the 16 pages below 7000h, then counts. */
    expect_work(BYTES(0x21, 0x00, 0x70, 0x36, 0x00, 0x25, 0x25, 0x7C, 0xFE, 0x30, JP_NZ, 0x03, 0x00,
                      COUNT_IN_MEMORY, AGAIN));
}

TEST(accesses_that_are_not_called_steady_are_never_skipped) {
    expect_work(BYTES(IN, RIG_PORT_UNSTEADY, AGAIN));
    expect_work(BYTES(OUT, RIG_PORT_UNSTEADY, CALL_DELAY, AGAIN));
}

TEST(a_loop_that_touches_r_is_never_skipped) {
    assert_int_equal(waits_until(RIG_Z80, BYTES(0xED, 0x5F, 0xAF, AGAIN), SECOND / 4), 0);
    assert_int_equal(waits_until(RIG_Z80, BYTES(0xED, 0x4F, AGAIN), SECOND / 4), 0);
}

TEST(a_wait_lasts_only_while_its_ports_are_steady) {
    const struct bytes program =
        BYTES(IN, RIG_PORT_CLOCK, 0xFE, 9, JP_NZ, 0x00, 0x00, OUT, RIG_PORT_UNSTEADY, HALT);
    ON_BOTH_CPUS(kind) {
        assert_int_equal(waits_until(kind, program, 250000), 4 << RIG_CLOCK_BITS);
        assert_int_equal(waits_until(kind, program, SECOND), NEVER);
    }
}

TEST(a_sleep_of_years_is_caught_up_and_input_ends_it) {
    ON_BOTH_CPUS(kind) {
        struct cpu_rig *rig = new_rig(kind, BYTES(CALL_DELAY, POLL));
        cpu_run(&rig->cpu, LATEST_TIME / 2);
        assert_in_range(rig->inputs, 1, 20);
        rig->input = 1;
        cpu_wake(&rig->cpu);
        assert_int_equal(cpu_waits_until(&rig->cpu), rig->cpu.now);
        cpu_run(&rig->cpu, rig->cpu.now + 50000);
        assert_int_equal(cpu_rig_get(rig, "PC"), 10);
        free(rig);
    }
}

TEST(a_wait_is_found_again_soon_after_each_tick) {
    struct cpu_rig *rig = new_rig(RIG_Z80, BYTES(IN, RIG_PORT_STEADY, AGAIN));
    rig->memory[0x66] = RET;
    cpu_rig_start_timer(rig, SECOND);
    for (uint64_t second = 0; second < 100; second++) {
        cpu_run(&rig->cpu, second * SECOND + 1000);
        assert_int_equal(cpu_waits_until(&rig->cpu), (second + 1) * SECOND);
    }
    assert_in_range(rig->inputs, 100, 100 * 50);
    free(rig);
}

TEST(a_wait_is_found_after_long_work_and_in_small_slices) {
    /* 250 delays take three seconds. Then it polls, with a delay in each lap. */
    struct cpu_rig *rig =
        new_rig(RIG_Z80, BYTES(0x06, 250, CALL_DELAY, 0x10, 0xFB, CALL_DELAY, JP, 0x07, 0x00));
    while (cpu_waits_until(&rig->cpu) != NEVER && rig->cpu.now < 6 * SECOND) {
        cpu_run(&rig->cpu, rig->cpu.now + 1000);
    }
    assert_in_range(rig->cpu.now, 3 * SECOND, 6 * SECOND - 1);
    free(rig);
}

enum { OTHER_CPU_ANSWERS = 123456 };

static uint64_t run_other_cpu(void *context, uint64_t until) {
    (void)context;
    return MIN(until, OTHER_CPU_ANSWERS);
}

TEST(a_board_can_cut_a_skip_short) {
    struct cpu_rig *rig = new_rig(RIG_Z80, BYTES(POLL));
    rig->cpu.bus.before_skip = run_other_cpu;
    cpu_run(&rig->cpu, OTHER_CPU_ANSWERS);
    assert_in_range(rig->inputs, 1, 50);
    cpu_run(&rig->cpu, OTHER_CPU_ANSWERS + 25 * 1000);
    assert_in_range(rig->inputs, 1000, 1050);
    free(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_loops_are_found_at_once),
        cmocka_unit_test(a_keyboard_scan_with_two_long_delays_is_found),
        cmocka_unit_test(a_long_loop_needs_neither_ports_nor_writes_to_be_found),
        cmocka_unit_test(memory_that_changes_and_changes_back_is_no_progress),
        cmocka_unit_test(a_bank_that_is_switched_and_switched_back_is_no_progress),
        cmocka_unit_test(a_counter_is_progress_wherever_it_is),
        cmocka_unit_test(a_counter_is_not_lost_among_more_pages_than_can_be_watched),
        cmocka_unit_test(accesses_that_are_not_called_steady_are_never_skipped),
        cmocka_unit_test(a_loop_that_touches_r_is_never_skipped),
        cmocka_unit_test(a_wait_lasts_only_while_its_ports_are_steady),
        cmocka_unit_test(a_sleep_of_years_is_caught_up_and_input_ends_it),
        cmocka_unit_test(a_wait_is_found_again_soon_after_each_tick),
        cmocka_unit_test(a_wait_is_found_after_long_work_and_in_small_slices),
        cmocka_unit_test(a_board_can_cut_a_skip_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
