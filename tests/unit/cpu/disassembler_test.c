#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "core/cpu/debug.h"
#include "tests/support/cpu_rig.h"
#include "tests/support/unit.h"

enum { SLOT_SIZE = 16, GROUPS = 7, SLOTS = GROUPS * 256 };

/* Every opcode of every prefix group, each followed by operands and then by NOPs. */
static void fill_slot(uint8_t *bytes, unsigned slot) {
    static const char *const prefixes[GROUPS] = {"",     "\xCB",         "\xED",        "\xDD",
                                                 "\xFD", "\xDD\xCB\x85", "\xFD\xCB\x7F"};
    size_t size = strlen(prefixes[slot / 256]);
    memset(bytes, 0, SLOT_SIZE);
    memcpy(bytes, prefixes[slot / 256], size);
    memcpy(bytes + size, (uint8_t[]){slot % 256, slot / 256 % 2 ? 0x12 : 0xB4, 0xA5}, 3);
}

/* Small letters, and numbers in decimal whether they were 0x12, 12h or 18. */
static void normalise(const char *text, struct buffer *plain) {
    plain->size = 0;
    while (*text && *text != '\n') {
        if (!isdigit((unsigned char)*text)) {
            buffer_append_u8(plain, tolower((unsigned char)*text++));
            continue;
        }
        char *end;
        unsigned long number = strtoul(text, &end, 16);
        bool is_hexadecimal = *end == 'h' || text[1] == 'x';
        buffer_printf(plain, "%lu", is_hexadecimal ? number : strtoul(text, NULL, 10));
        text = end + (*end == 'h');
    }
}

TEST(the_z80_reads_as_in_objdump) {
    static uint8_t code[SLOTS * SLOT_SIZE];
    for (unsigned slot = 0; slot < SLOTS; slot++) {
        fill_slot(code + slot * SLOT_SIZE, slot);
    }
    char path[] = "/tmp/lab80-opcodes-XXXXXX", line[200];
    int file = mkstemp(path);
    assert_int_equal(write(file, code, sizeof code), sizeof code);
    close(file);
    snprintf(line, sizeof line, "z80-unknown-coff-objdump -Dz -b binary -m z80-full --no-show-raw-insn %s",
             path);
    FILE *listing = popen(line, "r");
    struct buffer ours = {0}, theirs = {0};
    unsigned compared = 0;
    while (fgets(line, sizeof line, listing)) {
        char *text;
        unsigned long address = strtoul(line, &text, 16);
        if (strncmp(text, ":\t", 2) != 0 || address % SLOT_SIZE != 0 || strstr(text, "defb")) {
            continue;
        }
        normalise(text + 2, &theirs);
        normalise(z80_disassemble(code + address, address).text, &ours);
        if (bytes_start_with(buffer_bytes(&theirs), "sli ")) { /* Another name for SLL. */
            theirs.data[2] = 'l';
        }
        assert_string_equal(buffer_text(&ours), buffer_text(&theirs));
        compared++;
    }
    assert_int_equal(pclose(listing), 0);
    assert_in_range(compared, 1200, SLOTS);
    unlink(path);
    buffer_free(&ours);
    buffer_free(&theirs);
}

/* Whether the instruction went anywhere but to the next. */
static bool check_against_cpu(struct cpu_rig *rig, uint8_t flags) {
    enum { START = 0x4000, RETURN_ADDRESS = 0x2222, POINTER = 0x3333 };
    if (rig->kind == RIG_Z80) {
        z80_reset(&rig->z80);
        rig->z80.registers.ix = rig->z80.registers.iy = POINTER;
    }
    cpu_rig_place(rig, RIG_STACK, BYTES(RETURN_ADDRESS & 0xFF, RETURN_ADDRESS >> 8));
    cpu_rig_set(rig, "PC", START);
    cpu_rig_set(rig, "SP", RIG_STACK);
    cpu_rig_set(rig, "HL", POINTER);
    cpu_rig_set(rig, "BC", flags ? 0x0140 : 0x0240);
    cpu_rig_set(rig, "A", 0x55);
    cpu_rig_set(rig, "F", flags);
    struct disassembly instruction = cpu_disassemble(&rig->cpu, START);
    cpu_rig_step(rig);
    uint16_t pc = cpu_get_pc(&rig->cpu), next = START + instruction.length;
    assert_int_equal(cpu_is_halted(&rig->cpu), instruction.flow == FLOW_HALT);
    if (pc == next) {
        return false;
    }
    switch (instruction.flow) {
    case FLOW_JUMP: assert_int_equal(pc, instruction.has_address ? instruction.address : POINTER); break;
    case FLOW_CALL:
        assert_int_equal(pc, instruction.address);
        assert_int_equal(cpu_rig_stack_top(rig), next);
        break;
    case FLOW_RETURN: assert_int_equal(pc, RETURN_ADDRESS); break;
    case FLOW_REPEAT: assert_int_equal(pc, START); break;
    default: fail_msg("%s has the wrong length", instruction.text);
    }
    return true;
}

TEST(length_and_flow_are_what_the_cpu_does) {
    for (enum rig_kind kind = RIG_Z80; kind <= RIG_8085; kind++) {
        struct cpu_rig *rig = cpu_rig_new(kind, BYTES(0));
        for (unsigned slot = 0; slot < (kind == RIG_Z80 ? SLOTS : 256); slot++) {
            fill_slot(rig->memory + 0x4000, slot);
            struct disassembly instruction = cpu_disassemble(&rig->cpu, 0x4000);
            bool is_lone_prefix = instruction.length == 1 && strncmp(instruction.text, "DB ", 3) == 0;
            if (is_lone_prefix) {
                continue;
            }
            unsigned departures = check_against_cpu(rig, 0x00) + check_against_cpu(rig, 0xF7);
            bool may_depart = instruction.flow != FLOW_ONWARD && instruction.flow != FLOW_HALT;
            if (instruction.flow == FLOW_REPEAT) {
                assert_in_range(departures, 1, 2);
            } else {
                assert_int_equal(departures, may_depart ? 2 - instruction.is_conditional : 0);
            }
        }
        free(rig);
    }
}

TEST(the_8085_reads_in_intel_mnemonics) {
    static const struct {
        uint8_t opcode;
        const char *text;
    } cases[] = {
        {0x01, "LXI B,0A534h"}, {0x1A, "LDAX D"},    {0x20, "RIM"},     {0x28, "LDHI 34h"},
        {0x2F, "CMA"},          {0x36, "MVI M,34h"}, {0x39, "DAD SP"},  {0x66, "MOV H,M"},
        {0x9B, "SBB E"},        {0xCB, "RSTV"},      {0xD3, "OUT 34h"}, {0xDD, "JNK 0A534h"},
        {0xE0, "RPO"},          {0xEE, "XRI 34h"},   {0xEF, "RST 5"},   {0xF4, "CP 0A534h"},
        {0xF5, "PUSH PSW"},     {0xFA, "JM 0A534h"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint8_t bytes[DISASSEMBLY_MAX_LENGTH] = {cases[i].opcode, 0x34, 0xA5};
        struct disassembly instruction = i8085_disassemble(bytes, 0);
        assert_string_equal(instruction.text, cases[i].text);
    }
}

TEST(an_address_is_marked_for_a_symbol) {
    struct disassembly instruction = z80_disassemble((uint8_t[]){0xDD, 0xED, 0x43, 0x00, 0xE4}, 0);
    assert_string_equal(instruction.text, "LD (0E400h),BC");
    assert_int_equal(instruction.length, 5);
    assert_int_equal(instruction.address, 0xE400);
    assert_int_equal(instruction.address_start, strlen("LD ("));
    assert_int_equal(instruction.address_length, strlen("0E400h"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_z80_reads_as_in_objdump),
        cmocka_unit_test(length_and_flow_are_what_the_cpu_does),
        cmocka_unit_test(the_8085_reads_in_intel_mnemonics),
        cmocka_unit_test(an_address_is_marked_for_a_symbol),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
