/* The Z80's sprint handlers that call the board: for ports, and for bytes in pages with handlers. */
#include "core/cpu/z80_sprint.h"

#include "core/cpu/z80_block_moves.h"
#include "core/cpu/z80_ports.h"

/* clang-format off */
/* The usual ways to video RAM. Other instructions end the sprint. */
#define BYTE_ACCESSES(X) \
    X(0002, store_a) X(0022, store_a) X(0062, store_a) X(0012, load_a) X(0032, load_a) X(0072, load_a) \
    X(0064, count_memory) X(0065, count_memory) X(0066, store_immediate) \
    REGISTER_Y(X, 1, 6, load_from_memory) REGISTER_Z(X, 1, 6, store_register) ANY_Y(X, 2, 6, calculate_memory)
#define BLOCK_MOVES(X) HIGH_Y(X, 2, 0, move_block)
/* clang-format on */

#define DETOUR(handler, opcode, instruction, opcode_bytes)                                                   \
    static bool handler(SPRINT_PARAMETERS) {                                                                 \
        struct step step = begin_step(SPRINT_ARGUMENTS, opcode_bytes);                                       \
        step.is_detour = true;                                                                               \
        instruction(&step, opcode);                                                                          \
        return finish(&step);                                                                                \
    }

#define MAIN_DETOUR(opcode, name) DETOUR(main_detour_##opcode, opcode, name, 1)
#define EXTENDED_DETOUR(opcode, name) DETOUR(extended_detour_##opcode, opcode, name, 2)

BYTE_ACCESSES(MAIN_DETOUR)
Z80_MAIN_PORTS(MAIN_DETOUR)
Z80_EXTENDED_PORTS(EXTENDED_DETOUR)

/* For a repeating move within lent memory, which is how a screen scrolls. */
ALWAYS_INLINE void hurry_lent_move(struct step *step, int32_t clock, int direction) {
    enum { WORTHWHILE_ROUNDS = 4 };
    uint64_t now = time_at(&step->cpu->sprint, step->clock), until = step->cpu->map.loan.until;
    unsigned de = REGISTERS(step)->de;
    if (until >= now + WORTHWHILE_ROUNDS * REPEAT_T_STATES && is_lent(step, step->hl) && is_lent(step, de)) {
        unsigned rounds = MIN((until - now) / REPEAT_T_STATES, rounds_in_time(clock, REPEAT_T_STATES));
        move_at_once(step, lent_byte(step, step->hl), lent_byte(step, de), rounds, direction);
    }
}

ALWAYS_INLINE bool has_handlers_in_move(const struct step *step) {
    const struct cpu_memory_map *map = &step->cpu->map;
    return (map->read_handlers >> page_of(step->hl) | map->write_handlers >> page_of(REGISTERS(step)->de)) &
           1;
}

/* LDI, LDD, LDIR and LDDR. The last two stay here for as long as they would be declined again. */
ALWAYS_INLINE bool move_block(SPRINT_PARAMETERS, unsigned opcode) {
    for (;;) {
        struct step step = begin_step(SPRINT_ARGUMENTS, 2);
        step.is_detour = true;
        if (opcode >= OPCODE_LDIR) {
            hurry_lent_move(&step, clock, block_direction(opcode));
        }
        block_load(&step, opcode);
        if (!step.jumped || step.clock < 0 || word_at(code) != (PREFIX_EXTENDED | opcode << 8) ||
            !has_handlers_in_move(&step)) {
            return finish(&step);
        }
        clock = step.clock;
        f = step.f;
        hl = step.hl;
    }
}

#define MOVE_DETOUR(opcode, name)                                                                            \
    static bool extended_detour_##opcode(SPRINT_PARAMETERS) {                                                \
        return name(SPRINT_ARGUMENTS, opcode);                                                               \
    }

BLOCK_MOVES(MOVE_DETOUR)

#define MAIN_ENTRY(opcode, name) [opcode] = main_detour_##opcode,
#define EXTENDED_ENTRY(opcode, name) [opcode] = extended_detour_##opcode,

bool z80_decline(SPRINT_PARAMETERS) {
    static sprint_handler *const main_detours[256] = {BYTE_ACCESSES(MAIN_ENTRY)};
    static sprint_handler *const extended_detours[256] = {BLOCK_MOVES(EXTENDED_ENTRY)};
    sprint_handler *detour = *code == PREFIX_EXTENDED ? extended_detours[code[1]] : main_detours[*code];
    if (detour) {
        return detour(SPRINT_ARGUMENTS);
    }
    return !z80_pause_sprint(sprint, code - sprint->code, clock, a, f, hl);
}

#define ENTER_MAIN(opcode, name) enter_handler(opcode, port, main_detour_##opcode);
#define ENTER_EXTENDED(opcode, name) enter_handler(PREFIX_EXTENDED, opcode, extended_detour_##opcode);

void z80_enter_port_detours(void) {
    for (unsigned port = 0; port <= UINT8_MAX; port++) {
        Z80_MAIN_PORTS(ENTER_MAIN)
    }
    Z80_EXTENDED_PORTS(ENTER_EXTENDED)
}
