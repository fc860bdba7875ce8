#include "core/debug/io_log.h"

void io_log_add(struct io_log *log, struct io_access access) {
    uint8_t port = access.port;
    if (port < log->first_port || port > log->last_port) {
        return;
    }
    uint64_t after_last = log->after_last[access.cpu];
    struct io_access *last = &log->entries[(after_last - 1) % IO_LOG_SIZE];
    if (after_last > log->first && after_last <= log->next && last->cpu == access.cpu &&
        last->pc == access.pc && (uint8_t)last->port == port && last->value == access.value &&
        last->is_out == access.is_out) {
        last->count += last->count < UINT32_MAX;
        return;
    }
    access.count = 1;
    log->entries[log->next++ % IO_LOG_SIZE] = access;
    log->after_last[access.cpu] = log->next;
    log->first += log->next - log->first > IO_LOG_SIZE;
}

const struct io_access *io_log_entry(const struct io_log *log, uint64_t number) {
    return &log->entries[number % IO_LOG_SIZE];
}

uint64_t io_log_end_at(const struct io_log *log, struct moment moment) {
    uint64_t end = log->next;
    for (; end > log->first; end--) {
        const struct io_access *access = io_log_entry(log, end - 1);
        if (access->cycles < moment.cycles[access->cpu]) {
            break;
        }
    }
    return end;
}
