#include "core/chips/bit_decoder.h"
#include "tests/support/unit.h"

enum { CLOCK_HZ = 6000000, BAUD = 9600, BIT = CLOCK_HZ / BAUD };

struct rig {
    struct event_queue events;
    struct bit_decoder decoder;
    uint64_t now;
    uint8_t bytes[1024];
    size_t count;
};

static void deliver(void *context, uint8_t byte) {
    struct rig *rig = context;
    rig->bytes[rig->count++ % sizeof rig->bytes] = byte;
}

static void pass(struct rig *rig, uint64_t cycles) {
    rig->now += cycles;
    event_queue_fire(&rig->events, rig->now);
}

static void hold(struct rig *rig, bool level, uint64_t cycles) {
    bit_decoder_write(&rig->decoder, level, rig->now);
    pass(rig, cycles);
}

static void start(struct rig *rig) {
    *rig = (struct rig){0};
    event_queue_init(&rig->events);
    bit_decoder_init(&rig->decoder, (struct bit_decoder_wiring){rig, deliver, NULL, CLOCK_HZ}, &rig->events);
    bit_decoder_reset(&rig->decoder, BAUD);
    hold(rig, false, CLOCK_HZ);
    hold(rig, true, BIT);
}

static void expect_every_byte(unsigned bit_time, bool writes_only_edges, uint32_t baud) {
    struct rig rig;
    start(&rig);
    for (unsigned byte = 0; byte < 256; byte++) {
        for (unsigned bit = 0; bit < 10; bit++) {
            bool level = (byte << 1 | 0x200) >> bit & 1;
            if (writes_only_edges && level == rig.decoder.level) {
                pass(&rig, bit_time);
            } else {
                hold(&rig, level, bit_time);
            }
        }
    }
    pass(&rig, CLOCK_HZ);
    assert_int_equal(rig.count, 256);
    for (unsigned byte = 0; byte < 256; byte++) {
        assert_int_equal(rig.bytes[byte], byte);
    }
    assert_int_equal(rig.decoder.baud, baud);
}

TEST(a_rate_may_be_a_few_percent_off) {
    expect_every_byte(BIT * 96 / 100, false, BAUD);
    expect_every_byte(BIT * 104 / 100, false, BAUD);
}

TEST(a_guest_that_writes_only_edges_keeps_the_rate) {
    expect_every_byte(BIT, true, BAUD);
}

TEST(another_standard_rate_is_followed_from_the_first_byte) {
    static const uint32_t rates[] = {50, 75, 110, 150, 300, 600, 1200, 2400, 4800, 19200, 38400};
    for (size_t i = 0; i < sizeof rates / sizeof *rates; i++) {
        expect_every_byte(CLOCK_HZ / rates[i] * 103 / 100, false, rates[i]);
    }
}

TEST(a_break_and_a_glitch_are_no_bytes) {
    struct rig rig;
    start(&rig);
    assert_false(rig.decoder.is_break);
    hold(&rig, false, CLOCK_HZ / 4);
    assert_true(rig.decoder.is_break);
    hold(&rig, true, BIT);
    assert_false(rig.decoder.is_break);
    hold(&rig, false, BIT / 4);
    hold(&rig, true, CLOCK_HZ);
    assert_int_equal(rig.count, 0);
}

TEST(it_recovers_from_noise) {
    struct rig rig;
    start(&rig);
    for (unsigned i = 0; i < 5000; i++) {
        hold(&rig, i & 1, 11 + i * i % 97);
    }
    hold(&rig, true, CLOCK_HZ);
    rig.count = 0;
    for (unsigned bit = 0; bit < 10; bit++) {
        hold(&rig, ('K' << 1 | 0x200) >> bit & 1, BIT);
    }
    assert_int_equal(rig.count, 1);
    assert_int_equal(rig.bytes[0], 'K');
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rate_may_be_a_few_percent_off),
        cmocka_unit_test(a_guest_that_writes_only_edges_keeps_the_rate),
        cmocka_unit_test(another_standard_rate_is_followed_from_the_first_byte),
        cmocka_unit_test(a_break_and_a_glitch_are_no_bytes),
        cmocka_unit_test(it_recovers_from_noise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
