/* The two ways in which a Z80 runs. */
#pragma once
#include "core/cpu/z80.h"

/* One instruction of any kind, or the acceptance of an interrupt. */
void z80_step(struct z80 *z80);
/* Runs to `limit` or until the run loop has work, or gives false before an instruction that needs z80_step.
 * No interrupt may be due. */
bool z80_sprint(struct z80 *z80, uint64_t limit);
