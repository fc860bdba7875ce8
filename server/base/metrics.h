/* Figures for Prometheus. Each part of the server adds its own at start. */
#pragma once
#include <cjson/cJSON.h>

#include "core/base/buffer.h"

enum metric_kind { METRIC_COUNTER, METRIC_GAUGE };

struct metric {
    const char *name; /* Without "lab80_". */
    enum metric_kind kind;
    const char *help;
    double (*read)(const void *context); /* Called on the loop. */
    const void *context;
};

struct metrics {
    struct buffer entries; /* struct metric */
};

void metrics_add(struct metrics *metrics, struct metric metric);
/* Numbers that the loop keeps: a gauge, and a counter, which only grows. */
void metrics_add_count(struct metrics *metrics, const char *name, const size_t *count, const char *help);
void metrics_add_total(struct metrics *metrics, const char *name, const uint64_t *total, const char *help);
cJSON *metrics_describe(const struct metrics *metrics); /* An object with each one's value. */
void metrics_format(const struct metrics *metrics, struct buffer *text);
void metrics_free(struct metrics *metrics);
