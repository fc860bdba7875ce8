/* Disassembly around an address, with symbols. */
#pragma once
#include "core/cpu/debug.h"
#include "core/debug/symbols.h"

enum { LISTING_MAX_BEFORE = 64 };

/* Where up to `count` instructions begin that end just at `address`. Bytes can be read in several ways. */
uint16_t listing_start(const struct cpu *cpu, const struct symbols *symbols, uint16_t address,
                       unsigned count);
/* Appends the instruction's text, with a name for its address where there is one. */
void listing_spell(const struct disassembly *instruction, const struct symbols *symbols, struct buffer *text);
