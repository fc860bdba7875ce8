#include "server/base/process_metrics.h"

#include <malloc.h>
#include <time.h>
#include <uv.h>

static double read_allocated_bytes(const void *unused) {
    (void)unused;
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

static double read_resident_bytes(const void *unused) {
    (void)unused;
    size_t bytes = 0;
    uv_resident_set_memory(&bytes);
    return (double)bytes;
}

static double read_cpu_seconds(const void *unused) {
    (void)unused;
    struct timespec used = {0};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

void process_add_metrics(struct metrics *metrics) {
    static size_t started_at;
    started_at = time(NULL);
    metrics_add_count(metrics, "start_time_seconds", &started_at, "When the server started, since 1970.");
    metrics_add(metrics, (struct metric){.name = "allocated_memory_bytes",
                                         .kind = METRIC_GAUGE,
                                         .help = "Memory that the server has allocated and not freed.",
                                         .read = read_allocated_bytes});
    metrics_add(metrics, (struct metric){.name = "resident_memory_bytes",
                                         .kind = METRIC_GAUGE,
                                         .help = "Memory in use.",
                                         .read = read_resident_bytes});
    metrics_add(metrics, (struct metric){.name = "cpu_seconds_total",
                                         .kind = METRIC_COUNTER,
                                         .help = "Processor time of all threads.",
                                         .read = read_cpu_seconds});
}
