/* The Z80 at full speed: a handler for each opcode, made from the opcode maps. */
#include <string.h>

#include "core/cpu/sprint.h"

#include "core/cpu/z80_execution.h"
#include "core/cpu/z80_instructions.h"
#include "core/cpu/z80_opcodes.h"

#include "core/cpu/delay_loop.h"

enum { OPCODE_NOP = 0000, OPCODE_INC_HL = 0043, OPCODE_JR_NC = 0060, OPCODE_JP_NC = 0322 };
enum { OPCODE_DJNZ = 0x10, DJNZ_T_STATES = 13, REPEAT_T_STATES = 21 };

static sprint_handler *const main_handlers[256];

__attribute__((noinline)) static bool pause_sprint(PAUSE_PARAMETERS) {
    struct z80_registers *registers = &((struct z80 *)cpu_of(sprint))->registers;
    END_SPRINT(registers);
    count_refreshes(&registers->r, (uint16_t)clock);
    return true;
}

__attribute__((noinline)) static bool decline(SPRINT_PARAMETERS) {
    return !pause_sprint(sprint, code - sprint->code, clock, a, f, hl);
}

/* Short cuts. Each does all but the last of the rounds that an instruction would repeat in this sprint. */

/* For a DJNZ that jumps to itself. */
ALWAYS_INLINE void hurry_delay(struct step *step, int32_t clock) {
    if (UNLIKELY((int8_t)*step->code == -2)) {
        uint8_t jumps = get_register(step, OPERAND_B) - 1;
        unsigned rounds = MIN(jumps, rounds_in_time(clock, DJNZ_T_STATES));
        if (rounds > 0) {
            REGISTERS(step)->bc -= rounds << 8;
            REGISTERS(step)->wz = get_pc(step) - 1;
            spend(step, rounds * DJNZ_T_STATES);
            count_fetches(step, rounds);
        }
    }
}

ALWAYS_INLINE unsigned steps_within_page(unsigned address, int direction) {
    return (direction > 0 ? ~address : address) & CPU_PAGE_MASK;
}

/* For LDIR and LDDR. The last round stays within the same pages, so it cannot be declined. */
ALWAYS_INLINE void hurry_block_load(struct step *step, int32_t clock, int direction) {
    struct z80_registers *registers = REGISTERS(step);
    const uint8_t *source = step->cpu->map.read[step->hl >> CPU_PAGE_BITS];
    uint8_t *target = step->cpu->map.write[registers->de >> CPU_PAGE_BITS];
    unsigned rounds = MIN((uint16_t)(registers->bc - 1), rounds_in_time(clock, REPEAT_T_STATES));
    rounds =
        MIN(rounds, MIN(steps_within_page(step->hl, direction), steps_within_page(registers->de, direction)));
    if (!source || !target || rounds == 0) {
        return;
    }
    source += step->hl & CPU_PAGE_MASK;
    target += registers->de & CPU_PAGE_MASK;
    unsigned to_lowest = direction > 0 ? 0 : rounds - 1;
    uintptr_t last_opcode_byte = (uintptr_t)(step->code - 1);
    if (last_opcode_byte - (uintptr_t)(target - to_lowest) <= rounds) {
        return; /* It overwrites itself. */
    }
    if (((uintptr_t)target - (uintptr_t)source) * direction >= rounds) {
        memmove(target - to_lowest, source - to_lowest, rounds);
    } else if (target == source + direction) {
        memset(target - to_lowest, *source, rounds);
    } else {
        for (int i = 0; i != (int)rounds * direction; i += direction) {
            target[i] = source[i];
        }
    }
    step->hl += rounds * direction;
    registers->de += rounds * direction;
    registers->bc -= rounds;
    registers->wz = get_pc(step) - 1;
    spend(step, rounds * REPEAT_T_STATES);
    count_fetches(step, 2 * rounds);
}

ALWAYS_INLINE void hurry_main(struct step *step, unsigned opcode, int32_t clock) {
    if (opcode == OPCODE_DJNZ) {
        hurry_delay(step, clock);
    } else if (counts_pair_down(opcode)) {
        hurry_long_delay(step, OPCODE_PAIR(opcode), clock, true);
    }
}

ALWAYS_INLINE void hurry_extended(struct step *step, unsigned opcode, int32_t clock) {
    if (opcode == OPCODE_LDIR || opcode == OPCODE_LDDR) {
        hurry_block_load(step, clock, block_direction(opcode));
    }
}

/* Handlers */

ALWAYS_INLINE bool finish(struct step *step) {
    REGISTERS(step)->q = step->sets_flags ? step->f : 0;
    return continue_sprint(step, main_handlers, pause_sprint);
}

/* The rotations of A, the other instructions in their column, and ADD HL. */
ALWAYS_INLINE bool is_about_carry(unsigned opcode) {
    return (opcode & 0307) == 0007 || (opcode & 0317) == 0011;
}

/* LD r,(HL), LD (HL),r and LD (HL),n. */
ALWAYS_INLINE bool loads_through_hl(unsigned opcode) {
    return (opcode & 0307) == 0106 || (opcode & 0370) == 0160 || opcode == 0066;
}

/* Flags are mostly set for a jump, and a byte at HL is mostly one of a series. */
ALWAYS_INLINE bool finish_with_usual_next(struct step *step, unsigned opcode) {
    unsigned absolute = is_about_carry(opcode) ? OPCODE_JP_NC : OPCODE_JP_NZ;
    unsigned relative = is_about_carry(opcode) ? OPCODE_JR_NC : OPCODE_JR_NZ;
    if (step->sets_flags && begin_next_if(step, absolute)) {
        jump_absolute(step, absolute);
        return finish(step);
    }
    if (step->sets_flags && begin_next_if(step, relative)) {
        jump_relative(step, relative);
        return finish(step);
    }
    if (loads_through_hl(opcode) && begin_next_if(step, OPCODE_INC_HL)) {
        count_pair(step, OPCODE_INC_HL);
        return finish(step);
    }
    return finish(step);
}

#define HANDLER(handler, opcode, instruction, opcode_bytes, preparation)                                     \
    static bool handler(SPRINT_PARAMETERS) {                                                                 \
        struct step step = begin_step(SPRINT_ARGUMENTS, opcode_bytes);                                       \
        preparation;                                                                                         \
        if (!instruction(&step, opcode)) {                                                                   \
            return decline(SPRINT_ARGUMENTS);                                                                \
        }                                                                                                    \
        return finish_with_usual_next(&step, (opcode_bytes) == 1 ? (opcode) : OPCODE_NOP);                   \
    }

#define MAIN_HANDLER(opcode, name) HANDLER(main_##opcode, opcode, name, 1, hurry_main(&step, opcode, clock))
#define BITS_HANDLER(opcode, name) HANDLER(bits_##opcode, opcode, name, 2, )
#define INDEXED_HANDLER(opcode, name) HANDLER(indexed_##opcode, opcode, name, 2, use_index(&step, *code))
#define EXTENDED_HANDLER(opcode, name)                                                                       \
    HANDLER(extended_##opcode, opcode, name, 2, hurry_extended(&step, opcode, clock))

Z80_MAIN(MAIN_HANDLER)
Z80_BITS(BITS_HANDLER)
Z80_INDEXED(INDEXED_HANDLER)
Z80_EXTENDED(EXTENDED_HANDLER)

#define MAIN_ENTRY(opcode, name) [opcode] = main_##opcode,
#define BITS_ENTRY(opcode, name) [opcode] = bits_##opcode,
#define INDEXED_ENTRY(opcode, name) [opcode] = indexed_##opcode,
#define EXTENDED_ENTRY(opcode, name) [opcode] = extended_##opcode,
#define PREFIX_ENTRY(opcode, name) [opcode] = (name),
#define DECLINED_ENTRY(opcode, name) [opcode] = decline,

ALWAYS_INLINE bool follow_prefix(SPRINT_PARAMETERS, sprint_handler *const *handlers) {
    sprint_handler *handler = handlers[code[1]];
    return UNLIKELY(!handler) ? decline(SPRINT_ARGUMENTS) : handler(SPRINT_ARGUMENTS);
}

static bool bits_prefix(SPRINT_PARAMETERS) {
    static sprint_handler *const handlers[256] = {Z80_BITS(BITS_ENTRY)};
    return follow_prefix(SPRINT_ARGUMENTS, handlers);
}

static bool index_prefix(SPRINT_PARAMETERS) {
    static sprint_handler *const handlers[256] = {Z80_INDEXED(INDEXED_ENTRY)};
    return follow_prefix(SPRINT_ARGUMENTS, handlers);
}

static bool extended_prefix(SPRINT_PARAMETERS) {
    static sprint_handler *const handlers[256] = {Z80_EXTENDED(EXTENDED_ENTRY)};
    return follow_prefix(SPRINT_ARGUMENTS, handlers);
}

static sprint_handler *const main_handlers[256] = {Z80_MAIN(MAIN_ENTRY) Z80_PREFIXES(PREFIX_ENTRY)
                                                       Z80_MAIN_CONTROL(DECLINED_ENTRY)};

bool z80_sprint(struct z80 *z80, uint64_t limit) {
    const struct z80_registers *registers = &z80->registers;
    while (z80->cpu.now < limit) {
        if (!run_sprint(&z80->cpu, limit, main_handlers, registers->pc, registers->a, registers->f,
                        registers->hl)) {
            return false;
        }
    }
    return true;
}
