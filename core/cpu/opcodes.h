/* Opcodes of the 8080's family fall into three octal digits x, y and z. Where y names a register pair, that
 * is its upper two bits. An opcode map is a macro that applies X(opcode, instruction) to each entry. */
#pragma once

enum { OPERAND_B, OPERAND_C, OPERAND_D, OPERAND_E, OPERAND_H, OPERAND_L, OPERAND_MEMORY, OPERAND_A };
enum { PAIR_BC, PAIR_DE, PAIR_HL, PAIR_SP, PAIR_AF = PAIR_SP };
enum { ALU_ADD, ALU_ADC, ALU_SUB, ALU_SBC, ALU_AND, ALU_XOR, ALU_OR, ALU_CP };
enum { SHIFT_RLC, SHIFT_RRC, SHIFT_RL, SHIFT_RR, SHIFT_SLA, SHIFT_SRA, SHIFT_SLL, SHIFT_SRL };

#define OPCODE_X(opcode) ((opcode) >> 6)
#define OPCODE_Y(opcode) ((opcode) >> 3 & 7)
#define OPCODE_Z(opcode) ((opcode)&7)
#define OPCODE_PAIR(opcode) ((opcode) >> 4 & 3)

/* clang-format off */
#define EVEN_Y(X, x, z, name) X(0##x##0##z, name) X(0##x##2##z, name) X(0##x##4##z, name) X(0##x##6##z, name)
#define ODD_Y(X, x, z, name)  X(0##x##1##z, name) X(0##x##3##z, name) X(0##x##5##z, name) X(0##x##7##z, name)
#define HIGH_Y(X, x, z, name) X(0##x##4##z, name) X(0##x##5##z, name) X(0##x##6##z, name) X(0##x##7##z, name)
#define ANY_Y(X, x, z, name)  EVEN_Y(X, x, z, name) ODD_Y(X, x, z, name)
/* All but 6, which stands for memory. */
#define REGISTER_Y(X, x, z, name) \
    X(0##x##0##z, name) X(0##x##2##z, name) X(0##x##4##z, name) ODD_Y(X, x, z, name)
#define REGISTER_Z(X, x, y, name) \
    X(0##x##y##0, name) X(0##x##y##1, name) X(0##x##y##2, name) X(0##x##y##3, name) \
    X(0##x##y##4, name) X(0##x##y##5, name) X(0##x##y##7, name)
#define WITH_REGISTER_Z(ROWS, X, x, name) \
    ROWS(X, x, 0, name) ROWS(X, x, 1, name) ROWS(X, x, 2, name) ROWS(X, x, 3, name) \
    ROWS(X, x, 4, name) ROWS(X, x, 5, name) ROWS(X, x, 7, name)

/* A table of ENTRY(n) for each byte n. */
#define TABLE_4(ENTRY, n)  ENTRY(n), ENTRY((n) + 1), ENTRY((n) + 2), ENTRY((n) + 3)
#define TABLE_16(ENTRY, n) TABLE_4(ENTRY, n), TABLE_4(ENTRY, (n) + 4), TABLE_4(ENTRY, (n) + 8), TABLE_4(ENTRY, (n) + 12)
#define TABLE_64(ENTRY, n) TABLE_16(ENTRY, n), TABLE_16(ENTRY, (n) + 16), TABLE_16(ENTRY, (n) + 32), TABLE_16(ENTRY, (n) + 48)
#define BYTE_TABLE(ENTRY)  {TABLE_64(ENTRY, 0), TABLE_64(ENTRY, 64), TABLE_64(ENTRY, 128), TABLE_64(ENTRY, 192)}
/* clang-format on */
