#pragma once
#include "core/machines/machine_type.h"

extern const struct machine_type ct80_type;
