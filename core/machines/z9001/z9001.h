/* The Robotron Z 9001, also sold as KC 85/1 and KC 87. */
#pragma once
#include "core/machines/machine_type.h"

extern const struct machine_type z9001_type;
