/* The Z80's sprint handlers that do two instructions, and so save the host a jump that is hard to foresee. */
#include "core/cpu/z80_sprint.h"

#include "core/cpu/z80_pairs.h"

#define BY_OPCODE(opcode, name)                                                                              \
    __attribute__((unused)) ALWAYS_INLINE bool do_##opcode(struct step *step) {                              \
        return name(step, opcode);                                                                           \
    }

Z80_MAIN(BY_OPCODE)

/* The first may have used up the time, or have overwritten the second. */
#define PAIR_HANDLER(first, second)                                                                          \
    static bool pair_##first##_##second(SPRINT_PARAMETERS) {                                                 \
        struct step step = begin_step(SPRINT_ARGUMENTS, 1);                                                  \
        if (!do_##first(&step)) {                                                                            \
            return z80_decline(SPRINT_ARGUMENTS);                                                            \
        }                                                                                                    \
        end_instruction(&step);                                                                              \
        if (!may_go_on(&step) || UNLIKELY(step.wrote && *step.code != (second))) {                           \
            return z80_pause_sprint(sprint, position_of(&step), step.clock, step.a, step.f, step.hl);        \
        }                                                                                                    \
        struct step between = step;                                                                          \
        begin_next(&step);                                                                                   \
        if (!do_##second(&step)) {                                                                           \
            return z80_decline(sprint, between.code, between.clock, between.a, between.f, between.hl);       \
        }                                                                                                    \
        return finish(&step);                                                                                \
    }

#define PAIR_ENTRY(first, second) {first, second, pair_##first##_##second},

/* These turn mnemonics into opcodes before they are pasted into names. */
#define HANDLER(first, second) PAIR_HANDLER(first, second)
#define ENTRY(first, second) PAIR_ENTRY(first, second)

Z80_PAIRS(HANDLER)

void z80_enter_pairs(void) {
    static const struct {
        uint8_t first, second;
        sprint_handler *handler;
    } pairs[] = {Z80_PAIRS(ENTRY)};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        enter_handler(pairs[i].first, pairs[i].second, pairs[i].handler);
    }
}
