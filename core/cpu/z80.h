/* Zilog Z80 (NMOS): every documented and undocumented instruction and flag, exact to the T-state.
 * Map memory and run it through `cpu` (core/cpu/cpu.h). */
#pragma once
#include "core/base/state.h"
#include "core/cpu/cpu.h"

struct z80_registers {
    uint16_t pc, sp, bc, de, hl, ix, iy;
    uint8_t a, f;
    uint16_t af_alternate, bc_alternate, de_alternate, hl_alternate;
    uint16_t wz; /* The internal address latch. */
    uint8_t q;   /* F if the last instruction set the flags, else 0. SCF and CCF show it. */
    uint8_t i, interrupt_mode;
    uint8_t prefix; /* DDh or FDh, fetched after another prefix: a chain of them may never end. Else 0. */
    bool iff1, iff2;
    bool halted;        /* Then pc is past the HALT. */
    bool after_ei;      /* No maskable interrupt is taken before the next instruction. */
    bool after_ld_a_ir; /* An interrupt taken now clears P/V. */
    uint8_t r;          /* Last, since idle skipping compares all that comes before it. */
};

struct z80 {
    struct cpu cpu;
    struct z80_registers registers; /* Current between calls of cpu_run, not inside a bus handler. */
    bool interrupt_requested, nmi_pending;
    bool was_reset; /* Since the present instruction began. */
};

/* Power-on: time 0, no events, all memory unmapped. */
void z80_init(struct z80 *z80, struct cpu_bus bus);
/* The reset pin. Keeps time, events, the memory map and the level of INT. May be called from a handler. */
void z80_reset(struct z80 *z80);
/* The level of INT: true while any device requests. In modes 0 and 2 bus.acknowledge supplies the bytes
 * (FFh without a handler); in mode 1 it is called once and its byte is ignored. */
void z80_set_interrupt(struct z80 *z80, bool level);
/* A falling edge on NMI. */
void z80_nmi(struct z80 *z80);
/* Registers, pins and cpu.now. The board restores the memory map and transfers its own events. */
void z80_transfer(struct z80 *z80, struct state *state);
