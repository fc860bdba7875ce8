/* A line as a part of its seat's description (docs/serial.md). */
#pragma once
#include "server/base/json.h"
#include "server/serial/line.h"

cJSON *describe_line(const struct line *line);
