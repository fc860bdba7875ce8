/* Either CPU on 64 KB of RAM, with a board that a test can script and that remembers what it saw. */
#pragma once
#include "core/cpu/i8085.h"
#include "core/cpu/z80.h"

#define BYTES(...) ((struct bytes){(const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})})

enum rig_kind { RIG_Z80, RIG_8085 };

enum rig_port {
    RIG_PORT_STEADY,   /* Reads `input`. */
    RIG_PORT_UNSTEADY, /* The same, but the board does not call it steady. */
    RIG_PORT_CLOCK,    /* Reads the time in units of 64K T-states, and is steady within each. */
    RIG_PORT_BANK,     /* A latch: bit 0 puts the second bank at RIG_BANK_ADDRESS. */
    RIG_PORT_RESET,    /* A write resets the CPU. */
    RIG_PORT_YIELD,
    RIG_PORT_WAIT,  /* A write takes as many wait states as its value squared. */
    RIG_PORT_TIMER, /* A write makes the timer's next tick come as many T-states later as its value. */
    RIG_PORT_NMI,   /* A write pulses NMI or RST 7.5. */
};

enum { RIG_STACK = 0xF000, RIG_BANK_ADDRESS = 0x8000, RIG_BANK_SIZE = 0x800, RIG_CLOCK_BITS = 16 };
enum { RIG_BEAM_T_STATES = 400 };

struct cpu_rig {
    union {
        struct cpu cpu;
        struct z80 z80;
        struct i8085 i8085;
    };
    enum rig_kind kind;
    uint8_t memory[0x10000], second_bank[RIG_BANK_SIZE];
    uint8_t input, bank;
    bool sid;
    bool lends; /* Handler pages wait for the second half of every RIG_BEAM_T_STATES, and are lent for it. */
    struct bytes vector; /* What is left of the bytes for interrupt acknowledges. */
    unsigned long inputs, loans, retis, sod_changes;
    uint64_t last_access; /* Its time. */
    uint64_t history;     /* A hash of the accesses that may not be skipped, with their times. */
    struct event timer;   /* It counts `input` up and pulses NMI or RST 7.5, each `timer_period`. */
    uint64_t timer_period;
};

/* The program starts at address 0, with SP at RIG_STACK. Free the rig with free(). */
struct cpu_rig *cpu_rig_new(enum rig_kind kind, struct bytes program);
void cpu_rig_place(struct cpu_rig *rig, uint16_t address, struct bytes bytes);
void cpu_rig_start_timer(struct cpu_rig *rig, uint64_t period);
/* One instruction or interrupt. Returns its T-states. */
unsigned cpu_rig_step(struct cpu_rig *rig);
uint16_t cpu_rig_get(const struct cpu_rig *rig, const char *register_name);
void cpu_rig_set(struct cpu_rig *rig, const char *register_name, uint16_t value);
uint16_t cpu_rig_stack_top(const struct cpu_rig *rig);
void cpu_rig_transfer(struct cpu_rig *rig, struct state *state);
/* Time, every register, memory and history. */
void cpu_rig_assert_same(const struct cpu_rig *rig, const struct cpu_rig *other);

/* The next of a seeded sequence. */
uint32_t cpu_rig_random(uint64_t *seed);
