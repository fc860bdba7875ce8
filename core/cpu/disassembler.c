/* An instruction's text comes from the first rule that matches its opcode. In a rule's pattern, capitals and
 * punctuation stand for themselves, and each small letter for an operand:
 *
 *     y z  the register in that digit of the opcode      n  a byte         w  a word
 *     p q  the pair, with SP or with AF as the last      e  a relative target
 *     h    HL, or the index register                     t  an RST's target
 *     c k  the condition of JP or of JR                  b  the digit y
 *     a i  the operation on a register or on a byte      s  the shift
 *     r    the rotation or other operation on A          m  the interrupt mode
 *     x    the register that gets a copy after DD CB     v  RSTV's target
 */
#include "core/cpu/disassembler.h"

#include <stdio.h>
#include <string.h>

#include "core/cpu/opcodes.h"

struct rule {
    uint8_t opcode, free_bits;
    const char *pattern;
    enum flow flow;
};

struct vocabulary {
    const char *registers[8], *pairs[4], *stacked_pairs[4], *operations[8], *byte_operations[8],
        *a_operations[8];
    bool numbers_restarts;
};

static const struct vocabulary zilog = {
    .registers = {"B", "C", "D", "E", "H", "L", "(HL)", "A"},
    .pairs = {"BC", "DE", "HL", "SP"},
    .stacked_pairs = {"BC", "DE", "HL", "AF"},
    .operations = {"ADD A,", "ADC A,", "SUB ", "SBC A,", "AND ", "XOR ", "OR ", "CP "},
    .a_operations = {"RLCA", "RRCA", "RLA", "RRA", "DAA", "CPL", "SCF", "CCF"},
};

static const struct vocabulary intel = {
    .registers = {"B", "C", "D", "E", "H", "L", "M", "A"},
    .pairs = {"B", "D", "H", "SP"},
    .stacked_pairs = {"B", "D", "H", "PSW"},
    .operations = {"ADD", "ADC", "SUB", "SBB", "ANA", "XRA", "ORA", "CMP"},
    .byte_operations = {"ADI", "ACI", "SUI", "SBI", "ANI", "XRI", "ORI", "CPI"},
    .a_operations = {"RLC", "RRC", "RAL", "RAR", "DAA", "CMA", "STC", "CMC"},
    .numbers_restarts = true,
};

#define PLAIN(opcode, free_bits, pattern)                                                                    \
    { opcode, free_bits, pattern, FLOW_ONWARD }

/* clang-format off */
static const struct rule z80_rules[] = {
    PLAIN(0000, 0, "NOP"),           PLAIN(0010, 0, "EX AF,AF'"),     {0020, 0, "DJNZ e", FLOW_JUMP},
    {0030, 0, "JR e", FLOW_JUMP},    {0040, 030, "JR k,e", FLOW_JUMP},
    PLAIN(0001, 060, "LD p,w"),      PLAIN(0011, 060, "ADD h,p"),
    PLAIN(0002, 020, "LD (p),A"),    PLAIN(0012, 020, "LD A,(p)"),
    PLAIN(0042, 0, "LD (w),h"),      PLAIN(0052, 0, "LD h,(w)"),
    PLAIN(0062, 0, "LD (w),A"),      PLAIN(0072, 0, "LD A,(w)"),
    PLAIN(0003, 060, "INC p"),       PLAIN(0013, 060, "DEC p"),
    PLAIN(0004, 070, "INC y"),       PLAIN(0005, 070, "DEC y"),
    PLAIN(0006, 070, "LD y,n"),      PLAIN(0007, 070, "r"),
    {0166, 0, "HALT", FLOW_HALT},    PLAIN(0100, 077, "LD y,z"),      PLAIN(0200, 077, "az"),
    {0300, 070, "RET c", FLOW_RETURN}, {0311, 0, "RET", FLOW_RETURN},
    {0302, 070, "JP c,w", FLOW_JUMP},  {0303, 0, "JP w", FLOW_JUMP},  {0351, 0, "JP (h)", FLOW_JUMP},
    {0304, 070, "CALL c,w", FLOW_CALL}, {0315, 0, "CALL w", FLOW_CALL}, {0307, 070, "RST t", FLOW_CALL},
    PLAIN(0301, 060, "POP q"),       PLAIN(0305, 060, "PUSH q"),
    PLAIN(0331, 0, "EXX"),           PLAIN(0371, 0, "LD SP,h"),
    PLAIN(0323, 0, "OUT (n),A"),     PLAIN(0333, 0, "IN A,(n)"),
    PLAIN(0343, 0, "EX (SP),h"),     PLAIN(0353, 0, "EX DE,HL"),
    PLAIN(0363, 0, "DI"),            PLAIN(0373, 0, "EI"),
    PLAIN(0000, 0377, "an"),
};

static const struct rule z80_bit_rules[] = {
    PLAIN(0000, 077, "s zx"), PLAIN(0100, 077, "BIT b,z"), PLAIN(0200, 077, "RES b,zx"), PLAIN(0, 0377, "SET b,zx"),
};

static const struct rule z80_extended_rules[] = {
    PLAIN(0160, 0, "IN F,(C)"),      PLAIN(0100, 070, "IN y,(C)"),
    PLAIN(0161, 0, "OUT (C),0"),     PLAIN(0101, 070, "OUT (C),y"),
    PLAIN(0102, 060, "SBC HL,p"),    PLAIN(0112, 060, "ADC HL,p"),
    PLAIN(0103, 060, "LD (w),p"),    PLAIN(0113, 060, "LD p,(w)"),
    PLAIN(0104, 070, "NEG"),         PLAIN(0106, 070, "IM m"),
    {0115, 0, "RETI", FLOW_RETURN},  {0105, 070, "RETN", FLOW_RETURN},
    PLAIN(0107, 0, "LD I,A"), PLAIN(0117, 0, "LD R,A"), PLAIN(0127, 0, "LD A,I"), PLAIN(0137, 0, "LD A,R"),
    PLAIN(0147, 0, "RRD"),    PLAIN(0157, 0, "RLD"),
    PLAIN(0240, 0, "LDI"),    PLAIN(0241, 0, "CPI"),    PLAIN(0242, 0, "INI"),    PLAIN(0243, 0, "OUTI"),
    PLAIN(0250, 0, "LDD"),    PLAIN(0251, 0, "CPD"),    PLAIN(0252, 0, "IND"),    PLAIN(0253, 0, "OUTD"),
    {0260, 0, "LDIR", FLOW_REPEAT},  {0261, 0, "CPIR", FLOW_REPEAT},
    {0262, 0, "INIR", FLOW_REPEAT},  {0263, 0, "OTIR", FLOW_REPEAT},
    {0270, 0, "LDDR", FLOW_REPEAT},  {0271, 0, "CPDR", FLOW_REPEAT},
    {0272, 0, "INDR", FLOW_REPEAT},  {0273, 0, "OTDR", FLOW_REPEAT},
    PLAIN(0000, 0377, NULL),
};

static const struct rule i8085_rules[] = {
    PLAIN(0000, 0, "NOP"),      PLAIN(0010, 0, "DSUB"),     PLAIN(0020, 0, "ARHL"),   PLAIN(0030, 0, "RDEL"),
    PLAIN(0040, 0, "RIM"),      PLAIN(0050, 0, "LDHI n"),   PLAIN(0060, 0, "SIM"),    PLAIN(0070, 0, "LDSI n"),
    PLAIN(0001, 060, "LXI p,w"), PLAIN(0011, 060, "DAD p"), PLAIN(0002, 020, "STAX p"), PLAIN(0012, 020, "LDAX p"),
    PLAIN(0042, 0, "SHLD w"),   PLAIN(0052, 0, "LHLD w"),   PLAIN(0062, 0, "STA w"),  PLAIN(0072, 0, "LDA w"),
    PLAIN(0003, 060, "INX p"),  PLAIN(0013, 060, "DCX p"),  PLAIN(0004, 070, "INR y"), PLAIN(0005, 070, "DCR y"),
    PLAIN(0006, 070, "MVI y,n"), PLAIN(0007, 070, "r"),
    {0166, 0, "HLT", FLOW_HALT},     PLAIN(0100, 077, "MOV y,z"),     PLAIN(0200, 077, "a z"),
    {0300, 070, "Rc", FLOW_RETURN},  {0311, 0, "RET", FLOW_RETURN},
    {0302, 070, "Jc w", FLOW_JUMP},  {0303, 0, "JMP w", FLOW_JUMP},   {0351, 0, "PCHL", FLOW_JUMP},
    {0335, 0, "JNK w", FLOW_JUMP},   {0375, 0, "JK w", FLOW_JUMP},    {0313, 0, "RSTVv", FLOW_CALL},
    {0304, 070, "Cc w", FLOW_CALL},  {0315, 0, "CALL w", FLOW_CALL},  {0307, 070, "RST t", FLOW_CALL},
    PLAIN(0301, 060, "POP q"),  PLAIN(0305, 060, "PUSH q"), PLAIN(0331, 0, "SHLX"),   PLAIN(0355, 0, "LHLX"),
    PLAIN(0371, 0, "SPHL"),     PLAIN(0343, 0, "XTHL"),     PLAIN(0353, 0, "XCHG"),
    PLAIN(0323, 0, "OUT n"),    PLAIN(0333, 0, "IN n"),     PLAIN(0363, 0, "DI"),     PLAIN(0373, 0, "EI"),
    PLAIN(0000, 0377, "i n"),
};
/* clang-format on */

struct decoder {
    const struct vocabulary *words;
    const uint8_t *bytes;
    uint16_t address;
    uint8_t opcode;
    const char *index;       /* "IX" or "IY" after such a prefix. */
    bool has_indexed_bits;   /* After DD CB or FD CB. */
    bool has_memory_operand; /* Then H and L are not the halves of the index register. */
    struct disassembly result;
};

static uint8_t next_byte(struct decoder *decoder) {
    return decoder->bytes[decoder->result.length++];
}

static void append(struct decoder *decoder, const char *text) {
    size_t length = strlen(decoder->result.text);
    snprintf(decoder->result.text + length, sizeof decoder->result.text - length, "%s", text);
}

static void append_number(struct decoder *decoder, uint16_t value, int digits) {
    char text[8];
    bool starts_with_letter = value >> 4 * (digits - 1) > 9;
    snprintf(text, sizeof text, digits == 2 ? "%s%02Xh" : "%s%04Xh", starts_with_letter ? "0" : "", value);
    append(decoder, text);
}

static void append_digit(struct decoder *decoder, unsigned digit) {
    append(decoder, (char[]){'0' + digit, 0});
}

static void note_address(struct decoder *decoder, uint16_t address) {
    decoder->result.has_address = true;
    decoder->result.address = address;
}

static void append_address(struct decoder *decoder, uint16_t address) {
    struct disassembly *result = &decoder->result;
    note_address(decoder, address);
    result->address_start = strlen(result->text);
    append_number(decoder, address, 4);
    result->address_length = strlen(result->text) - result->address_start;
}

static void append_register(struct decoder *decoder, unsigned operand) {
    if (decoder->index && operand == OPERAND_MEMORY) {
        int8_t displacement = (int8_t)(decoder->has_indexed_bits ? decoder->bytes[2] : next_byte(decoder));
        append(decoder, "(");
        append(decoder, decoder->index);
        append(decoder, displacement < 0 ? "-" : "+");
        append_number(decoder, displacement < 0 ? -displacement : displacement, 2);
        append(decoder, ")");
        return;
    }
    if (decoder->index && !decoder->has_memory_operand && operand / 2 == PAIR_HL) {
        append(decoder, decoder->index);
    }
    append(decoder, decoder->words->registers[operand]);
}

static void append_pair(struct decoder *decoder, const char *const *names, unsigned pair) {
    append(decoder, decoder->index && pair == PAIR_HL ? decoder->index : names[pair]);
}

static void append_operand(struct decoder *decoder, char letter) {
    static const char *const conditions[] = {"NZ", "Z", "NC", "C", "PO", "PE", "P", "M"};
    static const char *const shifts[] = {"RLC", "RRC", "RL", "RR", "SLA", "SRA", "SLL", "SRL"};
    const struct vocabulary *words = decoder->words;
    unsigned y = OPCODE_Y(decoder->opcode), z = OPCODE_Z(decoder->opcode);
    switch (letter) {
    case 'y': append_register(decoder, y); break;
    case 'z': append_register(decoder, decoder->has_indexed_bits ? OPERAND_MEMORY : z); break;
    case 'p': append_pair(decoder, words->pairs, y / 2); break;
    case 'q': append_pair(decoder, words->stacked_pairs, y / 2); break;
    case 'h': append_pair(decoder, words->pairs, PAIR_HL); break;
    case 'c': append(decoder, conditions[y]); break;
    case 'k': append(decoder, conditions[y % 4]); break;
    case 'a': append(decoder, words->operations[y]); break;
    case 'i': append(decoder, words->byte_operations[y]); break;
    case 'r': append(decoder, words->a_operations[y]); break;
    case 's': append(decoder, shifts[y]); break;
    case 'b': append_digit(decoder, y); break;
    case 'm': append_digit(decoder, y % 4 > 0 ? y % 4 - 1 : 0); break;
    case 'n': append_number(decoder, next_byte(decoder), 2); break;
    case 'v': note_address(decoder, 0x40); break;
    case 'w': {
        uint8_t low = next_byte(decoder);
        append_address(decoder, low | next_byte(decoder) << 8);
        break;
    }
    case 'e': {
        int8_t distance = (int8_t)next_byte(decoder);
        append_address(decoder, decoder->address + decoder->result.length + distance);
        break;
    }
    case 't':
        note_address(decoder, 8 * y);
        if (words->numbers_restarts) {
            append_digit(decoder, y);
        } else {
            append_number(decoder, 8 * y, 2);
        }
        break;
    case 'x':
        if (decoder->has_indexed_bits && z != OPERAND_MEMORY) {
            append(decoder, ",");
            append(decoder, words->registers[z]);
        }
        break;
    default: append(decoder, (char[]){letter, 0}); break;
    }
}

static struct disassembly as_data(struct decoder *decoder) {
    for (unsigned i = 0; i < decoder->result.length; i++) {
        append(decoder, i == 0 ? "DB " : ",");
        append_number(decoder, decoder->bytes[i], 2);
    }
    return decoder->result;
}

static bool is_conditional(const char *pattern) {
    return strpbrk(pattern, "ckv") || strstr(pattern, "DJNZ") || strstr(pattern, "K w");
}

static struct disassembly decode(struct decoder *decoder, const struct rule *rule) {
    uint8_t opcode = decoder->opcode = next_byte(decoder);
    while ((opcode & ~rule->free_bits) != rule->opcode) {
        rule++;
    }
    if (!rule->pattern) {
        return as_data(decoder);
    }
    decoder->has_memory_operand = (strchr(rule->pattern, 'y') && OPCODE_Y(opcode) == OPERAND_MEMORY) ||
                                  (strchr(rule->pattern, 'z') && OPCODE_Z(opcode) == OPERAND_MEMORY);
    decoder->result.flow = rule->flow;
    decoder->result.is_conditional = is_conditional(rule->pattern);
    for (const char *letter = rule->pattern; *letter; letter++) {
        append_operand(decoder, *letter);
    }
    return decoder->result;
}

static bool is_index_prefix(uint8_t byte) {
    return byte == 0xDD || byte == 0xFD;
}

struct disassembly z80_disassemble(const uint8_t bytes[DISASSEMBLY_MAX_LENGTH], uint16_t address) {
    struct decoder decoder = {.words = &zilog, .bytes = bytes, .address = address};
    if (is_index_prefix(bytes[0])) {
        decoder.index = next_byte(&decoder) == 0xDD ? "IX" : "IY";
        if (is_index_prefix(bytes[1])) {
            return as_data(&decoder);
        }
    }
    switch (bytes[decoder.result.length]) {
    case 0xCB:
        decoder.has_indexed_bits = decoder.index != NULL;
        decoder.result.length += decoder.has_indexed_bits ? 2 : 1;
        return decode(&decoder, z80_bit_rules);
    case 0xED:
        decoder.index = NULL;
        decoder.result.length++;
        return decode(&decoder, z80_extended_rules);
    default: return decode(&decoder, z80_rules);
    }
}

struct disassembly i8085_disassemble(const uint8_t bytes[DISASSEMBLY_MAX_LENGTH], uint16_t address) {
    struct decoder decoder = {.words = &intel, .bytes = bytes, .address = address};
    return decode(&decoder, i8085_rules);
}
