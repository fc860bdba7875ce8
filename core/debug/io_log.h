/* The last accesses to ports. */
#pragma once
#include "core/debug/moment.h"

enum { IO_LOG_SIZE = 1024 };

struct io_access {
    uint64_t cycles; /* Of the first, by that CPU's clock. */
    uint32_t count;
    uint16_t pc, port;
    uint8_t cpu, value;
    bool is_out;
};

struct io_log {
    uint8_t first_port, last_port;
    uint64_t first, next; /* The numbers of the entries that it holds. */
    uint64_t after_last[MACHINE_MAX_CPUS];
    struct io_access entries[IO_LOG_SIZE];
};

void io_log_add(struct io_log *log, struct io_access access);
const struct io_access *io_log_entry(const struct io_log *log, uint64_t number);
uint64_t io_log_end_at(const struct io_log *log, struct moment moment); /* What `next` was then. */
