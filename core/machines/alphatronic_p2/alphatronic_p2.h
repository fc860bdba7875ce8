/* Triumph-Adler alphatronic P2: see docs/machines/alphatronic-p2.md. */
#pragma once
#include "core/machines/machine_type.h"

extern const struct machine_type alphatronic_p2_type;
