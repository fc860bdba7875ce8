/* Guests that do not scan the whole matrix in a loop. Scanning guests are tested on their machines. */
#include "core/chips/key_matrix.h"

#include "core/base/events.h"
#include "tests/support/unit.h"

enum { SHIFT = 15 };

static bool find_chord(const void *context, uint8_t code, struct key_chord *chord) {
    (void)context;
    *chord = (struct key_chord){3, KEY_MODIFIER_SHIFT};
    return code == 'L';
}

static const struct key_matrix_wiring wiring = {
    .find_chord = find_chord,
    .rows = 2,
    .shift = SHIFT,
    .control = KEY_MATRIX_NO_KEY,
    .break_key = KEY_MATRIX_NO_KEY,
    .press = {.scans = 1, .cycles = 100},
    .release = {.cycles = 50},
};

TEST(a_press_waits_for_its_scan_and_a_release_only_for_its_time) {
    struct keyboard keyboard = {0};
    struct key_matrix matrix;
    key_matrix_init(&matrix, &wiring, NULL, &keyboard);
    for (const char *code = "L?L"; *code; code++) {
        keyboard_push(&keyboard, (struct stroke){STROKE_CHARACTER, *code});
    }
    for (uint64_t start = 0; start <= 1050; start += 1050) {
        assert_int_equal(key_matrix_advance(&matrix, start), start + 100);
        assert_true(key_matrix_advance(&matrix, start + 100) == NEVER);
        assert_true(key_matrix_is_typing(&matrix));
        assert_int_equal(key_matrix_row(&matrix, 0), 0x08);
        assert_int_equal(key_matrix_row(&matrix, 1), 0x80);
        key_matrix_note_scan(&matrix);
        assert_int_equal(key_matrix_advance(&matrix, start + 1000), start + 1050);
        assert_int_equal(key_matrix_row(&matrix, 0) | key_matrix_row(&matrix, 1), 0);
    }
    assert_true(key_matrix_advance(&matrix, 2100) == NEVER);
    assert_false(key_matrix_note_read(&matrix, 0, 2100));
}

static uint8_t same_position(uint8_t index) {
    return index;
}

TEST(a_guest_that_watches_only_the_break_row_sees_shift_come_up) {
    struct key_matrix_wiring watched = wiring;
    watched.position_of_key = same_position;
    watched.break_key = SHIFT - 1;
    struct keyboard keyboard = {0};
    struct key_matrix matrix;
    key_matrix_init(&matrix, &watched, NULL, &keyboard);
    keyboard_push(&keyboard, (struct stroke){STROKE_KEY_DOWN, SHIFT});
    keyboard_push(&keyboard, (struct stroke){STROKE_KEY_UP, SHIFT});
    key_matrix_advance(&matrix, 0);
    assert_int_equal(key_matrix_row(&matrix, 1), 0x80);
    for (uint64_t now = 0; now < 1000; now += 100) {
        key_matrix_note_read(&matrix, 1, now);
    }
    assert_int_equal(key_matrix_row(&matrix, 1), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_press_waits_for_its_scan_and_a_release_only_for_its_time),
        cmocka_unit_test(a_guest_that_watches_only_the_break_row_sees_shift_come_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
