#include "core/chips/i8257.h"

#include "tests/support/unit.h"

enum { ADDRESS_2 = 4, COUNT_2 = 5, CONTROL = 8, STOP_AT_END = 0x44, AUTOLOAD = 0x84 };

static struct i8257 two_bytes_to_memory(uint8_t mode) {
    struct i8257 dma = {0};
    i8257_write(&dma, CONTROL, mode);
    i8257_write(&dma, ADDRESS_2, 0xff);
    i8257_write(&dma, ADDRESS_2, 0xc2);
    i8257_write(&dma, COUNT_2, 0x01);
    i8257_write(&dma, COUNT_2, 0x40);
    return dma;
}

static void expect_cycle(struct i8257 *dma, uint16_t address, bool is_last) {
    struct i8257_cycle cycle;
    assert_true(i8257_request(dma, 2, &cycle));
    assert_int_equal(cycle.address, address);
    assert_int_equal(cycle.direction, I8257_TO_MEMORY);
    assert_int_equal(cycle.is_last, is_last);
}

TEST(a_channel_stops_at_its_terminal_count) {
    struct i8257 dma = two_bytes_to_memory(STOP_AT_END);
    struct i8257_cycle cycle;
    assert_false(i8257_request(&dma, 1, &cycle));
    expect_cycle(&dma, 0xc2ff, false);
    expect_cycle(&dma, 0xc300, true);
    assert_false(i8257_request(&dma, 2, &cycle));
    assert_int_equal(i8257_read(&dma, CONTROL), 0x04);
    assert_int_equal(i8257_read(&dma, CONTROL), 0);
    assert_int_equal(i8257_read(&dma, ADDRESS_2), 0x01);
    assert_int_equal(i8257_read(&dma, ADDRESS_2), 0xc3);
}

TEST(autoload_repeats_the_block) {
    struct i8257 dma = two_bytes_to_memory(AUTOLOAD);
    expect_cycle(&dma, 0xc2ff, false);
    expect_cycle(&dma, 0xc300, true);
    assert_int_equal(i8257_read(&dma, CONTROL), 0x14);
    expect_cycle(&dma, 0xc2ff, false);
    assert_int_equal(i8257_read(&dma, CONTROL), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_channel_stops_at_its_terminal_count),
        cmocka_unit_test(autoload_repeats_the_block),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
