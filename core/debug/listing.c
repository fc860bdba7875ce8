#include "core/debug/listing.h"

#include "core/base/memory.h"

enum {
    /* A wrong reading mostly falls into step within a few instructions. */
    RUN_UP = 16,
    FARTHEST = LISTING_MAX_BEFORE * 4 + RUN_UP,
};

uint16_t listing_start(const struct cpu *cpu, const struct symbols *symbols, uint16_t address,
                       unsigned count) {
    /* By distance from `address`: the reading from there, if it arrives. */
    struct reading {
        unsigned instructions, length, labels;
    } readings[FARTHEST + 1] = {0};
    unsigned best = 0;
    for (unsigned distance = 1; distance <= MIN(count, LISTING_MAX_BEFORE) * 4 + RUN_UP; distance++) {
        uint16_t start = address - distance;
        unsigned length = cpu_disassemble(cpu, start).length;
        if (length == distance || (length < distance && readings[distance - length].instructions > 0)) {
            const struct reading *rest = &readings[distance - length];
            readings[distance] = (struct reading){rest->instructions + 1, length,
                                                  rest->labels + (symbols_at(symbols, start) != NULL)};
            best = readings[distance].labels >= readings[best].labels ? distance : best;
        }
    }
    while (readings[best].instructions > count) {
        best -= readings[best].length;
    }
    return address - best;
}

void listing_spell(const struct disassembly *instruction, const struct symbols *symbols,
                   struct buffer *text) {
    const char *plain = instruction->text;
    const struct symbol *symbol =
        instruction->address_length > 0 ? symbols_at(symbols, instruction->address) : NULL;
    /* A small operand is far more often a count than the address of a restart. */
    bool is_number = instruction->flow == FLOW_ONWARD && instruction->address < 0x100;
    if (symbol && !is_number) {
        buffer_append(text, plain, instruction->address_start);
        buffer_append(text, symbol->name.data, symbol->name.size);
        plain += instruction->address_start + instruction->address_length;
    }
    buffer_append_text(text, plain);
}
