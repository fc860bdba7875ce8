/* Instructions as text: Zilog's mnemonics for the Z80, Intel's for the 8085. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

enum { DISASSEMBLY_MAX_LENGTH = 5 }; /* A needless prefix before the longest instruction. */

enum flow {
    FLOW_ONWARD,
    FLOW_JUMP,
    FLOW_CALL, /* RST too. */
    FLOW_RETURN,
    FLOW_REPEAT, /* LDIR and its kin, which run once for each byte. */
    FLOW_HALT,
};

struct disassembly {
    char text[32]; /* Such as "LD A,(IX+05h)". */
    unsigned length;
    enum flow flow;
    bool is_conditional;
    /* The target of a jump or call, unless it is in a register; for FLOW_ONWARD, a 16-bit operand. */
    bool has_address;
    uint16_t address;
    unsigned address_start, address_length; /* Where a symbol may replace it in `text`; 0 for nowhere. */
};

struct disassembly z80_disassemble(const uint8_t bytes[DISASSEMBLY_MAX_LENGTH], uint16_t address);
struct disassembly i8085_disassemble(const uint8_t bytes[DISASSEMBLY_MAX_LENGTH], uint16_t address);
