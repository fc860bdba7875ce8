/* What an instruction is made of, when it runs in a sprint: a stretch of instructions without the run loop.
 * careful.h has the same functions for all other cases.
 *
 * Each opcode has a handler that ends by jumping to the next, with the busiest registers as arguments, so
 * they stay in the host's. An ordinary handler calls nothing. An access that needs more than a page pointer
 * is declined: the instruction returns false and is done again. So it may change `step` at any time, but any
 * other register or memory only when no access can be declined any more.
 *
 * A detour is a handler that does call the board, for ports and for the bytes that others have declined. */
#pragma once
#include "core/base/memory.h"
#include "core/cpu/access.h"

#define INSTRUCTION(name) ALWAYS_INLINE bool name(struct step *step, unsigned opcode __attribute__((unused)))

/* `code` is where PC points to. The upper half of `clock` counts T-states down and turns
 * negative at sprint.end; its lower half counts opcode fetches up, so one addition does both. */
#define SPRINT_PARAMETERS                                                                                    \
    struct sprint *sprint, const uint8_t *code, int32_t clock, unsigned a, unsigned f, unsigned hl
#define SPRINT_ARGUMENTS sprint, code, clock, a, f, hl

/* False if the sprint has ended before an instruction that it declined. */
typedef bool sprint_handler(SPRINT_PARAMETERS);

enum {
    CLOCK_SHIFT = 16,
    CLOCK_T_STATE = 1 << CLOCK_SHIFT,
    FEWEST_T_STATES_PER_BYTE = 2, /* An 8085 passes a jump of three bytes in seven. */
    LONGEST_SPRINT = 1 << 14, /* Fits the clock, and the stack where a compiler makes calls of the jumps. */
};

struct step {
    struct cpu *cpu;
    const uint8_t *code; /* The next byte. */
    size_t target;       /* After a jump: PC, counted from sprint.origin. It may lie outside the code. */
    int32_t clock;
    unsigned a, f, hl;
    uint16_t *index; /* What a prefix has put in the place of HL. */
    bool indexed, sets_flags, jumped, wrote, is_detour;
};

ALWAYS_INLINE struct cpu *cpu_of(struct sprint *sprint) {
    return CONTAINER_OF(sprint, struct cpu, sprint);
}

ALWAYS_INLINE uint16_t word_at(const uint8_t *bytes) {
    return bytes[0] | bytes[1] << 8;
}

/* Runs towards `limit`, from the CPU's `first_handler`. False if the next instruction needs a careful step.
 */
ALWAYS_INLINE bool run_sprint(struct cpu *cpu, uint64_t limit, sprint_handler *first_handler, uint16_t pc,
                              unsigned a, unsigned f, unsigned hl) {
    struct sprint *sprint = &cpu->sprint;
    if (pc - sprint->origin >= sprint->size && !cpu_find_code(cpu, pc)) {
        return false;
    }
    /* Near the end of the code a sprint is short, so that only jumps need to look where they are. */
    size_t position = pc - sprint->origin;
    int32_t length = MIN(limit - cpu->now, MIN(LONGEST_SPRINT, sprint->size - position));
    sprint->reach = sprint->size - length / FEWEST_T_STATES_PER_BYTE;
    int32_t clock = (length - 1) * CLOCK_T_STATE;
    const uint8_t *code = sprint->code + position;
    sprint->end = cpu->now + length;
    return first_handler(SPRINT_ARGUMENTS);
}

/* One sprint after another, until `limit` or a disturbance. False before an instruction that needs a careful
 * step. */
#define RUN_SPRINTS(cpu, limit, first_handler, registers)                                                    \
    ({                                                                                                       \
        bool goes_on = true;                                                                                 \
        (cpu)->sprint.is_disturbed = false;                                                                  \
        while (goes_on && (cpu)->now < MIN(limit, (cpu)->events.next_due) && !(cpu)->sprint.is_disturbed) {  \
            goes_on = run_sprint(cpu, MIN(limit, (cpu)->events.next_due), first_handler, (registers)->pc,    \
                                 (registers)->a, (registers)->f, (registers)->hl);                           \
        }                                                                                                    \
        goes_on;                                                                                             \
    })

ALWAYS_INLINE uint64_t time_at(const struct sprint *sprint, int32_t clock) {
    return sprint->end - 1 - (clock >> CLOCK_SHIFT);
}

/* Ends a sprint. `position` is PC, counted from sprint.origin. Returns true. */
#define PAUSE_PARAMETERS                                                                                     \
    struct sprint *sprint, size_t position, int32_t clock, unsigned a, unsigned f, unsigned hl
typedef bool sprint_pause(PAUSE_PARAMETERS);

/* Puts PAUSE_PARAMETERS back where they belong. */
#define END_SPRINT(registers)                                                                                \
    do {                                                                                                     \
        (registers)->pc = sprint->origin + position;                                                         \
        (registers)->a = a;                                                                                  \
        (registers)->f = f;                                                                                  \
        (registers)->hl = hl;                                                                                \
        cpu_of(sprint)->now = time_at(sprint, clock);                                                        \
    } while (false)

ALWAYS_INLINE void spend(struct step *step, unsigned t_states) {
    step->clock -= (int32_t)t_states * CLOCK_T_STATE;
}

ALWAYS_INLINE void count_fetches(struct step *step, unsigned count) {
    step->clock += (int32_t)count;
}

/* How many more rounds of a loop would begin before the sprint ends. */
ALWAYS_INLINE unsigned rounds_in_time(int32_t clock, unsigned t_states) {
    return (unsigned)(clock >> CLOCK_SHIFT) / t_states;
}

/* The step after its opcode bytes, of four T-states each. */
ALWAYS_INLINE struct step begin_step(SPRINT_PARAMETERS, unsigned opcode_bytes) {
    struct step step = {
        .cpu = cpu_of(sprint), .code = code + opcode_bytes, .clock = clock, .a = a, .f = f, .hl = hl};
    spend(&step, 4 * opcode_bytes);
    count_fetches(&step, opcode_bytes);
    return step;
}

/* Whether the same handler may go on with the instruction at step->code. */
ALWAYS_INLINE bool may_go_on(struct step *step) {
    FORGET_ORIGIN(step->code);
    return !step->jumped && !UNLIKELY(step->clock < 0);
}

ALWAYS_INLINE void begin_next(struct step *step) {
    *step = begin_step(&step->cpu->sprint, step->code, step->clock, step->a, step->f, step->hl, 1);
}

ALWAYS_INLINE size_t position_of(const struct step *step) {
    return step->jumped ? step->target : (size_t)(step->code - step->cpu->sprint.code);
}

/* Goes on to the handler of the next instruction, or to `pause` when time or the code has run out. */
ALWAYS_INLINE bool continue_sprint(struct step *step, sprint_handler *dispatch, sprint_pause *pause) {
    struct sprint *sprint = &step->cpu->sprint;
    FORGET_ORIGIN(step->code);
    if (UNLIKELY(step->clock < 0) || UNLIKELY(step->jumped && step->target >= sprint->reach)) {
        return pause(sprint, position_of(step), step->clock, step->a, step->f, step->hl);
    }
    const uint8_t *code = step->jumped ? sprint->code + step->target : step->code;
    return dispatch(sprint, code, step->clock, step->a, step->f, step->hl);
}

ALWAYS_INLINE uint16_t get_pc(const struct step *step) {
    return step->cpu->sprint.origin + position_of(step);
}

ALWAYS_INLINE void jump(struct step *step, uint16_t address) {
    step->target = address - step->cpu->sprint.origin;
    step->jumped = true;
}

ALWAYS_INLINE void jump_by(struct step *step, int distance) {
    step->target = position_of(step) + distance;
    step->jumped = true;
}

ALWAYS_INLINE void skip_byte(struct step *step) {
    step->code++;
}

ALWAYS_INLINE uint8_t fetch_byte(struct step *step) {
    spend(step, 3);
    return *step->code++;
}

ALWAYS_INLINE uint16_t fetch_word(struct step *step) {
    spend(step, 6);
    step->code += 2;
    return word_at(step->code - 2);
}

/* In the host's full width, which saves it some steps. */
ALWAYS_INLINE size_t page_of(size_t address) {
    return address >> CPU_PAGE_BITS;
}

ALWAYS_INLINE size_t offset_of(size_t address) {
    size_t offset = address & CPU_PAGE_MASK;
    FORGET_ORIGIN(offset);
    return offset;
}

/* A detour's calls to the board */

ALWAYS_INLINE uint64_t leave_for_board(struct step *step) {
    return step->cpu->now = time_at(&step->cpu->sprint, step->clock);
}

/* Takes over the board's wait states, and ends the sprint with this instruction if it was disturbed. */
ALWAYS_INLINE void return_from_board(struct step *step, uint64_t left_at) {
    struct cpu *cpu = step->cpu;
    struct sprint *sprint = &cpu->sprint;
    bool must_end = UNLIKELY(sprint->is_disturbed) || UNLIKELY(cpu->events.next_due < sprint->end);
    if (must_end || UNLIKELY(cpu->now != left_at)) {
        sprint->end = must_end ? cpu->now : MAX(sprint->end, cpu->now);
        step->clock = ((int32_t)(sprint->end - cpu->now) - 1) * CLOCK_T_STATE + (uint16_t)step->clock;
    }
}

ALWAYS_INLINE uint8_t read_port(struct step *step, uint16_t port) {
    uint64_t left_at = leave_for_board(step);
    uint8_t value = ask_board(step->cpu, step->cpu->bus.in, port);
    return_from_board(step, left_at);
    return value;
}

ALWAYS_INLINE void write_port(struct step *step, uint16_t port, uint8_t value) {
    uint64_t left_at = leave_for_board(step);
    tell_board(step->cpu, step->cpu->bus.out, port, value);
    return_from_board(step, left_at);
}

/* Whether the board's loan covers an access now. No event may be due, nor a probe under way, since the
 * handler's call would have fired the one and ended the other. */
ALWAYS_INLINE bool is_lent(const struct step *step, unsigned address) {
    const struct cpu *cpu = step->cpu;
    const struct cpu_loan *loan = &cpu->map.loan;
    uint64_t now = time_at(&cpu->sprint, step->clock);
    return now < loan->until && now >= loan->from && address - loan->address < loan->size &&
           step->clock >= 0 && cpu->idle.phase == IDLE_RESTING;
}

ALWAYS_INLINE uint8_t *lent_byte(const struct step *step, unsigned address) {
    return step->cpu->map.loan.memory + (address - step->cpu->map.loan.address);
}

/* A memory cycle takes three T-states, and the access is in the second. */
ALWAYS_INLINE uint8_t read_on_detour(struct step *step, uint16_t address) {
    spend(step, 1);
    uint8_t value;
    if (is_lent(step, address)) {
        value = *lent_byte(step, address);
    } else {
        uint64_t left_at = leave_for_board(step);
        value = cpu_read(step->cpu, address, CPU_READ);
        return_from_board(step, left_at);
    }
    spend(step, 2);
    return value;
}

ALWAYS_INLINE void write_on_detour(struct step *step, uint16_t address, uint8_t value) {
    spend(step, 1);
    if (is_lent(step, address)) {
        *lent_byte(step, address) = value;
    } else {
        uint64_t left_at = leave_for_board(step);
        cpu_write(step->cpu, address, value);
        return_from_board(step, left_at);
    }
    spend(step, 2);
}

/* Memory */

ALWAYS_INLINE bool read_byte(struct step *step, size_t address, uint8_t *value) {
    const uint8_t *page = step->cpu->map.read[page_of(address)];
    if (step->is_detour && !page) {
        *value = read_on_detour(step, address);
        return true;
    }
    if (UNLIKELY(!page)) {
        return false;
    }
    *value = page[offset_of(address)];
    spend(step, 3);
    return true;
}

ALWAYS_INLINE bool write_byte(struct step *step, size_t address, uint8_t value) {
    uint8_t *page = step->cpu->map.write[page_of(address)];
    if (step->is_detour && !page) {
        write_on_detour(step, address, value);
        return true;
    }
    if (UNLIKELY(!page)) {
        return false;
    }
    page[offset_of(address)] = value;
    step->wrote = true;
    spend(step, 3);
    return true;
}

ALWAYS_INLINE bool read_word(struct step *step, size_t address, uint16_t *value) {
    const uint8_t *page = step->cpu->map.read[page_of(address)];
    if (UNLIKELY(!page) || UNLIKELY(offset_of(address) == CPU_PAGE_MASK)) {
        return false;
    }
    *value = word_at(page + offset_of(address));
    spend(step, 6);
    return true;
}

ALWAYS_INLINE bool write_word(struct step *step, size_t address, uint16_t value) {
    uint8_t *page = step->cpu->map.write[page_of(address)];
    if (UNLIKELY(!page) || UNLIKELY(offset_of(address) == CPU_PAGE_MASK)) {
        return false;
    }
    uint8_t *bytes = page + offset_of(address);
    bytes[0] = value;
    bytes[1] = value >> 8;
    step->wrote = true;
    spend(step, 6);
    return true;
}

ALWAYS_INLINE bool write_word_high_first(struct step *step, size_t address, uint16_t value) {
    return write_word(step, address, value);
}
