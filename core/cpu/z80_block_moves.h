/* The short cut through LDIR and LDDR. It follows z80_sprint.h. */
#pragma once
#include <string.h>

enum { REPEAT_T_STATES = 21 };

ALWAYS_INLINE unsigned steps_within_page(unsigned address, int direction) {
    return (direction > 0 ? ~address : address) & CPU_PAGE_MASK;
}

/* Does up to `rounds` rounds at once, from and to the bytes that HL and DE name. It leaves one more round
 * within the same pages, which sets the flags and cannot be declined. */
ALWAYS_INLINE void move_at_once(struct step *step, const uint8_t *source, uint8_t *target, unsigned rounds,
                                int direction) {
    struct z80_registers *registers = REGISTERS(step);
    rounds = MIN(rounds, (uint16_t)(registers->bc - 1));
    rounds =
        MIN(rounds, MIN(steps_within_page(step->hl, direction), steps_within_page(registers->de, direction)));
    if (rounds == 0) {
        return;
    }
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
