#pragma once
#include "core/machines/machine_type.h"

extern const struct machine_type prof80_type;
