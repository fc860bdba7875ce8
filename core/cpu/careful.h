/* What an instruction is made of, when it runs carefully: each access at its T-state, through handlers and
 * the tracer. sprint.h has the same functions for sprints, and each instruction set is compiled with
 * both. Here no access is declined. */
#pragma once
#include "core/cpu/access.h"

#define INSTRUCTION(name) static bool name(struct step *step, unsigned opcode __attribute__((unused)))

/* The instruction under way, with the registers that a sprint keeps in the host's. */
struct step {
    struct cpu *cpu;
    uint16_t pc;
    unsigned a, f, hl;
    uint16_t *index; /* What a prefix has put in the place of HL. */
    bool indexed, sets_flags;
    bool from_bus; /* The instruction's bytes come from an interrupting device. */
};

#define BEGIN_STEP(its_cpu, registers)                                                                       \
    ((struct step){.cpu = (its_cpu),                                                                         \
                   .pc = (registers)->pc,                                                                    \
                   .a = (registers)->a,                                                                      \
                   .f = (registers)->f,                                                                      \
                   .hl = (registers)->hl})
#define END_STEP(step, registers)                                                                            \
    ((registers)->pc = (step).pc, (registers)->a = (step).a, (registers)->f = (step).f,                      \
     (registers)->hl = (step).hl)

typedef bool instruction(struct step *step, unsigned opcode);

static inline void spend(struct step *step, unsigned t_states) {
    step->cpu->now += t_states;
}

static inline uint16_t get_pc(const struct step *step) {
    return step->pc;
}

static inline void jump(struct step *step, uint16_t address) {
    step->pc = address;
}

static inline void jump_by(struct step *step, int distance) {
    step->pc += distance;
}

static inline void skip_byte(struct step *step) {
    step->pc++;
}

/* A memory cycle takes three T-states, and the access is in the second. */
static inline uint8_t read_cycle(struct step *step, uint16_t address, enum cpu_access kind) {
    struct cpu *cpu = step->cpu;
    const uint8_t *page = cpu->map.read[address >> CPU_PAGE_BITS];
    if (page && !cpu->tracer) {
        spend(step, 3);
        return page[address & CPU_PAGE_MASK];
    }
    spend(step, 1);
    uint8_t value = cpu_read(cpu, address, kind);
    spend(step, 2);
    return value;
}

static inline uint8_t fetch_byte(struct step *step) {
    if (!step->from_bus) {
        return read_cycle(step, step->pc++, CPU_FETCH);
    }
    spend(step, 1);
    uint8_t value = cpu_acknowledge(step->cpu);
    spend(step, 2);
    return value;
}

static inline uint16_t fetch_word(struct step *step) {
    uint8_t low = fetch_byte(step);
    return low | fetch_byte(step) << 8;
}

static inline bool read_byte(struct step *step, uint16_t address, uint8_t *value) {
    *value = read_cycle(step, address, CPU_READ);
    return true;
}

static inline bool write_byte(struct step *step, uint16_t address, uint8_t value) {
    spend(step, 1);
    cpu_write(step->cpu, address, value);
    spend(step, 2);
    return true;
}

static inline uint8_t read_port(struct step *step, uint16_t port) {
    return cpu_in(step->cpu, port);
}

static inline void write_port(struct step *step, uint16_t port, uint8_t value) {
    cpu_out(step->cpu, port, value);
}

static inline bool read_word(struct step *step, uint16_t address, uint16_t *value) {
    uint8_t low = read_cycle(step, address, CPU_READ);
    *value = low | read_cycle(step, address + 1, CPU_READ) << 8;
    return true;
}

static inline bool write_word(struct step *step, uint16_t address, uint16_t value) {
    return write_byte(step, address, value) && write_byte(step, address + 1, value >> 8);
}

static inline bool write_word_high_first(struct step *step, uint16_t address, uint16_t value) {
    return write_byte(step, address + 1, value >> 8) && write_byte(step, address, value);
}
