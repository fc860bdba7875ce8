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
static bool move_block(SPRINT_PARAMETERS) {
    uint8_t opcode = code[1];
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

#define MAIN_ENTRY(opcode, name) [opcode] = main_detour_##opcode,

bool z80_decline(SPRINT_PARAMETERS) {
    enum { OPCODE_LDI = 0240, DIRECTION_AND_REPEAT = 030 };
    static sprint_handler *const detours[256] = {BYTE_ACCESSES(MAIN_ENTRY)};
    if (detours[*code]) {
        return detours[*code](SPRINT_ARGUMENTS);
    }
    if (*code == PREFIX_EXTENDED && (code[1] & ~DIRECTION_AND_REPEAT) == OPCODE_LDI) {
        return move_block(SPRINT_ARGUMENTS);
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
