/* Pacing by time, for a guest that is interrupted by a key. Scanning guests are tested on their machines. */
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_press_waits_for_its_scan_and_a_release_only_for_its_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
