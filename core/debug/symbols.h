/* The names in our firmware, as far as a CPU sees that firmware now, in a ROM or as a copy in RAM. */
#pragma once
#include "core/base/buffer.h"
#include "core/cpu/cpu.h"

struct symbol {
    struct bytes name; /* In the executable. */
    uint16_t address;
    uint16_t size; /* Up to the next one, for code and constants; 0 for a variable. */
};

struct symbols {
    struct symbol *all; /* By address. */
    size_t count;
};

struct symbols symbols_seen_by(const struct cpu *cpu);
void symbols_free(struct symbols *symbols);

/* These give NULL if there is none. */
const struct symbol *symbols_at(const struct symbols *symbols, uint16_t address);
const struct symbol *symbols_around(const struct symbols *symbols, uint16_t address);
const struct symbol *symbols_find(const struct symbols *symbols, struct bytes name); /* In either case. */
