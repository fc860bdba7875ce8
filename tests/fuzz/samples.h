/* Small, valid things that several targets start from. */
#pragma once
#include "core/machines/machine.h"
#include "tests/fuzz/target.h"

const struct machine_type *sample_machine_type(unsigned number); /* Any number gives one. */
struct blob *sample_tape(const struct tape_family *family);
void sample_tape_file(const struct tape_family *family, struct buffer *file);
