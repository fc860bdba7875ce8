/* The Z80 at full speed: a handler for each opcode, made from the opcode maps. */
#include "core/cpu/z80_sprint.h"

#include "core/cpu/delay_loop.h"
#include "core/cpu/z80_block_moves.h"
#include "core/cpu/z80_execution.h"

enum { OPCODE_DJNZ = 0020, DJNZ_T_STATES = 13 };

sprint_handler *z80_handlers[0x10000];

__attribute__((noinline)) bool z80_pause_sprint(PAUSE_PARAMETERS) {
    struct z80_registers *registers = &((struct z80 *)cpu_of(sprint))->registers;
    END_SPRINT(registers);
    count_refreshes(&registers->r, (uint16_t)clock);
    return true;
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

ALWAYS_INLINE void hurry_main(struct step *step, unsigned opcode, int32_t clock) {
    if (opcode == OPCODE_DJNZ) {
        hurry_delay(step, clock);
    } else if (counts_pair_down(opcode)) {
        hurry_long_delay(step, OPCODE_PAIR(opcode), clock, true);
    }
}

ALWAYS_INLINE void hurry_extended(struct step *step, unsigned opcode, int32_t clock) {
    if (opcode == OPCODE_LDIR || opcode == OPCODE_LDDR) {
        unsigned de = REGISTERS(step)->de;
        const uint8_t *source = step->cpu->map.read[page_of(step->hl)];
        uint8_t *target = step->cpu->map.write[page_of(de)];
        if (source && target) {
            move_at_once(step, source + offset_of(step->hl), target + offset_of(de),
                         rounds_in_time(clock, REPEAT_T_STATES), block_direction(opcode));
        }
    }
}

/* Handlers */

#define HANDLER(handler, opcode, instruction, opcode_bytes, preparation)                                     \
    static bool handler(SPRINT_PARAMETERS) {                                                                 \
        struct step step = begin_step(SPRINT_ARGUMENTS, opcode_bytes);                                       \
        preparation;                                                                                         \
        if (!instruction(&step, opcode)) {                                                                   \
            return z80_decline(SPRINT_ARGUMENTS);                                                            \
        }                                                                                                    \
        return finish(&step);                                                                                \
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

static sprint_handler *const main_handlers[256] = {Z80_MAIN(MAIN_ENTRY)};
static sprint_handler *const bits_handlers[256] = {Z80_BITS(BITS_ENTRY)};
static sprint_handler *const indexed_handlers[256] = {Z80_INDEXED(INDEXED_ENTRY)};
static sprint_handler *const extended_handlers[256] = {Z80_EXTENDED(EXTENDED_ENTRY)};

static sprint_handler *or_decline(sprint_handler *handler) {
    return handler ? handler : z80_decline;
}

/* As a constant, the table would add 1.5 MB of relocations to the program. */
__attribute__((constructor)) static void fill_table(void) {
    for (unsigned second = 0; second <= UINT8_MAX; second++) {
        for (unsigned first = 0; first <= UINT8_MAX; first++) {
            enter_handler(first, second, or_decline(main_handlers[first]));
        }
        enter_handler(PREFIX_BITS, second, bits_handlers[second]);
        enter_handler(PREFIX_IX, second, or_decline(indexed_handlers[second]));
        enter_handler(PREFIX_IY, second, or_decline(indexed_handlers[second]));
        enter_handler(PREFIX_EXTENDED, second, or_decline(extended_handlers[second]));
    }
    z80_enter_pairs();
    z80_enter_port_detours();
}

bool z80_sprint(struct z80 *z80, uint64_t limit) {
    return RUN_SPRINTS(&z80->cpu, limit, dispatch, &z80->registers);
}
