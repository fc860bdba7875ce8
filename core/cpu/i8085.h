/* Intel 8085, with its undocumented flags (V and K) and opcodes, exact to the T-state.
 * Map memory and run it through `cpu` (core/cpu/cpu.h). A port's number is in both halves of its address. */
#pragma once
#include "core/base/state.h"
#include "core/cpu/cpu.h"

/* The first three are in the order of their bits in RIM and SIM. */
enum i8085_pin { I8085_RST55, I8085_RST65, I8085_RST75, I8085_TRAP, I8085_INTR };

/* These are called like the handlers of the bus, with its context. Each may be NULL. */
struct i8085_serial_pins {
    bool (*read_sid)(void *context);              /* At each RIM. May call cpu_access_is_steady. */
    void (*write_sod)(void *context, bool level); /* When SIM changes the level. */
    void (*masks_changed)(void *context);         /* By SIM: a board need not drive a masked pin until RIM. */
};

struct i8085_registers {
    uint16_t pc, sp, bc, de, hl;
    uint8_t a, f;
    uint8_t masks; /* Bits 0 to 2 block RST 5.5, 6.5 and 7.5. */
    bool interrupts_enabled;
    bool after_ei;                        /* No maskable interrupt is taken before the next instruction. */
    bool halted;                          /* Then pc is past the HLT. */
    bool after_trap, enabled_before_trap; /* For the first RIM after a TRAP. */
    bool sod;
    uint8_t latched; /* Rising edges of RST 7.5 and TRAP, as bits like `pins`. */
};

struct i8085 {
    struct cpu cpu;
    struct i8085_serial_pins serial;
    struct i8085_registers registers; /* Current between calls of cpu_run, not inside a bus handler. */
    uint8_t pins;                     /* The level of each enum i8085_pin, as a bit. */
    bool was_reset;                   /* Since the present instruction began. */
};

/* Power-on: time 0, no events, all memory unmapped. */
void i8085_init(struct i8085 *i8085, struct cpu_bus bus, struct i8085_serial_pins serial);
/* The reset pin. Keeps time, events, the memory map and the pins. It clears SOD without calling write_sod.
 * May be called from a handler. */
void i8085_reset(struct i8085 *i8085);
/* For INTR, bus.acknowledge supplies the bytes of an RST or a CALL. */
void i8085_set_pin(struct i8085 *i8085, enum i8085_pin pin, bool level);
/* Registers, pins and cpu.now. The board restores the memory map and transfers its own events. */
void i8085_transfer(struct i8085 *i8085, struct state *state);
