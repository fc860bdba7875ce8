/* The short cut through the usual long delay of both CPUs. It follows sprint.h and an instruction set.
 *
 *     again:  DEC DE
 *             LD A,D          ; or E, and then OR D
 *             OR E
 *             JP NZ,again     ; or JR NZ on the Z80
 */
#pragma once
#include "core/cpu/opcodes.h"

enum { OPCODE_JR_NZ = 0040, OPCODE_LD_A = 0170, OPCODE_OR = 0260, OPCODE_JP_NZ = 0302 };
enum { DELAY_FETCHES = 4, DELAY_T_STATES_WITH_JP = 24, DELAY_T_STATES_WITH_JR = 26 };

ALWAYS_INLINE bool counts_pair_down(unsigned opcode) {
    return (opcode & 0317) == 0013 && OPCODE_PAIR(opcode) != PAIR_SP;
}

/* The T-states of a round if the DEC that `step` has fetched begins such a loop, else 0. */
ALWAYS_INLINE unsigned delay_round(const struct step *step, unsigned pair, bool has_jr) {
    unsigned high = 2 * pair, low = high + 1;
    const uint8_t *next = step->code;
    bool tests_pair = word_at(next) == ((OPCODE_LD_A | high) | (OPCODE_OR | low) << 8) ||
                      word_at(next) == ((OPCODE_LD_A | low) | (OPCODE_OR | high) << 8);
    if (!tests_pair || next + 2 >= step->cpu->sprint.code_end) {
        return 0;
    }
    if (next[2] == OPCODE_JP_NZ && word_at(next + 3) == get_pc(step) - 1) {
        return DELAY_T_STATES_WITH_JP;
    }
    return has_jr && next[2] == OPCODE_JR_NZ && (int8_t)next[3] == -5 ? DELAY_T_STATES_WITH_JR : 0;
}

/* It leaves one whole round that jumps back within this sprint, to set A and the flags. */
ALWAYS_INLINE void hurry_long_delay(struct step *step, unsigned pair, int32_t clock, bool has_jr) {
    unsigned t_states = delay_round(step, pair, has_jr);
    if (UNLIKELY(t_states != 0)) {
        uint16_t jumps = get_pair(step, pair) - 1;
        unsigned rounds = MIN(jumps, rounds_in_time(clock, t_states));
        rounds -= rounds > 0;
        set_pair(step, pair, get_pair(step, pair) - rounds);
        spend(step, rounds * t_states);
        count_fetches(step, rounds * DELAY_FETCHES);
    }
}
