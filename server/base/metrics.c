#include "server/base/metrics.h"

void metrics_add(struct metrics *metrics, struct metric metric) {
    buffer_append(&metrics->entries, &metric, sizeof metric);
}

void metrics_add_count(struct metrics *metrics, const char *name, enum metric_kind kind, const size_t *count,
                       const char *help) {
    metrics_add(metrics, (struct metric){.name = name, .kind = kind, .help = help, .count = count});
}

static double value_of(const struct metric *metric) {
    return metric->count ? (double)*metric->count : metric->read(metric->context);
}

cJSON *metrics_describe(const struct metrics *metrics) {
    cJSON *json = cJSON_CreateObject();
    const struct metric *entries = (const void *)metrics->entries.data;
    for (size_t i = 0; i < metrics->entries.size / sizeof *entries; i++) {
        cJSON_AddNumberToObject(json, entries[i].name, value_of(&entries[i]));
    }
    return json;
}

void metrics_format(const struct metrics *metrics, struct buffer *text) {
    const struct metric *entries = (const void *)metrics->entries.data;
    for (size_t i = 0; i < metrics->entries.size / sizeof *entries; i++) {
        const struct metric *metric = &entries[i];
        buffer_printf(text, "# HELP lab80_%s %s\n", metric->name, metric->help);
        buffer_printf(text, "# TYPE lab80_%s %s\n", metric->name,
                      metric->kind == METRIC_COUNTER ? "counter" : "gauge");
        buffer_printf(text, "lab80_%s %.15g\n", metric->name, value_of(metric));
    }
}

void metrics_free(struct metrics *metrics) {
    buffer_free(&metrics->entries);
}
