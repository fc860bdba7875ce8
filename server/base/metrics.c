#include "server/base/metrics.h"

void metrics_add(struct metrics *metrics, struct metric metric) {
    buffer_append(&metrics->entries, &metric, sizeof metric);
}

static double read_count(const void *count) {
    return (double)*(const size_t *)count;
}

void metrics_add_count(struct metrics *metrics, const char *name, const size_t *count, const char *help) {
    metrics_add(metrics, (struct metric){name, METRIC_GAUGE, help, read_count, count});
}

static double read_total(const void *total) {
    return (double)*(const uint64_t *)total;
}

void metrics_add_total(struct metrics *metrics, const char *name, const uint64_t *total, const char *help) {
    metrics_add(metrics, (struct metric){name, METRIC_COUNTER, help, read_total, total});
}

cJSON *metrics_describe(const struct metrics *metrics) {
    cJSON *json = cJSON_CreateObject();
    const struct metric *entries = (const void *)metrics->entries.data;
    for (size_t i = 0; i < metrics->entries.size / sizeof *entries; i++) {
        cJSON_AddNumberToObject(json, entries[i].name, entries[i].read(entries[i].context));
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
        buffer_printf(text, "lab80_%s %.15g\n", metric->name, metric->read(metric->context));
    }
}

void metrics_free(struct metrics *metrics) {
    buffer_free(&metrics->entries);
}
