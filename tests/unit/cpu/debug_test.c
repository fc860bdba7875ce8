/* Registers by name, peek and poke, and the tracer. */
#include <inttypes.h>
#include <stdlib.h>

#include "core/cpu/debug.h"
#include "tests/support/cpu_rig.h"
#include "tests/support/unit.h"

TEST(each_register_holds_its_own_value_and_refuses_a_larger_one) {
    for (enum rig_kind kind = RIG_Z80; kind <= RIG_8085; kind++) {
        struct cpu_rig *rig = cpu_rig_new(kind, BYTES(0));
        const struct cpu_description *description = cpu_describe(&rig->cpu);
        const struct cpu_register *first = description->registers, *end = first + description->register_count;
        for (const struct cpu_register *which = first; which < end; which++) {
            assert_true(cpu_set_register(&rig->cpu, which, 0));
        }
        for (const struct cpu_register *which = first; which < end; which++) {
            assert_true(cpu_set_register(&rig->cpu, which, which->maximum));
            assert_false(cpu_set_register(&rig->cpu, which, which->maximum + 1));
            for (const struct cpu_register *other = first; other < end; other++) {
                if (other == which || other->is_half == which->is_half) {
                    assert_int_equal(cpu_get_register(&rig->cpu, other), other == which ? which->maximum : 0);
                }
            }
            cpu_set_register(&rig->cpu, which, 0);
        }
        cpu_rig_set(rig, "h", 0x12);
        cpu_rig_set(rig, "l", 0x34);
        assert_int_equal(cpu_rig_get(rig, "Hl"), 0x1234);
        assert_int_equal(cpu_find_register(&rig->cpu, "IX") != NULL, kind == RIG_Z80);
        free(rig);
    }
}

TEST(peek_and_poke_follow_the_map_and_take_no_time) {
    struct cpu_rig *rig = cpu_rig_new(RIG_Z80, BYTES(0x42));
    cpu_map_write(&rig->cpu, 0, CPU_PAGE_SIZE, NULL);
    cpu_map_read(&rig->cpu, 0x1000, CPU_PAGE_SIZE, NULL);
    cpu_map_handlers(&rig->cpu, 0x2000, CPU_PAGE_SIZE, true, true);
    assert_false(cpu_poke(&rig->cpu, 0, 1));
    assert_int_equal(cpu_peek(&rig->cpu, 0), 0x42);
    assert_int_equal(cpu_peek(&rig->cpu, 0x1000), 0xFF);
    assert_true(cpu_poke(&rig->cpu, 0x2001, 7));
    uint64_t history = rig->history;
    assert_int_equal(cpu_peek(&rig->cpu, 0x2001), 7);
    assert_int_equal(rig->history, history);
    assert_int_equal(rig->cpu.now, 0);
    free(rig);
}

TEST(a_poke_ends_a_wait_and_a_new_pc_ends_a_halt) {
    struct cpu_rig *rig = cpu_rig_new(RIG_Z80, BYTES(0x18, 0xFE, 0x76));
    cpu_run(&rig->cpu, 10000);
    assert_int_equal(cpu_waits_until(&rig->cpu), NEVER);
    cpu_poke(&rig->cpu, 1, 0x00);
    assert_int_equal(cpu_waits_until(&rig->cpu), rig->cpu.now);
    cpu_run(&rig->cpu, 20000);
    assert_true(cpu_is_halted(&rig->cpu));
    assert_int_equal(cpu_get_pc(&rig->cpu), 3);
    cpu_rig_set(rig, "PC", 0x100);
    cpu_rig_step(rig);
    assert_int_equal(cpu_get_pc(&rig->cpu), 0x101);
    free(rig);
}

struct watcher {
    struct cpu_rig *rig;
    struct buffer log;
    uint16_t breakpoint, watchpoint;
};

static void see_boundary(void *context) {
    struct watcher *watcher = context;
    uint16_t pc = cpu_get_pc(&watcher->rig->cpu);
    buffer_printf(&watcher->log, "|%X ", pc);
    if (pc == watcher->breakpoint) {
        cpu_yield(&watcher->rig->cpu);
    }
}

static void see_access(void *context, enum cpu_access kind, uint16_t address, uint8_t value) {
    struct watcher *watcher = context;
    buffer_printf(&watcher->log, "%" PRIu64 ":%c%X=%X ", watcher->rig->cpu.now, "frwio"[kind], address,
                  value);
    if (kind == CPU_WRITE && address == watcher->watchpoint) {
        cpu_yield(&watcher->rig->cpu);
    }
}

static void expect_trace(enum rig_kind kind, const char *to_watchpoint, const char *to_breakpoint) {
    /* IN A,(0); PUSH AF; LD A,(HL); OUT (1),A */
    struct cpu_rig *rig = cpu_rig_new(kind, BYTES(0xDB, 0x00, 0xF5, 0x7E, 0xD3, 0x01));
    struct watcher watcher = {.rig = rig, .breakpoint = 6, .watchpoint = RIG_STACK - 1};
    struct cpu_tracer tracer = {&watcher, see_boundary, see_access};
    cpu_rig_set(rig, "A", 0);
    cpu_rig_set(rig, "F", 0);
    rig->input = 9;
    rig->cpu.tracer = &tracer;
    cpu_run(&rig->cpu, 1000);
    assert_string_equal(buffer_text(&watcher.log), to_watchpoint);
    watcher.log.size = 0;
    cpu_run(&rig->cpu, 1000);
    assert_string_equal(buffer_text(&watcher.log), to_breakpoint);
    buffer_free(&watcher.log);
    free(rig);
}

TEST(a_tracer_sees_each_access_at_its_time_and_can_stop) {
    expect_trace(RIG_Z80, "1:f0=DB 5:f1=0 9:i0=9 |2 12:f2=F5 17:wEFFF=9 20:wEFFE=0 |3 ",
                 "23:f3=7E 27:r0=DB |4 30:f4=D3 34:f5=1 38:oDB01=DB |6 ");
    expect_trace(RIG_8085, "1:f0=DB 5:f1=0 8:i0=9 |2 11:f2=F5 17:wEFFF=9 20:wEFFE=0 |3 ",
                 "23:f3=7E 27:r0=DB |4 30:f4=D3 34:f5=1 37:o101=DB |6 ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_register_holds_its_own_value_and_refuses_a_larger_one),
        cmocka_unit_test(peek_and_poke_follow_the_map_and_take_no_time),
        cmocka_unit_test(a_poke_ends_a_wait_and_a_new_pc_ends_a_halt),
        cmocka_unit_test(a_tracer_sees_each_access_at_its_time_and_can_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
