#include "core/chips/mc6845.h"

#include "core/base/events.h"
#include "tests/support/unit.h"

enum { CPU_HZ = 4000000 };

static void program(struct mc6845 *crtc, const uint8_t *registers, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        mc6845_write(crtc, MC6845_ADDRESS, i, 0);
        mc6845_write(crtc, MC6845_DATA, registers[i], 0);
    }
}

/* 6 x 3 characters of 4 lines in a frame of 10 x 26; a blinking cursor on lines 1 and 2 of cell 8. */
static struct mc6845 small_raster(enum mc6845_variant variant, uint32_t character_hz) {
    struct mc6845 crtc;
    mc6845_init(&crtc, variant, CPU_HZ, character_hz);
    program(&crtc, (const uint8_t[]){9, 6, 7, 0x31, 5, 2, 3, 4, 0, 3, 0x41, 2, 0x3f, 0xfe, 0, 6}, 16);
    return crtc;
}

typedef struct mc6845_pin pin_function(const struct mc6845 *crtc, uint64_t now);

/* Returns the cycles in which the pin is high. */
static uint64_t check_edges(const struct mc6845 *crtc, pin_function *read_pin, uint64_t cycles) {
    uint64_t high = 0;
    struct mc6845_pin last = read_pin(crtc, 0);
    for (uint64_t now = 0; now < cycles; now++) {
        struct mc6845_pin pin = read_pin(crtc, now);
        assert_true(pin.changes_at > now);
        assert_int_equal(pin.level != last.level, now == last.changes_at);
        high += pin.level;
        last = pin;
    }
    return high;
}

TEST(pins_change_exactly_when_they_say) {
    enum { FRAMES = 32, CYCLES = FRAMES * 260 * 2 };
    struct mc6845 crtc = small_raster(MC6845_HD46505S, CPU_HZ / 2);
    assert_int_equal(check_edges(&crtc, mc6845_display_enable, CYCLES), FRAMES * 12 * 6 * 2);
    assert_int_equal(check_edges(&crtc, mc6845_vsync, CYCLES), FRAMES * 3 * 10 * 2);
    assert_int_equal(check_edges(&crtc, mc6845_cursor, CYCLES), FRAMES / 2 * 2 * 2);
    assert_int_equal(mc6845_cursor(&crtc, 0).changes_at, (5 * 10 + 2) * 2);

    crtc = small_raster(MC6845_MOTOROLA, 1108404);
    assert_true(check_edges(&crtc, mc6845_display_enable, CYCLES) > 0);
    assert_true(check_edges(&crtc, mc6845_cursor, CYCLES) > 0);
    assert_in_range(check_edges(&crtc, mc6845_vsync, 94 * 260) * 26 / (94 * 260), 15, 16);
}

TEST(an_unprogrammed_chip_shows_nothing) {
    struct mc6845 crtc;
    mc6845_init(&crtc, MC6845_MOTOROLA, CPU_HZ, CPU_HZ / 2);
    assert_false(mc6845_display_enable(&crtc, 5).level);
    assert_true(mc6845_display_enable(&crtc, 5).changes_at == NEVER);
    assert_true(mc6845_cursor(&crtc, 5).changes_at == NEVER);
}

TEST(the_beam_goes_on_from_where_it_was_under_a_new_clock) {
    struct mc6845 crtc = small_raster(MC6845_HD46505S, CPU_HZ / 2);
    uint64_t now = (3 * 260 + 57) * 2;
    mc6845_set_clock(&crtc, CPU_HZ / 4, now);
    struct mc6845_beam beam = mc6845_beam(&crtc, now + 4 * 4);
    assert_int_equal(beam.frame, 3);
    assert_int_equal(beam.line, 6);
    assert_int_equal(beam.column, 1);
    assert_int_equal(mc6845_beam_reaches(&crtc, 5, 7, now), now + 260 * 4);
    assert_true(mc6845_vsync(&crtc, LATEST_TIME).changes_at - LATEST_TIME <= 260 * 4);
}

TEST(only_hitachi_lets_the_start_address_be_read) {
    for (enum mc6845_variant variant = MC6845_MOTOROLA; variant <= MC6845_HD46505S; variant++) {
        struct mc6845 crtc = small_raster(variant, CPU_HZ / 2);
        assert_int_equal(mc6845_read(&crtc, MC6845_DATA), 6);
        mc6845_write(&crtc, MC6845_ADDRESS, MC6845_START_LOW, 0);
        assert_int_equal(mc6845_read(&crtc, MC6845_DATA), variant == MC6845_HD46505S ? 0xfe : 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pins_change_exactly_when_they_say),
        cmocka_unit_test(an_unprogrammed_chip_shows_nothing),
        cmocka_unit_test(the_beam_goes_on_from_where_it_was_under_a_new_clock),
        cmocka_unit_test(only_hitachi_lets_the_start_address_be_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
