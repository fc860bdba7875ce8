#include "core/chips/crt5027.h"
#include "tests/support/unit.h"

enum { CPU_HZ = 3000000, CHARACTER_HZ = 1606800, FRAME = 60000, START = 777 };

static struct crt5027 started(void) {
    static const uint8_t format[] = {0x66, 0x3c, 0x5d, 0x17, 0x1c, 0x14, 0x17};
    struct crt5027 crt;
    crt5027_init(&crt, CPU_HZ, CHARACTER_HZ);
    for (unsigned i = 0; i < sizeof format; i++) {
        crt5027_write(&crt, i, format[i], 0);
    }
    crt5027_write(&crt, CRT5027_START, 0, START);
    return crt;
}

TEST(scrolling_moves_the_top_row_and_leaves_the_cursor_with_its_cell) {
    struct crt5027 crt = started();
    crt5027_write(&crt, CRT5027_CURSOR_ROW, 0xc5, 0);
    crt5027_write(&crt, CRT5027_CURSOR_COLUMN, 70, 0);
    for (unsigned scrolls = 0; scrolls < 50; scrolls++) {
        assert_int_equal(crt5027_memory_row(&crt, 2), (scrolls + 2) % 24);
        crt5027_write(&crt, CRT5027_SCROLL, 0xff, 0);
    }
    crt5027_write(&crt, CRT5027_LAST_ROW, 9, 0);
    assert_int_equal(crt5027_memory_row(&crt, 0), 10);
    assert_int_equal(crt5027_read(&crt, CRT5027_READ_CURSOR_ROW), 5);
    assert_int_equal(crt5027_read(&crt, CRT5027_READ_CURSOR_COLUMN), 70);
}

static unsigned count_pulses(struct crt5027_pulse (*signal)(const struct crt5027 *, uint64_t), uint64_t from,
                             unsigned *time_on) {
    struct crt5027 crt = started();
    struct crt5027_pulse before = signal(&crt, from);
    unsigned pulses = *time_on = 0;
    for (uint64_t now = from + 1; now <= from + FRAME; now++) {
        struct crt5027_pulse pulse = signal(&crt, now);
        assert_int_equal(pulse.is_on != before.is_on, now == before.changes_at);
        pulses += pulse.is_on && !before.is_on;
        *time_on += pulse.is_on;
        before = pulse;
    }
    return pulses;
}

TEST(a_frame_has_312_lines_and_every_edge_is_foretold) {
    for (uint64_t from = START; from < LATEST_TIME; from += LATEST_TIME / 2) {
        unsigned time_on;
        assert_int_equal(count_pulses(crt5027_line_sync, from, &time_on), 312);
        assert_in_range(time_on, 312 * 13, 312 * 14);
        assert_int_equal(count_pulses(crt5027_frame_sync, from, &time_on), 1);
        assert_in_range(time_on, 576, 577);
    }
}

TEST(a_reset_stops_the_pulses) {
    struct crt5027 crt = started();
    assert_true(crt5027_frame_sync(&crt, START).is_on);
    crt5027_write(&crt, CRT5027_RESET, 0, START);
    assert_false(crt5027_frame_sync(&crt, START).is_on);
    assert_int_equal(crt5027_line_sync(&crt, START).changes_at, NEVER);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scrolling_moves_the_top_row_and_leaves_the_cursor_with_its_cell),
        cmocka_unit_test(a_frame_has_312_lines_and_every_edge_is_foretold),
        cmocka_unit_test(a_reset_stops_the_pulses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
