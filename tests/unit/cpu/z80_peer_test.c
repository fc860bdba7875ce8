/* Seeded random instructions and interrupts, on our Z80 and on libz80ex.
 *
 * libz80ex differs from the real chip, as the single-step vectors describe it, in these points:
 *  - SCF and CCF take X and Y from A alone, as it has no Q.
 *  - A block instruction that repeats sets its flags as if it had ended.
 *  - A repeating INIR, INDR, OTIR or OTDR does not put its own address into WZ.
 *  - IN B,(C) and IN C,(C) form WZ from BC after the input.
 * It also keeps PC on a HALT until the interrupt, which no program can see. */
#include <stdlib.h>
#include <string.h>
#include <z80ex/z80ex.h>

#include "core/base/memory.h"
#include "tests/support/cpu_rig.h"
#include "tests/support/unit.h"

enum { CASES = 300000, FLAGS_XY = 0x28, FLAGS_H_PV = 0x14 };

struct side {
    uint8_t memory[0x10000];
    uint8_t bus_byte;
    uint64_t accesses; /* A hash of the ports and of the bytes put out. */
};

struct pair {
    struct z80 ours;
    Z80EX_CONTEXT *peer;
    struct side our_side, peer_side;
    uint16_t written[4];
    unsigned write_count;
    uint64_t seed;
};

static uint8_t port_in(void *context, uint16_t port) {
    struct side *side = context;
    side->accesses = side->accesses * 31 + port;
    return side->bus_byte;
}

static void port_out(void *context, uint16_t port, uint8_t value) {
    struct side *side = context;
    side->accesses = (side->accesses * 31 + port) * 257 + value;
}

static uint8_t acknowledge(void *context) {
    return ((struct side *)context)->bus_byte;
}

#define UNUSED __attribute__((unused))

static uint8_t peer_read(Z80EX_CONTEXT *peer UNUSED, uint16_t address, int is_opcode UNUSED, void *context) {
    return ((struct side *)context)->memory[address];
}

static void peer_write(Z80EX_CONTEXT *peer UNUSED, uint16_t address, uint8_t value, void *context) {
    struct pair *pair = context;
    pair->peer_side.memory[address] = value;
    pair->written[pair->write_count++ % COUNT_OF(pair->written)] = address;
}

static uint8_t peer_in(Z80EX_CONTEXT *peer UNUSED, uint16_t port, void *context) {
    return port_in(context, port);
}

static void peer_out(Z80EX_CONTEXT *peer UNUSED, uint16_t port, uint8_t value, void *context) {
    port_out(context, port, value);
}

static uint8_t peer_acknowledge(Z80EX_CONTEXT *peer UNUSED, void *context) {
    return acknowledge(context);
}

static uint32_t next_random(struct pair *pair) {
    return cpu_rig_random(&pair->seed);
}

/* Often with bytes at which carries and overflows change. */
static uint16_t random_word(struct pair *pair) {
    static const uint8_t edges[] = {0x00, 0x01, 0x0F, 0x10, 0x7F, 0x80, 0x99, 0xFF};
    uint16_t word = 0;
    for (int i = 0; i < 2; i++) {
        uint32_t random = next_random(pair);
        word = word << 8 | (random % 4 == 0 ? edges[random / 4 % 8] : random >> 8 & 0xFF);
    }
    return word;
}

static void place(struct pair *pair, uint16_t address, struct bytes bytes) {
    for (size_t i = 0; i < bytes.size; i++, address++) {
        pair->our_side.memory[address] = pair->peer_side.memory[address] = bytes.data[i];
    }
}

static unsigned step_ours(struct pair *pair) {
    uint64_t began = pair->ours.cpu.now;
    cpu_run(&pair->ours.cpu, began + 1);
    return pair->ours.cpu.now - began;
}

static void step_both(struct pair *pair) {
    unsigned t_states = 0;
    do {
        t_states += z80ex_step(pair->peer);
    } while (z80ex_last_op_type(pair->peer) != 0);
    assert_int_equal(step_ours(pair), t_states);
}

#define WORD(theirs, ours)                                                                                   \
    { theirs, offsetof(struct z80_registers, ours) }

static const struct {
    Z80_REG_T theirs;
    size_t offset;
} words[] = {
    WORD(regPC, pc),
    WORD(regSP, sp),
    WORD(regBC, bc),
    WORD(regDE, de),
    WORD(regHL, hl),
    WORD(regIX, ix),
    WORD(regIY, iy),
    WORD(regAF_, af_alternate),
    WORD(regBC_, bc_alternate),
    WORD(regDE_, de_alternate),
    WORD(regHL_, hl_alternate),
};

static uint16_t *our_word(struct pair *pair, size_t index) {
    return (uint16_t *)((uint8_t *)&pair->ours.registers + words[index].offset);
}

static void randomise(struct pair *pair) {
    struct z80_registers *registers = &pair->ours.registers;
    Z80EX_CONTEXT *peer = pair->peer;
    z80_reset(&pair->ours);
    z80ex_reset(peer);
    place(pair, 0,
          BYTES(0xC3, next_random(pair), next_random(pair))); /* Only a jump can set the peer's WZ. */
    step_both(pair);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        z80ex_set_reg(peer, words[i].theirs, *our_word(pair, i) = random_word(pair));
    }
    registers->a = random_word(pair);
    registers->f = next_random(pair);
    z80ex_set_reg(peer, regAF, registers->a << 8 | registers->f);
    z80ex_set_reg(peer, regI, registers->i = next_random(pair));
    z80ex_set_reg(peer, regR, registers->r = next_random(pair));
    z80ex_set_reg(peer, regR7, registers->r);
    z80ex_set_reg(peer, regIM, registers->interrupt_mode = next_random(pair) % 3);
    z80ex_set_reg(peer, regIFF1, registers->iff1 = next_random(pair) % 2);
    z80ex_set_reg(peer, regIFF2, registers->iff2 = registers->iff1 || next_random(pair) % 2);
    pair->our_side.bus_byte = pair->peer_side.bus_byte = random_word(pair);
}

static void compare(struct pair *pair, uint8_t ignored_flags) {
    const struct z80_registers *registers = &pair->ours.registers;
    Z80EX_CONTEXT *peer = pair->peer;
    assert_int_equal(registers->halted, z80ex_doing_halt(peer));
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        uint16_t ours = *our_word(pair, i) - (words[i].theirs == regPC && registers->halted);
        assert_int_equal(ours, z80ex_get_reg(peer, words[i].theirs));
    }
    assert_int_equal(registers->a << 8 | registers->f | ignored_flags,
                     z80ex_get_reg(peer, regAF) | ignored_flags);
    assert_int_equal(registers->i, z80ex_get_reg(peer, regI));
    assert_int_equal(registers->r, (z80ex_get_reg(peer, regR) & 0x7F) | (z80ex_get_reg(peer, regR7) & 0x80));
    assert_int_equal(registers->interrupt_mode, z80ex_get_reg(peer, regIM));
    assert_int_equal(registers->iff1, z80ex_get_reg(peer, regIFF1));
    assert_int_equal(registers->iff2, z80ex_get_reg(peer, regIFF2));
    assert_int_equal(pair->our_side.accesses, pair->peer_side.accesses);
    for (size_t i = 0; i < COUNT_OF(pair->written); i++) {
        assert_int_equal(pair->our_side.memory[pair->written[i]], pair->peer_side.memory[pair->written[i]]);
    }
}

static void interrupt_both(struct pair *pair) {
    if (next_random(pair) % 4 == 0 && z80ex_nmi_possible(pair->peer)) {
        z80_nmi(&pair->ours);
        assert_int_equal(step_ours(pair), z80ex_nmi(pair->peer));
    } else if (z80ex_int_possible(pair->peer)) {
        if (pair->ours.registers.interrupt_mode == 0) {
            pair->our_side.bus_byte = pair->peer_side.bus_byte |= 0xC7; /* An RST. */
        }
        z80_set_interrupt(&pair->ours, true);
        assert_int_equal(step_ours(pair), z80ex_int(pair->peer));
        z80_set_interrupt(&pair->ours, false);
    }
}

static void run_case(struct pair *pair) {
    static const struct {
        size_t size;
        uint8_t bytes[2];
    } prefixes[] = {{0, {0}},    {1, {0xCB}},       {1, {0xED}},      {1, {0xDD}},
                    {1, {0xFD}}, {2, {0xDD, 0xCB}}, {2, {0xFD, 0xCB}}};
    randomise(pair);
    const struct z80_registers *registers = &pair->ours.registers;
    uint16_t start = registers->pc;
    size_t choice = next_random(pair) % COUNT_OF(prefixes);
    uint8_t prefix = prefixes[choice].bytes[0], opcode = next_random(pair);
    bool follows_index = prefix == 0 || prefix == 0xDD || prefix == 0xFD;
    if (follows_index && (opcode == 0xDD || opcode == 0xED || opcode == 0xFD)) {
        return;
    }
    place(pair, start, (struct bytes){prefixes[choice].bytes, prefixes[choice].size});
    place(pair, start + prefixes[choice].size, BYTES(opcode, next_random(pair), next_random(pair)));

    step_both(pair);

    bool repeats = prefix == 0xED && (opcode & 0xF4) == 0xB0 && registers->pc == start;
    bool repeats_port = repeats && (opcode & 2);
    bool changes_carry = follows_index && (opcode & 0xF7) == 0x37;
    uint8_t ignored_flags = (repeats || changes_carry ? FLAGS_XY : 0) | (repeats_port ? FLAGS_H_PV : 0);
    compare(pair, ignored_flags);
    if (next_random(pair) % 2) {
        interrupt_both(pair);
        compare(pair, ignored_flags);
    }
    bool inputs_bc = prefix == 0xED && (opcode & 0xF7) == 0x40;
    if (!registers->halted && !repeats_port && !inputs_bc) {
        place(pair, registers->pc, BYTES(0xCB, 0x46)); /* BIT 0,(HL) shows two bits of WZ. */
        step_both(pair);
        compare(pair, 0);
    }
}

TEST(the_z80_agrees_with_libz80ex) {
    struct pair *pair = allocate(sizeof *pair);
    struct side *ours = &pair->our_side, *theirs = &pair->peer_side;
    pair->seed = 1983;
    pair->peer = z80ex_create(peer_read, theirs, peer_write, pair, peer_in, theirs, peer_out, theirs,
                              peer_acknowledge, theirs);
    z80_init(&pair->ours,
             (struct cpu_bus){.context = ours, .in = port_in, .out = port_out, .acknowledge = acknowledge});
    cpu_map_read(&pair->ours.cpu, 0, sizeof ours->memory, ours->memory);
    cpu_map_write(&pair->ours.cpu, 0, sizeof ours->memory, ours->memory);
    for (size_t address = 0; address < sizeof ours->memory; address++) {
        place(pair, address, BYTES(random_word(pair)));
    }
    for (int i = 0; i < CASES; i++) {
        run_case(pair);
    }
    assert_memory_equal(ours->memory, theirs->memory, sizeof ours->memory);
    z80ex_destroy(pair->peer);
    free(pair);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_z80_agrees_with_libz80ex),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
