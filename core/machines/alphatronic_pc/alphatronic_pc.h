/* Triumph-Adler alphatronic PC (1983). */
#pragma once
#include "core/machines/machine_type.h"

extern const struct machine_type alphatronic_pc_type;
