/* What the host says about this process. */
#pragma once
#include "server/base/metrics.h"

void process_add_metrics(struct metrics *metrics);
