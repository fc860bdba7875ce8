/* Looking into any kind of CPU and changing it, between calls of cpu_run or from a tracer's `boundary`.
 * To watch it run, set cpu->tracer (core/cpu/cpu.h). */
#pragma once
#include "core/cpu/cpu.h"
#include "core/cpu/disassembler.h"

struct cpu_register {
    const char
        *name; /* In capitals. Every CPU has PC, SP, A, F, BC, DE, HL and the halves of the last three. */
    uint16_t maximum;
    bool is_half; /* Of a pair that is listed too. */
    uint8_t offset, size, shift;
};

struct cpu_description {
    const char *name;          /* "z80" or "8085". */
    const char *flag_names[8]; /* For the bits of F from 0 up; NULL for one that is unused. */
    const struct cpu_register *registers;
    size_t register_count;
    struct disassembly (*disassemble)(const uint8_t bytes[DISASSEMBLY_MAX_LENGTH], uint16_t address);
};

const struct cpu_description *cpu_describe(const struct cpu *cpu);

/* In either case. NULL if the CPU has no such register. */
const struct cpu_register *cpu_find_register(const struct cpu *cpu, const char *name);
uint16_t cpu_get_register(const struct cpu *cpu, const struct cpu_register *which);
/* False, with nothing changed, if the value exceeds the maximum. Setting PC ends a halt. */
bool cpu_set_register(struct cpu *cpu, const struct cpu_register *which, uint32_t value);
/* Its bit in F, or -1. In either case, and "pv" does for "P/V". */
int cpu_find_flag(const struct cpu *cpu, const char *name);
uint16_t cpu_get_pc(const struct cpu *cpu);
uint16_t cpu_get_sp(const struct cpu *cpu);
bool cpu_is_halted(const struct cpu *cpu);

/* What the CPU would read there, with no effect on any device. */
uint8_t cpu_peek(const struct cpu *cpu, uint16_t address);
/* Writes as the CPU would, but takes no time. False where writes are dropped. */
bool cpu_poke(struct cpu *cpu, uint16_t address, uint8_t value);
bool cpu_can_poke(const struct cpu *cpu, uint16_t address);
const uint8_t *cpu_memory_at(const struct cpu *cpu,
                             uint16_t address); /* NULL unless it reads plain memory. */

struct disassembly cpu_disassemble(const struct cpu *cpu, uint16_t address);
