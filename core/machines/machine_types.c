#include "core/machines/machine_type.h"

const struct machine_type *const machine_types[] = {
    NULL,
};
