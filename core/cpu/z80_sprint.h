/* What the files with the Z80's sprint handlers share: the table of handlers, and how each of them ends. */
#pragma once
#include "core/cpu/sprint.h"

#include "core/cpu/z80_instructions.h"
#include "core/cpu/z80_opcodes.h"

/* By the two bytes at PC, read as a word. They are an opcode and its operand, a prefix and an opcode, or two
 * instructions. It is filled before the program starts, and does not change afterwards. */
extern sprint_handler *z80_handlers[0x10000];

/* These replace entries of the table. */
void z80_enter_pairs(void);
void z80_enter_port_detours(void);

sprint_pause z80_pause_sprint;
/* For an instruction that its handler has declined: takes its detour if it has one, or else ends the sprint.
 */
sprint_handler z80_decline;

ALWAYS_INLINE void enter_handler(unsigned first_byte, unsigned second_byte, sprint_handler *handler) {
    z80_handlers[first_byte | second_byte << 8] = handler;
}

ALWAYS_INLINE bool dispatch(SPRINT_PARAMETERS) {
    return z80_handlers[word_at(code)](SPRINT_ARGUMENTS);
}

ALWAYS_INLINE void end_instruction(struct step *step) {
    REGISTERS(step)->q = step->sets_flags ? step->f : 0;
}

ALWAYS_INLINE bool finish(struct step *step) {
    end_instruction(step);
    return continue_sprint(step, dispatch, z80_pause_sprint);
}
