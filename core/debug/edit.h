/* The changes that a debugger makes to a machine, and the banks that it can name. */
#pragma once
#include "core/machines/machine.h"

enum { EDIT_NAME_SIZE = 32 };

enum edit_kind {
    EDIT_REGISTER, /* cpu, name, value. */
    EDIT_MEMORY,   /* cpu, value as the address, data. */
    EDIT_BANK,     /* name, value as the offset, data. */
};

struct edit {
    enum edit_kind kind;
    uint8_t cpu;
    char name[EDIT_NAME_SIZE];
    uint64_t value;
    struct bytes data;
};

bool edit_check(const struct edit *edit, const struct machine *machine, struct failure *failure);
void edit_apply(const struct edit *edit, struct machine *machine); /* Only if it has passed the check. */

size_t machine_banks(const struct machine *machine, struct memory_bank banks[MACHINE_MAX_BANKS]);
bool machine_find_bank(const struct machine *machine, const char *name, struct memory_bank *bank,
                       struct failure *failure);
/* Fails unless so many bytes from `address` on lie within `size`. */
bool range_check(uint64_t address, uint64_t length, uint64_t size, struct failure *failure);
