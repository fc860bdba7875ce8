#include "core/chips/mk3801.h"

#include "tests/support/disks.h"
#include "tests/support/unit.h"

enum { CLOCK_HZ = 4000000, VECTORS = 0x48 /* 40h, with in-service bits. */ };

struct bench {
    struct mk3801 sti;
    struct event_queue events;
    struct serial_line line;
    uint64_t now;
    uint8_t pins;
    bool interrupt;
};

static struct mk3801_reading read_pins(const void *context, uint8_t wanted, uint64_t now) {
    (void)wanted;
    (void)now;
    return (struct mk3801_reading){((const struct bench *)context)->pins, NEVER};
}

static void set_interrupt(void *context, bool level) {
    ((struct bench *)context)->interrupt = level;
}

static void put(struct bench *bench, enum mk3801_register name, uint8_t value) {
    if (name >= MK3801_SCR) {
        mk3801_write(&bench->sti, MK3801_PVR, VECTORS + name - MK3801_SCR, bench->now);
        name = MK3801_IDR;
    }
    mk3801_write(&bench->sti, name, value, bench->now);
}

static uint8_t get(struct bench *bench, enum mk3801_register name) {
    return mk3801_read(&bench->sti, name, bench->now).value;
}

static void pass(struct bench *bench, uint64_t cycles) {
    bench->now += cycles;
    event_queue_fire(&bench->events, bench->now);
}

static void drive(struct bench *bench, uint8_t pins) {
    bench->pins = pins;
    mk3801_pins_changed(&bench->sti, bench->now);
}

static void start(struct bench *bench) {
    *bench = (struct bench){0};
    event_queue_init(&bench->events);
    serial_line_init(&bench->line);
    mk3801_init(&bench->sti,
                (struct mk3801_wiring){bench, read_pins, set_interrupt, &bench->line, CLOCK_HZ, CLOCK_HZ},
                &bench->events);
    mk3801_reset(&bench->sti, 0);
    put(bench, MK3801_IMRA, 0xff);
    put(bench, MK3801_IMRB, 0xff);
}

TEST(a_timer_counts_without_events_and_reloads_late) {
    struct bench bench;
    start(&bench);
    put(&bench, MK3801_TBDR, 125);
    put(&bench, MK3801_TABC, 0x03);
    assert_int_equal(mk3801_output_millihertz(&bench.sti, MK3801_TIMER_B), 1000000);
    assert_int_equal(bench.events.next_due, NEVER);
    pass(&bench, UINT64_C(16) * (125 * 1000 + 25));
    assert_int_equal(get(&bench, MK3801_TBDR), 100);
    put(&bench, MK3801_TBDR, 10);
    pass(&bench, UINT64_C(16) * 99);
    assert_int_equal(get(&bench, MK3801_TBDR), 1);
    pass(&bench, 16);
    assert_int_equal(get(&bench, MK3801_TBDR), 10);
    assert_int_equal(get(&bench, MK3801_IPRA), 0);
}

TEST(an_enabled_timer_keeps_its_phase_while_it_is_pending) {
    struct bench bench;
    start(&bench);
    put(&bench, MK3801_TADR, 0);
    put(&bench, MK3801_TABC, 0x70);
    put(&bench, MK3801_IERA, 0x20);
    pass(&bench, 51199);
    assert_false(bench.interrupt);
    pass(&bench, 1);
    assert_true(bench.interrupt);
    assert_int_equal(bench.events.next_due, NEVER);
    pass(&bench, 120000);
    assert_int_equal(mk3801_acknowledge(&bench.sti, bench.now), 0x5a);
    assert_int_equal(bench.events.next_due, 4 * 51200);
}

TEST(edges_interrupt_by_priority_and_wait_for_reti) {
    struct bench bench;
    start(&bench);
    put(&bench, MK3801_AER, 0x90);
    put(&bench, MK3801_IERA, 0x80);
    put(&bench, MK3801_IERB, 0x48);
    drive(&bench, 0x18);
    assert_int_equal(mk3801_acknowledge(&bench.sti, 0), 0x4c);
    drive(&bench, 0x10);
    assert_int_equal(get(&bench, MK3801_IPRB), 0x08);
    assert_false(bench.interrupt);
    drive(&bench, 0x90);
    assert_int_equal(mk3801_acknowledge(&bench.sti, 0), 0x5e);
    mk3801_reti(&bench.sti);
    assert_false(bench.interrupt);
    mk3801_reti(&bench.sti);
    assert_true(bench.interrupt);
    put(&bench, MK3801_IERB, 0x40);
    assert_false(bench.interrupt);
    put(&bench, MK3801_AER, 0x80);
    put(&bench, MK3801_AER, 0x90);
    assert_int_equal(get(&bench, MK3801_IPRB), 0x40);
}

TEST(the_usart_keeps_the_rate_and_loses_nothing) {
    enum { FRAME = 10 * 32 * 4 * 13 };
    struct bench bench;
    start(&bench);
    put(&bench, MK3801_TCDR, 13);
    put(&bench, MK3801_TDDR, 13);
    put(&bench, MK3801_TCDC, 0x11);
    put(&bench, MK3801_UCR, 0xae);
    assert_int_equal(bench.line.format.baud, 2400);
    assert_int_equal(bench.line.format.parity, SERIAL_PARITY_EVEN);
    bench.line.guest_signals = SERIAL_RTS;
    bench.line.peer_signals = 0;
    byte_queue_push(&bench.line.incoming, (struct bytes){(const uint8_t *)"\xe1z", 2});
    put(&bench, MK3801_RSR, 1);
    put(&bench, MK3801_TSR, 1);
    put(&bench, MK3801_UDR, 'S');
    pass(&bench, FRAME - 1);
    assert_int_equal(get(&bench, MK3801_RSR), 0x01);
    pass(&bench, UINT64_C(9) * FRAME);
    assert_int_equal(get(&bench, MK3801_UDR), 'a');
    assert_int_equal(bench.line.outgoing.size, 0);
    bench.line.peer_signals = SERIAL_CTS;
    mk3801_line_changed(&bench.sti, bench.now);
    pass(&bench, FRAME);
    assert_int_equal(get(&bench, MK3801_UDR), 'z');
    assert_memory_equal(bench.line.outgoing.data, "S", 1);
    serial_line_free(&bench.line);
}

TEST(no_values_make_an_event_due_in_the_past) {
    struct bench bench;
    start(&bench);
    uint32_t seed = 3801;
    for (unsigned i = 0; i < 100000; i++) {
        put(&bench, next_random(&seed) % (MK3801_TCDC + 1), next_random(&seed));
        get(&bench, next_random(&seed) % 16);
        drive(&bench, next_random(&seed));
        mk3801_acknowledge(&bench.sti, bench.now);
        assert_true(bench.events.next_due > bench.now);
        pass(&bench, next_random(&seed) % 500);
    }
    serial_line_free(&bench.line);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_timer_counts_without_events_and_reloads_late),
        cmocka_unit_test(an_enabled_timer_keeps_its_phase_while_it_is_pending),
        cmocka_unit_test(edges_interrupt_by_priority_and_wait_for_reti),
        cmocka_unit_test(the_usart_keeps_the_rate_and_loses_nothing),
        cmocka_unit_test(no_values_make_an_event_due_in_the_past),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
