/* The two ways in which an 8085 runs. */
#pragma once
#include "core/cpu/i8085.h"

enum { I8085_MASKABLE_PINS = 1 << I8085_RST55 | 1 << I8085_RST65 | 1 << I8085_RST75 };

/* The pins that request an interrupt, whether or not it is masked. */
static inline unsigned i8085_requests(const struct i8085 *i8085) {
    return (i8085->pins & ~(1U << I8085_RST75 | 1U << I8085_TRAP)) | i8085->registers.latched;
}

/* Those of them that would be accepted now. */
static inline unsigned i8085_due_requests(const struct i8085 *i8085) {
    const struct i8085_registers *registers = &i8085->registers;
    bool enabled = registers->interrupts_enabled && !registers->after_ei;
    return i8085_requests(i8085) & (enabled ? ~(unsigned)registers->masks : 1U << I8085_TRAP);
}

/* One instruction of any kind, or the acceptance of an interrupt. */
void i8085_step(struct i8085 *i8085);
/* Runs to `limit` or until the run loop has work, or gives false before an instruction that needs
 * i8085_step. No interrupt may be due. */
bool i8085_sprint(struct i8085 *i8085, uint64_t limit);
