/* The 8085 at full speed: a handler for each opcode, made from the opcode map. */
#include "core/cpu/sprint.h"

#include "core/cpu/i8085_execution.h"
#include "core/cpu/i8085_instructions.h"
#include "core/cpu/i8085_opcodes.h"

#include "core/cpu/delay_loop.h"

static sprint_handler *const handlers[256];

ALWAYS_INLINE bool dispatch(SPRINT_PARAMETERS) {
    return handlers[*code](SPRINT_ARGUMENTS);
}

__attribute__((noinline)) static bool pause_sprint(PAUSE_PARAMETERS) {
    END_SPRINT(&((struct i8085 *)cpu_of(sprint))->registers);
    return true;
}

__attribute__((noinline)) static bool decline(SPRINT_PARAMETERS) {
    return !pause_sprint(sprint, code - sprint->code, clock, a, f, hl);
}

#define HANDLER(opcode, instruction)                                                                         \
    static bool handle_##opcode(SPRINT_PARAMETERS) {                                                         \
        struct step step = begin_step(SPRINT_ARGUMENTS, 1);                                                  \
        if (counts_pair_down(opcode)) {                                                                      \
            hurry_long_delay(&step, OPCODE_PAIR(opcode), clock, false);                                      \
        }                                                                                                    \
        return instruction(&step, opcode) ? continue_sprint(&step, dispatch, pause_sprint)                   \
                                          : decline(SPRINT_ARGUMENTS);                                       \
    }

I8085_MAIN(HANDLER)

#define ENTRY(opcode, name) [opcode] = handle_##opcode,
#define DECLINED_ENTRY(opcode, name) [opcode] = decline,

static sprint_handler *const handlers[256] = {I8085_MAIN(ENTRY) I8085_CONTROL(DECLINED_ENTRY)};

bool i8085_sprint(struct i8085 *i8085, uint64_t limit) {
    return RUN_SPRINTS(&i8085->cpu, limit, dispatch, &i8085->registers);
}
