/* What single-step vectors cannot show: interrupts, HALT, prefix chains and reset. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/cpu_rig.h"
#include "tests/support/unit.h"

enum { NOP = 0x00, HALT = 0x76, DI = 0xF3, EI = 0xFB, PARITY_FLAG = 0x04 };

/* Interrupts are enabled, and one is requested. */
static struct cpu_rig *interrupted_in_mode(unsigned mode, struct bytes vector) {
    struct cpu_rig *rig = cpu_rig_new(RIG_Z80, BYTES(NOP));
    rig->z80.registers.pc = 0x1234;
    rig->z80.registers.interrupt_mode = mode;
    rig->z80.registers.iff1 = rig->z80.registers.iff2 = true;
    rig->vector = vector;
    z80_set_interrupt(&rig->z80, true);
    return rig;
}

static void expect_acceptance(struct cpu_rig *rig, unsigned t_states, uint16_t handler) {
    const struct z80_registers *registers = &rig->z80.registers;
    assert_int_equal(cpu_rig_step(rig), t_states);
    assert_int_equal(registers->pc, handler);
    assert_int_equal(registers->wz, handler);
    assert_int_equal(registers->r, 1);
    assert_false(registers->iff1 || registers->iff2);
    assert_int_equal(cpu_rig_stack_top(rig), 0x1234);
    assert_int_equal(rig->vector.size, 0);
    free(rig);
}

TEST(mode_0_takes_a_whole_call_from_the_bus) {
    expect_acceptance(interrupted_in_mode(0, BYTES(0xCD, 0x78, 0x56)), 19, 0x5678);
}

TEST(mode_0_takes_a_restart_from_the_bus) {
    expect_acceptance(interrupted_in_mode(0, BYTES(0xD7)), 13, 0x10);
}

TEST(mode_1_acknowledges_once_and_calls_38h) {
    expect_acceptance(interrupted_in_mode(1, BYTES(0xCD)), 13, 0x38);
}

TEST(mode_2_uses_all_eight_bits_of_the_vector) {
    const struct bytes vector = BYTES(0xFF);
    struct cpu_rig *rig = interrupted_in_mode(2, vector);
    rig->z80.registers.i = 0x40;
    cpu_rig_place(rig, 0x40FF, BYTES(0x21, 0x43));
    expect_acceptance(rig, 19, 0x4321);
}

TEST(nmi_comes_first_and_retn_enables_interrupts_again) {
    const struct bytes vector = BYTES(0xFF);
    struct cpu_rig *rig = interrupted_in_mode(1, vector);
    cpu_rig_place(rig, 0x66, BYTES(0xED, 0x45));
    z80_nmi(&rig->z80);
    assert_int_equal(cpu_rig_step(rig), 11);
    assert_int_equal(rig->z80.registers.pc, 0x66);
    assert_true(!rig->z80.registers.iff1 && rig->z80.registers.iff2);
    assert_int_equal(cpu_rig_step(rig), 14);
    assert_int_equal(rig->z80.registers.pc, 0x1234);
    assert_int_equal(rig->retis, 0);
    rig->z80.registers.r = 0;
    expect_acceptance(rig, 13, 0x38);
}

TEST(the_daisy_chain_sees_reti_but_not_its_mirrors) {
    struct cpu_rig *rig = cpu_rig_new(RIG_Z80, BYTES(0xED, 0x5D, 0xED, 0x4D));
    cpu_rig_place(rig, RIG_STACK, BYTES(0x02, 0x00, 0x00, 0x30));
    cpu_rig_step(rig);
    assert_int_equal(rig->retis, 0);
    assert_int_equal(cpu_rig_step(rig), 14);
    assert_int_equal(rig->retis, 1);
    assert_int_equal(rig->z80.registers.pc, 0x3000);
    free(rig);
}

/* Where a program is interrupted if the request is there from `request_time` on. */
static uint16_t interrupted_address(struct bytes program, uint64_t request_time, uint8_t *flags) {
    struct cpu_rig *rig = cpu_rig_new(RIG_Z80, program);
    rig->vector = BYTES(0xFF);
    rig->memory[0x38] = HALT;
    cpu_run(&rig->cpu, request_time);
    z80_set_interrupt(&rig->z80, true);
    cpu_run(&rig->cpu, 200);
    assert_int_equal(rig->vector.size, 0);
    uint16_t address = cpu_rig_stack_top(rig);
    *flags = rig->z80.registers.f;
    free(rig);
    return address;
}

TEST(an_interrupt_waits_for_the_instruction_after_ei) {
    uint8_t flags;
    assert_int_equal(interrupted_address(BYTES(NOP, EI, NOP), 0, &flags), 3);
    assert_int_equal(interrupted_address(BYTES(EI, EI, EI, NOP), 0, &flags), 4);
    assert_int_equal(interrupted_address(BYTES(EI, DI, NOP, EI, HALT), 0, &flags), 5);
}

TEST(an_interrupt_waits_for_the_end_of_a_prefix_chain) {
    uint8_t flags;
    assert_int_equal(interrupted_address(BYTES(EI, NOP, 0xDD, 0xFD, 0xDD, 0xFD, 0x23), 9, &flags), 7);
}

TEST(an_interrupt_returns_into_a_block_move) {
    uint8_t flags;
    assert_int_equal(interrupted_address(BYTES(EI, NOP, 0xED, 0xB0), 100, &flags), 2);
}

TEST(an_interrupt_right_after_ld_a_i_clears_the_parity_flag) {
    uint8_t flags;
    assert_int_equal(interrupted_address(BYTES(EI, 0xED, 0x57), 0, &flags), 3);
    assert_false(flags & PARITY_FLAG);
    assert_int_equal(interrupted_address(BYTES(EI, 0xED, 0x57), 14, &flags), 4);
    assert_true(flags & PARITY_FLAG);
}

TEST(the_last_prefix_of_a_chain_counts) {
    struct cpu_rig *rig = cpu_rig_new(RIG_Z80, BYTES(0xFD, 0xDD, 0xFD, 0x21, 0x34, 0x12));
    cpu_run(&rig->cpu, 22);
    assert_int_equal(rig->cpu.now, 22);
    assert_int_equal(rig->z80.registers.iy, 0x1234);
    assert_int_equal(rig->z80.registers.ix, 0);
    assert_int_equal(rig->z80.registers.r, 4);
    free(rig);
}

TEST(memory_full_of_prefixes_takes_bounded_time) {
    struct cpu_rig *rig = cpu_rig_new(RIG_Z80, BYTES(NOP));
    memset(rig->memory, 0xDD, sizeof rig->memory);
    cpu_run(&rig->cpu, 1000000);
    assert_int_equal(rig->cpu.now, 1000000);
    free(rig);
}

TEST(halt_refreshes_every_four_t_states_until_an_nmi) {
    struct cpu_rig *rig = cpu_rig_new(RIG_Z80, BYTES(HALT));
    rig->z80.registers.r = 0x80;
    z80_set_interrupt(&rig->z80, true);
    cpu_run(&rig->cpu, 1001);
    assert_int_equal(rig->cpu.now, 1004);
    assert_int_equal(rig->z80.registers.r, 0x80 | 1004 / 4 % 128);
    assert_int_equal(cpu_waits_until(&rig->cpu), NEVER);
    z80_nmi(&rig->z80);
    assert_int_equal(cpu_waits_until(&rig->cpu), 1004);
    assert_int_equal(cpu_rig_step(rig), 11);
    assert_false(rig->z80.registers.halted);
    assert_int_equal(cpu_rig_stack_top(rig), 1);
    free(rig);
}

TEST(a_reset_from_a_handler_outlasts_the_instruction) {
    struct cpu_rig *rig = cpu_rig_new(RIG_Z80, BYTES(0xED, 0x5E, EI, 0xD3, RIG_PORT_RESET));
    cpu_run(&rig->cpu, 8 + 4 + 11);
    assert_int_equal(rig->z80.registers.pc, 0);
    assert_int_equal(rig->z80.registers.interrupt_mode, 0);
    assert_false(rig->z80.registers.iff1);
    assert_int_equal(rig->z80.registers.sp, RIG_STACK);
    free(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mode_0_takes_a_whole_call_from_the_bus),
        cmocka_unit_test(mode_0_takes_a_restart_from_the_bus),
        cmocka_unit_test(mode_1_acknowledges_once_and_calls_38h),
        cmocka_unit_test(mode_2_uses_all_eight_bits_of_the_vector),
        cmocka_unit_test(nmi_comes_first_and_retn_enables_interrupts_again),
        cmocka_unit_test(the_daisy_chain_sees_reti_but_not_its_mirrors),
        cmocka_unit_test(an_interrupt_waits_for_the_instruction_after_ei),
        cmocka_unit_test(an_interrupt_waits_for_the_end_of_a_prefix_chain),
        cmocka_unit_test(an_interrupt_returns_into_a_block_move),
        cmocka_unit_test(an_interrupt_right_after_ld_a_i_clears_the_parity_flag),
        cmocka_unit_test(the_last_prefix_of_a_chain_counts),
        cmocka_unit_test(memory_full_of_prefixes_takes_bounded_time),
        cmocka_unit_test(halt_refreshes_every_four_t_states_until_an_nmi),
        cmocka_unit_test(a_reset_from_a_handler_outlasts_the_instruction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
