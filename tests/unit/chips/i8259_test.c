#include "core/chips/i8259.h"

#include "tests/support/unit.h"

enum {
    EDGES_EVERY_4 = 0x16,
    LEVELS_EVERY_8 = 0x5a,
    END = 0x20,
    END_AND_ROTATE = 0xa0,
    READ_IN_SERVICE = 0x0b,
    POLL = 0x0c
};

static struct i8259 programmed(uint8_t icw1) {
    struct i8259 pic;
    i8259_init(&pic);
    i8259_write(&pic, I8259_COMMAND, icw1);
    i8259_write(&pic, I8259_MASK, 0xef);
    return pic;
}

static unsigned take_vector(struct i8259 *pic) {
    assert_true(i8259_is_requesting(pic));
    assert_int_equal(i8259_acknowledge(pic), 0xcd);
    unsigned low = i8259_acknowledge(pic);
    return i8259_acknowledge(pic) << 8 | low;
}

TEST(a_level_in_service_blocks_itself_and_lower_ones) {
    struct i8259 pic = programmed(EDGES_EVERY_4);
    i8259_set_input(&pic, 7, true);
    i8259_set_input(&pic, 4, true);
    assert_int_equal(take_vector(&pic), 0xef10);
    assert_false(i8259_is_requesting(&pic));
    i8259_set_input(&pic, 1, true);
    assert_int_equal(take_vector(&pic), 0xef04);
    i8259_write(&pic, I8259_COMMAND, READ_IN_SERVICE);
    assert_int_equal(i8259_read(&pic, I8259_COMMAND), 0x12);
    i8259_write(&pic, I8259_COMMAND, END);
    assert_false(i8259_is_requesting(&pic));
    i8259_write(&pic, I8259_COMMAND, END);
    assert_int_equal(take_vector(&pic), 0xef1c);
    i8259_write(&pic, I8259_COMMAND, END);
    assert_false(i8259_is_requesting(&pic));
}

TEST(levels_request_again_and_take_turns_when_rotated) {
    struct i8259 pic = programmed(LEVELS_EVERY_8);
    i8259_set_input(&pic, 2, true);
    i8259_set_input(&pic, 5, true);
    for (unsigned turn = 0; turn < 4; turn++) {
        assert_int_equal(take_vector(&pic), turn % 2 ? 0xef68 : 0xef50);
        i8259_write(&pic, I8259_COMMAND, END_AND_ROTATE);
    }
}

TEST(a_masked_request_waits_and_a_poll_acknowledges) {
    struct i8259 pic = programmed(EDGES_EVERY_4);
    i8259_write(&pic, I8259_MASK, 0x08);
    i8259_set_input(&pic, 3, true);
    assert_false(i8259_is_requesting(&pic));
    assert_int_equal(i8259_read(&pic, I8259_COMMAND), 0x08);
    i8259_write(&pic, I8259_MASK, 0);
    i8259_write(&pic, I8259_COMMAND, POLL);
    assert_int_equal(i8259_read(&pic, I8259_COMMAND), 0x83);
    assert_false(i8259_is_requesting(&pic));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_level_in_service_blocks_itself_and_lower_ones),
        cmocka_unit_test(levels_request_again_and_take_turns_when_rotated),
        cmocka_unit_test(a_masked_request_waits_and_a_poll_acknowledges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
