/* Sprints, their short cuts and idle skipping against the careful, traced CPU, however time is sliced. */
#include <stdlib.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/cpu/debug.h"
#include "core/cpu/z80_pairs.h"
#include "tests/support/cpu_rig.h"
#include "tests/support/unit.h"

typedef void preparation(struct cpu_rig *rig, uint64_t seed);

static void run_to(struct cpu_rig *rig, uint64_t until) {
    while (rig->cpu.now < until) { /* The guest may yield. */
        cpu_run(&rig->cpu, until);
    }
}

/* Returns in how many of the trials the guest was found waiting. */
static unsigned compare_trials(enum rig_kind kind, preparation *prepare, unsigned trials, uint64_t duration) {
    static const struct cpu_tracer silent_tracer = {0};
    unsigned waits = 0;
    for (uint64_t trial = 0; trial < trials; trial++) {
        struct cpu_rig *careful = cpu_rig_new(kind, BYTES(0)), *whole = cpu_rig_new(kind, BYTES(0));
        struct cpu_rig *sliced = cpu_rig_new(kind, BYTES(0));
        prepare(careful, trial);
        prepare(whole, trial);
        prepare(sliced, trial);
        careful->cpu.tracer = &silent_tracer;
        for (uint64_t seed = trial; sliced->cpu.now < duration;) {
            uint64_t slice = 1 + cpu_rig_random(&seed) % (1U << cpu_rig_random(&seed) % 15);
            cpu_run(&sliced->cpu, MIN(sliced->cpu.now + slice, duration));
        }
        run_to(careful, duration);
        run_to(whole, duration);
        cpu_rig_assert_same(careful, whole);
        cpu_rig_assert_same(careful, sliced);
        waits += cpu_waits_until(&whole->cpu) > whole->cpu.now && !cpu_is_halted(&whole->cpu);
        free(careful);
        free(whole);
        free(sliced);
    }
    return waits;
}

static void fill_randomly(uint8_t *memory, size_t size, uint64_t *seed) {
    for (size_t i = 0; i < size; i += sizeof(uint32_t)) {
        memcpy(memory + i, &(uint32_t){cpu_rig_random(seed)}, sizeof(uint32_t));
    }
}

/* Random bytes as a program, on a map with ROM, gaps, mirrors and handlers. */
static void prepare_chaos(struct cpu_rig *rig, uint64_t seed) {
    fill_randomly(rig->memory, sizeof rig->memory, &seed);
    for (uint8_t *halt = rig->memory; (halt = memchr(halt, 0x76, rig->memory + 0x10000 - halt));) {
        *halt = 0xED;
    }
    for (int i = 0; i < 12; i++) {
        uint16_t address = cpu_rig_random(&seed) % CPU_PAGES * CPU_PAGE_SIZE;
        uint8_t *elsewhere = rig->memory + cpu_rig_random(&seed) % CPU_PAGES * CPU_PAGE_SIZE;
        switch (i % 6) {
        case 0: cpu_map_write(&rig->cpu, address, CPU_PAGE_SIZE, NULL); break;
        case 1: cpu_map_read(&rig->cpu, address, CPU_PAGE_SIZE, NULL); break;
        case 2: cpu_map_read(&rig->cpu, address, CPU_PAGE_SIZE, elsewhere); break;
        case 3: cpu_map_write(&rig->cpu, address, CPU_PAGE_SIZE, elsewhere); break;
        default: cpu_map_handlers(&rig->cpu, address, CPU_PAGE_SIZE, i % 6 == 4, true); break;
        }
    }
    cpu_rig_start_timer(rig, 500 + cpu_rig_random(&seed) % 20000);
    rig->lends = cpu_rig_random(&seed) % 2;
}

TEST(random_programs_run_alike) {
    compare_trials(RIG_Z80, prepare_chaos, 300, 40000);
    compare_trials(RIG_8085, prepare_chaos, 300, 40000);
}

#define PAIR(first, second) {first, second},
static const uint8_t fused[][2] = {Z80_PAIRS(PAIR)};

/* Each register points at the pair itself, at the edge of a page with handlers, or anywhere. */
static void prepare_pair(struct cpu_rig *rig, uint64_t seed) {
    enum { CODE = 0x4100, SLOW = 0x4400 };
    static const char *const pointers[] = {"BC", "DE", "HL", "SP"};
    const uint8_t *pair = fused[seed % COUNT_OF(fused)];
    fill_randomly(rig->memory + 0x4000, 0x800, &seed);
    cpu_rig_place(rig, CODE, (struct bytes){pair, 2});
    cpu_map_handlers(&rig->cpu, SLOW, CPU_PAGE_SIZE, true, true);
    for (size_t i = 0; i < COUNT_OF(pointers); i++) {
        const uint16_t places[] = {CODE + 1, SLOW - 2, cpu_rig_random(&seed)};
        uint16_t place = places[cpu_rig_random(&seed) % COUNT_OF(places)];
        cpu_rig_set(rig, pointers[i], place + cpu_rig_random(&seed) % 3);
    }
    cpu_rig_set(rig, "A", cpu_rig_random(&seed) & 0xFF);
    cpu_rig_set(rig, "F", cpu_rig_random(&seed) & 0xFF);
    cpu_rig_set(rig, "PC", CODE);
}

TEST(pairs_of_instructions_run_as_their_halves) {
    compare_trials(RIG_Z80, prepare_pair, 5 * COUNT_OF(fused), 24);
    compare_trials(RIG_Z80, prepare_pair, COUNT_OF(fused), 4);
}

/* Writes to ports at which the board does something that a sprint must stop for, between counting. */
static void prepare_ports(struct cpu_rig *rig, uint64_t seed) {
    enum { LOOP = RIG_BANK_ADDRESS, LENGTH = 12, INC_B = 0x04, INC_C = 0x0C };
    for (unsigned i = 0; i < LENGTH; i++) {
        uint8_t port = cpu_rig_random(&seed) % (RIG_PORT_NMI + 1), value = cpu_rig_random(&seed);
        uint8_t code[] = {0x3E, value >> cpu_rig_random(&seed) % 8, 0xD3, port, INC_B};
        cpu_rig_place(rig, LOOP + i * sizeof code, (struct bytes){code, sizeof code});
        code[4] = INC_C;
        memcpy(rig->second_bank + i * sizeof code, code, sizeof code);
    }
    cpu_rig_place(rig, 0, BYTES(0xFB, 0xC3, LOOP & 0xFF, LOOP >> 8));
    cpu_rig_place(rig, 0x3C, BYTES(0x14, 0xFB, 0xC9)); /* INC D; EI; RET */
    cpu_rig_place(rig, 0x66, BYTES(0x14, 0xC9));
    if (rig->kind == RIG_8085) {
        cpu_rig_set(rig, "MASKS", 0);
    }
    cpu_rig_start_timer(rig, 5000);
}

TEST(a_sprint_notices_what_the_board_does_at_a_port) {
    compare_trials(RIG_Z80, prepare_ports, 200, 3000);
    compare_trials(RIG_8085, prepare_ports, 200, 3000);
}

/* A short loop of random instructions, most of which soon lead back to the same state. */
static void prepare_loop(struct cpu_rig *rig, uint64_t seed) {
    static const uint8_t instructions[][4] = {
        {2, 0xDB, RIG_PORT_STEADY},
        {2, 0xDB, RIG_PORT_CLOCK},
        {2, 0xD3, RIG_PORT_BANK},
        {3, 0x3A, 0x00, 0x80},
        {3, 0x32, 0x00, 0x80},
        {3, 0x21, 0x00, 0x80},
        {3, 0x21, 0x00, 0x90},
        {3, 0xCD, 0x00, 0x01},
        {3, 0xCA, 0x00, 0x00},
        {2, 0xF5, 0xC1},
        {2, 0xE6, 0x03},
        {2, 0x3E, 0x30},
        {1, 0x3C},
        {1, 0x34},
        {1, 0x35},
        {1, 0x77},
        {1, 0x86},
        {1, 0x2F},
        {1, 0x17},
        {1, 0xEB},
        {1, 0xAF},
        {1, 0xFB},
        {2, 0xED, 0x5F},
    };
    uint16_t address = 0;
    for (unsigned count = 1 + cpu_rig_random(&seed) % 8; count > 0; count--) {
        const uint8_t *instruction = instructions[cpu_rig_random(&seed) % COUNT_OF(instructions)];
        cpu_rig_place(rig, address, (struct bytes){instruction + 1, instruction[0]});
        address += instruction[0];
    }
    cpu_rig_place(rig, address, BYTES(0xC3, 0x00, 0x00));
    cpu_rig_place(rig, 0x3C, BYTES(0xC9));
    cpu_rig_place(rig, 0x66, BYTES(0xC9));
    cpu_rig_place(rig, 0x100, BYTES(0x06, 50, 0x05, 0xC2, 0x02, 0x01, 0xC9)); /* A delay. */
    cpu_rig_set(rig, "HL", 0x9000);
    if (rig->kind == RIG_8085) {
        cpu_rig_set(rig, "MASKS", 0);
    }
    cpu_rig_start_timer(rig, 20000 + cpu_rig_random(&seed) % 100000);
}

TEST(random_loops_are_skipped_invisibly) {
    assert_in_range(compare_trials(RIG_Z80, prepare_loop, 200, 180000), 80, 199);
    assert_in_range(compare_trials(RIG_8085, prepare_loop, 200, 180000), 80, 199);
}

/* LDIR or LDDR, often overlapping, across pages or over the instruction itself; then DJNZ as a delay. */
static void prepare_block_move(struct cpu_rig *rig, uint64_t seed) {
    enum { CODE = 0x4380 };
    static const uint16_t reaches[] = {3, 40, 3000};
    fill_randomly(rig->memory + 0x3000, 0x3000, &seed);
    uint16_t reach = reaches[cpu_rig_random(&seed) % 3], source = CODE - 700 + cpu_rig_random(&seed) % 1400;
    cpu_rig_place(rig, CODE, BYTES(0xED, cpu_rig_random(&seed) % 2 ? 0xB0 : 0xB8, 0x47, 0x10, 0xFE, 0x76));
    cpu_rig_set(rig, "PC", CODE);
    cpu_rig_set(rig, "HL", source);
    cpu_rig_set(rig, "DE", source - reach + cpu_rig_random(&seed) % (2 * reach));
    cpu_rig_set(rig, "BC", cpu_rig_random(&seed) % (1U << cpu_rig_random(&seed) % 11));
    cpu_rig_set(rig, "A", cpu_rig_random(&seed) & 0xFF);
}

/* The same into or out of a handler page, with interrupts between the rounds. */
static void prepare_slow_block_move(struct cpu_rig *rig, uint64_t seed) {
    enum { NMI_ADDRESS = 0x66 };
    prepare_block_move(rig, seed);
    bool reads = cpu_rig_random(&seed) % 2;
    cpu_map_handlers(&rig->cpu, 0x4400, CPU_PAGE_SIZE, reads, !reads || cpu_rig_random(&seed) % 2);
    cpu_rig_place(rig, NMI_ADDRESS, BYTES(0xED, 0x45)); /* RETN */
    cpu_rig_start_timer(rig, 100 + cpu_rig_random(&seed) % 3000);
}

static void prepare_lent_block_move(struct cpu_rig *rig, uint64_t seed) {
    prepare_slow_block_move(rig, seed);
    rig->lends = true;
}

TEST(lent_memory_spares_the_handlers) {
    enum { SCREEN = 0x4400, SCROLLED = 900 };
    struct cpu_rig *rig = cpu_rig_new(RIG_Z80, BYTES(0xED, 0xB0, 0x76)); /* LDIR; HALT */
    cpu_map_handlers(&rig->cpu, SCREEN, CPU_PAGE_SIZE, true, true);
    rig->lends = true;
    rig->memory[SCREEN + 40 + SCROLLED - 1] = 'x';
    cpu_rig_set(rig, "HL", SCREEN + 40);
    cpu_rig_set(rig, "DE", SCREEN);
    cpu_rig_set(rig, "BC", SCROLLED);
    run_to(rig, 100000);
    assert_int_equal(rig->memory[SCREEN + SCROLLED - 1], 'x');
    assert_in_range(rig->loans, 1, 2 * SCROLLED / 10);
    free(rig);
}

TEST(block_moves_and_delays_are_hurried_invisibly) {
    compare_trials(RIG_Z80, prepare_lent_block_move, 600, 6000);
    compare_trials(RIG_Z80, prepare_slow_block_move, 600, 6000);
    compare_trials(RIG_Z80, prepare_block_move, 600, 2000);
    compare_trials(RIG_Z80, prepare_block_move, 600, 20000);
}

/* A delay that counts a pair down, or nearly such a loop, often at the end of a stretch of memory. */
static void prepare_long_delay(struct cpu_rig *rig, uint64_t seed) {
    static const char *const pairs[] = {"BC", "DE", "HL"};
    unsigned pair = cpu_rig_random(&seed) % 3, first = 2 * pair + cpu_rig_random(&seed) % 2;
    uint16_t start = RIG_BANK_ADDRESS - cpu_rig_random(&seed) % 16;
    uint8_t loop[] = {0x0B | pair << 4, 0x78 | first, 0xB0 | (first ^ 1), 0xC2, start & 0xFF,
                      start >> 8,       0x76};
    if (cpu_rig_random(&seed) % 2) {
        memcpy(loop + 3, (uint8_t[]){0x20, 0xFB, 0x00}, 3);
    }
    if (cpu_rig_random(&seed) % 2) {
        unsigned bit = cpu_rig_random(&seed) % (8 * sizeof loop);
        loop[bit / 8] ^= 1U << bit % 8;
    }
    cpu_rig_place(rig, start, (struct bytes){loop, sizeof loop});
    if (cpu_rig_random(&seed) % 2) {
        cpu_map_read(&rig->cpu, RIG_BANK_ADDRESS, RIG_BANK_SIZE, rig->second_bank);
    }
    cpu_rig_set(rig, "PC", start);
    cpu_rig_set(rig, pairs[pair], cpu_rig_random(&seed) % (1U << cpu_rig_random(&seed) % 12));
}

TEST(long_delays_are_hurried_invisibly) {
    for (uint64_t duration = 2000; duration < 2030; duration += 5) {
        compare_trials(RIG_Z80, prepare_long_delay, 150, duration);
        compare_trials(RIG_8085, prepare_long_delay, 100, duration);
    }
}

/* Jumps that are not taken cover the most bytes in the least time. They lead into another bank, or are
 * reached by a jump from far away. */
static void prepare_straight_code(struct cpu_rig *rig, uint64_t seed) {
    enum { JP_C = 0xDA, INC_B = 0x04, INC_C = 0x0C };
    uint16_t start = RIG_BANK_ADDRESS - 3 * (1 + cpu_rig_random(&seed) % (1U << cpu_rig_random(&seed) % 13));
    memset(rig->memory + start, JP_C, RIG_BANK_ADDRESS - start);
    memset(rig->memory + RIG_BANK_ADDRESS, INC_B, RIG_BANK_SIZE);
    memset(rig->second_bank, INC_C, RIG_BANK_SIZE);
    cpu_map_read(&rig->cpu, RIG_BANK_ADDRESS, RIG_BANK_SIZE, rig->second_bank);
    cpu_rig_place(rig, 0, BYTES(JP, start & 0xFF, start >> 8));
    cpu_rig_set(rig, "F", 0);
    cpu_rig_set(rig, "PC", cpu_rig_random(&seed) % 2 ? start : 0);
    rig->cpu.skips_idle = false; /* Its probes would cut the sprints short. */
}

TEST(a_sprint_does_not_run_off_its_memory) {
    compare_trials(RIG_Z80, prepare_straight_code, 60, 45000);
    compare_trials(RIG_8085, prepare_straight_code, 60, 45000);
}

TEST(a_saved_cpu_goes_on_alike) {
    for (uint64_t trial = 0; trial < 200; trial++) {
        enum rig_kind kind = trial % 2 ? RIG_Z80 : RIG_8085;
        struct cpu_rig *rig = cpu_rig_new(kind, BYTES(0)), *loaded = cpu_rig_new(kind, BYTES(0));
        uint64_t seed = trial;
        fill_randomly(rig->memory, sizeof rig->memory, &seed);
        cpu_rig_start_timer(rig, 3000);
        run_to(rig, 3000);

        struct buffer saved = {0};
        struct failure failure;
        struct state saver = state_saver(&saved);
        cpu_rig_transfer(rig, &saver);
        struct state loader = state_loader(buffer_bytes(&saved), &failure);
        cpu_rig_transfer(loaded, &loader);
        assert_false(loader.failed);

        event_cancel(&rig->timer);
        if (rig->bank == 0) {
            cpu_rig_place(loaded, 0, (struct bytes){rig->memory, sizeof rig->memory});
            loaded->input = rig->input;
            loaded->history = rig->history;
            run_to(rig, 3100);
            run_to(loaded, 3100);
            cpu_rig_assert_same(rig, loaded);
        }
        buffer_free(&saved);
        free(rig);
        free(loaded);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_programs_run_alike),
        cmocka_unit_test(pairs_of_instructions_run_as_their_halves),
        cmocka_unit_test(a_sprint_notices_what_the_board_does_at_a_port),
        cmocka_unit_test(lent_memory_spares_the_handlers),
        cmocka_unit_test(random_loops_are_skipped_invisibly),
        cmocka_unit_test(block_moves_and_delays_are_hurried_invisibly),
        cmocka_unit_test(long_delays_are_hurried_invisibly),
        cmocka_unit_test(a_sprint_does_not_run_off_its_memory),
        cmocka_unit_test(a_saved_cpu_goes_on_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
