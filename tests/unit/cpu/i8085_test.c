/* What the public exercisers leave out: V and K, the twelve opcodes that an 8080 lacks, timing and pins. */
#include <stdlib.h>

#include "core/base/memory.h"
#include "tests/support/cpu_rig.h"
#include "tests/support/unit.h"

enum { NOP = 0x00, RIM = 0x20, SIM = 0x30, MVI_A = 0x3E, HLT = 0x76, DI = 0xF3, EI = 0xFB };
enum { CY = 0x01, V = 0x02, P = 0x04, AC = 0x10, K = 0x20, Z = 0x40, S = 0x80 };

/* Runs up to the HLT that this puts behind the program. */
static struct cpu_rig *run_program(struct bytes program) {
    struct cpu_rig *rig = cpu_rig_new(RIG_8085, program);
    rig->memory[program.size] = HLT;
    cpu_run(&rig->cpu, 1000);
    assert_int_equal(rig->i8085.registers.pc, program.size + 1);
    return rig;
}

static void expect(struct bytes program, const char *register_name, uint16_t value, uint8_t flags) {
    struct cpu_rig *rig = run_program(program);
    assert_int_equal(cpu_rig_get(rig, register_name), value);
    assert_int_equal(rig->i8085.registers.f, flags);
    free(rig);
}

#define LXI_B(word) 0x01, (word)&0xFF, (word) >> 8
#define LXI_D(word) 0x11, (word)&0xFF, (word) >> 8
#define LXI_H(word) 0x21, (word)&0xFF, (word) >> 8

TEST(arithmetic_sets_v_and_k) {
    expect(BYTES(MVI_A, 0x7F, 0xC6, 0x01), "A", 0x80, 0x92);
    expect(BYTES(MVI_A, 0x80, 0xC6, 0x80), "A", 0x00, 0x67);
    expect(BYTES(MVI_A, 0x80, 0xD6, 0x01), "A", 0x7F, 0x22);
    expect(BYTES(MVI_A, 0x01, 0xFE, 0x02), "A", 0x01, 0xA5);
    expect(BYTES(MVI_A, 0xFF, 0xE6, 0x00), "A", 0x00, 0x54);
    expect(BYTES(MVI_A, 0x10, 0xD6, 0x01, 0x27), "A", 0x15, 0x10);
    expect(BYTES(MVI_A, 0x80, 0x3D), "A", 0x7F, V | K);           /* DCR */
    expect(BYTES(MVI_A, 0x40, 0x07), "A", 0x80, V);               /* RLC */
    expect(BYTES(MVI_A, 0x01, 0x0F), "A", 0x80, K | CY);          /* RRC */
    expect(BYTES(LXI_H(0x8000), 0x29), "HL", 0x0000, V | K | CY); /* DAD */
    expect(BYTES(LXI_B(0xFFFF), 0xC5, 0xF1), "A", 0xFF, 0xF7);    /* POP PSW */
}

TEST(k_means_less_than_after_any_signed_comparison) {
    struct cpu_rig *rig = cpu_rig_new(RIG_8085, BYTES(0xB8)); /* CMP B */
    struct i8085_registers *registers = &rig->i8085.registers;
    for (int left = INT8_MIN; left <= INT8_MAX; left++) {
        for (int right = INT8_MIN; right <= INT8_MAX; right++) {
            *registers = (struct i8085_registers){.a = (uint8_t)left, .bc = (uint8_t)right << 8};
            cpu_wake(&rig->cpu);
            cpu_rig_step(rig);
            assert_int_equal((registers->f & K) != 0, left < right);
            assert_int_equal((registers->f & V) != 0, left - right != (int8_t)(left - right));
        }
    }
    free(rig);
}

TEST(k_tells_that_a_pair_has_wrapped) {
    expect(BYTES(LXI_B(0xFFFF), 0x03), "BC", 0x0000, K);
    expect(BYTES(LXI_B(0xFFFF), 0x03, 0x03), "BC", 0x0001, 0);
    expect(BYTES(LXI_D(0x0000), 0x1B), "DE", 0xFFFF, K);
}

TEST(the_undocumented_opcodes_compute) {
    expect(BYTES(LXI_H(0x1234), LXI_B(0x1234), 0x08), "HL", 0x0000, Z | AC | P); /* DSUB */
    expect(BYTES(LXI_H(0x1235), LXI_B(0x1234), 0x08), "HL", 0x0001, AC | P);
    expect(BYTES(LXI_H(0x0000), LXI_B(0x0001), 0x08), "HL", 0xFFFF, S | K | P | CY);
    expect(BYTES(LXI_H(0x8003), 0x10), "HL", 0xC001, CY);                        /* ARHL */
    expect(BYTES(LXI_D(0x8001), 0x37, 0x18), "DE", 0x0003, V | CY);              /* RDEL */
    expect(BYTES(LXI_H(0x1090), 0x28, 0x80), "DE", 0x1110, 0);                   /* LDHI */
    expect(BYTES(0x38, 0xFF), "DE", RIG_STACK + 0xFF, 0);                        /* LDSI */
    expect(BYTES(LXI_D(0x0000), 0xED), "HL", 0x0011, 0);                         /* LHLX */
    expect(BYTES(LXI_D(RIG_STACK), LXI_H(0xABCD), 0xD9, 0xC1), "BC", 0xABCD, 0); /* SHLX */
}

struct outcome {
    unsigned t_states;
    uint16_t pc;
};

static struct outcome step_with_flags(uint8_t opcode, uint8_t flags) {
    struct cpu_rig *rig = cpu_rig_new(RIG_8085, BYTES(opcode, 0x34, 0x12));
    rig->i8085.registers.f = flags;
    unsigned t_states = cpu_rig_step(rig);
    struct outcome outcome = {t_states, rig->i8085.registers.pc};
    free(rig);
    return outcome;
}

TEST(the_undocumented_opcodes_jump) {
    assert_int_equal(step_with_flags(0xCB, V).pc, 0x40);
    assert_int_equal(step_with_flags(0xCB, 0xFF & ~V).pc, 1);
    assert_int_equal(step_with_flags(0xDD, K).pc, 3);
    assert_int_equal(step_with_flags(0xDD, 0xFF & ~K).pc, 0x1234);
    assert_int_equal(step_with_flags(0xFD, K).pc, 0x1234);
    assert_int_equal(step_with_flags(0xFD, 0xFF & ~K).pc, 3);
}

TEST(every_opcode_takes_its_t_states) {
    /* clang-format off */
    static const uint8_t first_quarter[64] = {
        4, 10,  7, 6,  4,  4,  7, 4, 10, 10,  7, 6, 4, 4, 7, 4,
        7, 10,  7, 6,  4,  4,  7, 4, 10, 10,  7, 6, 4, 4, 7, 4,
        4, 10, 16, 6,  4,  4,  7, 4, 10, 10, 16, 6, 4, 4, 7, 4,
        4, 10, 13, 6, 10, 10, 10, 4, 10, 10, 13, 6, 4, 4, 7, 4,
    };
    static const uint8_t last_quarter[2][64] = {
        { /* With all flags clear. */
            12, 10, 10, 10, 18, 12, 7, 12,  6, 10,  7,  6,  9, 18, 7, 12,
            12, 10, 10, 10, 18, 12, 7, 12,  6, 10,  7, 10,  9, 10, 7, 12,
            12, 10, 10, 16, 18, 12, 7, 12,  6,  6,  7,  4,  9, 10, 7, 12,
            12, 10, 10,  4, 18, 12, 7, 12,  6,  6,  7,  4,  9,  7, 7, 12,
        },
        { /* With all flags set. */
             6, 10,  7, 10,  9, 12, 7, 12, 12, 10, 10, 12, 18, 18, 7, 12,
             6, 10,  7, 10,  9, 12, 7, 12, 12, 10, 10, 10, 18,  7, 7, 12,
             6, 10,  7, 16,  9, 12, 7, 12, 12,  6, 10,  4, 18, 10, 7, 12,
             6, 10,  7,  4,  9, 12, 7, 12, 12,  6, 10,  4, 18, 10, 7, 12,
        },
    };
    /* clang-format on */
    for (unsigned i = 0; i < 64; i++) {
        bool reads_memory = i % 8 == 6, writes_memory = i / 8 == 6;
        unsigned move = reads_memory || writes_memory ? 7 : 4;
        assert_int_equal(step_with_flags(i, 0).t_states, first_quarter[i]);
        assert_int_equal(step_with_flags(0x40 + i, 0).t_states, 0x40 + i == HLT ? 5 : move);
        assert_int_equal(step_with_flags(0x80 + i, 0).t_states, reads_memory ? 7 : 4);
        assert_int_equal(step_with_flags(0xC0 + i, 0).t_states, last_quarter[0][i]);
        assert_int_equal(step_with_flags(0xC0 + i, 0xF7).t_states, last_quarter[1][i]);
    }
}

TEST(sim_sets_only_what_it_is_told_to) {
    expect(BYTES(RIM), "A", 0x07, 0);
    expect(BYTES(MVI_A, 0x02, SIM, RIM), "A", 0x07, 0);
    expect(BYTES(MVI_A, 0x0A, SIM, EI, RIM), "A", 0x0A, 0);
    struct cpu_rig *rig = run_program(BYTES(MVI_A, 0x80, SIM, MVI_A, 0xC0, SIM, SIM, MVI_A, 0x00, SIM));
    assert_true(rig->i8085.registers.sod);
    assert_int_equal(rig->sod_changes, 1);
    assert_int_equal(rig->last_access, 7 + 4 + 7 + 3);
    free(rig);
}

TEST(rim_shows_sid_and_masked_requests_and_sim_clears_the_latch) {
    struct cpu_rig *rig = cpu_rig_new(RIG_8085, BYTES(RIM, 0x47, MVI_A, 0x10, SIM, RIM, HLT));
    rig->sid = true;
    i8085_set_pin(&rig->i8085, I8085_RST55, true);
    i8085_set_pin(&rig->i8085, I8085_RST75, true);
    cpu_run(&rig->cpu, 100);
    assert_int_equal(cpu_rig_get(rig, "B"), 0xD7);
    assert_int_equal(cpu_rig_get(rig, "A"), 0x97);
    free(rig);
}

TEST(requests_are_taken_by_priority) {
    static const struct {
        enum i8085_pin pin;
        uint16_t address;
        unsigned t_states;
    } order[] = {{I8085_TRAP, 0x24, 12},
                 {I8085_RST75, 0x3C, 12},
                 {I8085_RST65, 0x34, 12},
                 {I8085_RST55, 0x2C, 12},
                 {I8085_INTR, 0x5678, 18}};
    struct cpu_rig *rig = cpu_rig_new(RIG_8085, BYTES(NOP));
    rig->vector = BYTES(0xCD, 0x78, 0x56);
    cpu_rig_set(rig, "MASKS", 0);
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        i8085_set_pin(&rig->i8085, order[i].pin, true);
    }
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        uint16_t pc = cpu_rig_get(rig, "PC");
        cpu_rig_set(rig, "IE", 1);
        assert_int_equal(cpu_rig_step(rig), order[i].t_states);
        assert_int_equal(cpu_rig_get(rig, "PC"), order[i].address);
        assert_int_equal(cpu_rig_get(rig, "IE"), 0);
        assert_int_equal(cpu_rig_stack_top(rig), pc);
        if (order[i].pin <= I8085_RST65) { /* The two edges stay high, and must not be taken twice. */
            i8085_set_pin(&rig->i8085, order[i].pin, false);
        }
    }
    free(rig);
}

TEST(a_pulse_on_rst_7_5_waits_for_its_mask_and_for_the_instruction_after_ei) {
    struct cpu_rig *rig = cpu_rig_new(RIG_8085, BYTES(EI, NOP, NOP, DI, MVI_A, 0x0B, SIM, EI, DI, EI, NOP));
    rig->memory[0x3C] = HLT;
    for (enum i8085_pin pin = I8085_RST55; pin <= I8085_TRAP; pin++) {
        i8085_set_pin(&rig->i8085, pin, true);
        i8085_set_pin(&rig->i8085, pin, false);
    }
    cpu_run(&rig->cpu, 200);
    assert_int_equal(cpu_rig_get(rig, "PC"), 0x3D);
    assert_int_equal(cpu_rig_stack_top(rig), 11);
    free(rig);
}

TEST(trap_ends_a_halt_and_the_first_rim_shows_the_old_enable) {
    struct cpu_rig *rig = run_program(BYTES(EI));
    cpu_rig_place(rig, 0x24, BYTES(RIM, 0x47, RIM, HLT));
    i8085_set_pin(&rig->i8085, I8085_TRAP, true);
    cpu_run(&rig->cpu, 2000);
    assert_int_equal(cpu_rig_stack_top(rig), 2);
    assert_int_equal(cpu_rig_get(rig, "B"), 0x0F);
    assert_int_equal(cpu_rig_get(rig, "A"), 0x07);
    free(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arithmetic_sets_v_and_k),
        cmocka_unit_test(k_means_less_than_after_any_signed_comparison),
        cmocka_unit_test(k_tells_that_a_pair_has_wrapped),
        cmocka_unit_test(the_undocumented_opcodes_compute),
        cmocka_unit_test(the_undocumented_opcodes_jump),
        cmocka_unit_test(every_opcode_takes_its_t_states),
        cmocka_unit_test(sim_sets_only_what_it_is_told_to),
        cmocka_unit_test(rim_shows_sid_and_masked_requests_and_sim_clears_the_latch),
        cmocka_unit_test(requests_are_taken_by_priority),
        cmocka_unit_test(a_pulse_on_rst_7_5_waits_for_its_mask_and_for_the_instruction_after_ei),
        cmocka_unit_test(trap_ends_a_halt_and_the_first_rim_shows_the_old_enable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
