/* SMC CRT 5027 (TMS9927) video timer and controller. Times are CPU cycles.
 * Not modelled: skew, and loading the registers from a PROM. Both fields of an interlaced frame are alike. */
#pragma once
#include "core/base/events.h"
#include "core/base/inspector.h"

enum crt5027_register {
    CRT5027_LINE_LENGTH,
    CRT5027_LINE_SYNC,
    CRT5027_ROW_SHAPE,
    CRT5027_ROWS,
    CRT5027_FRAME_LINES,
    CRT5027_FIRST_LINE,
    CRT5027_LAST_ROW,
    CRT5027_READ_CURSOR_ROW = 8,
    CRT5027_READ_CURSOR_COLUMN,
    CRT5027_RESET,
    CRT5027_SCROLL,
    CRT5027_CURSOR_COLUMN,
    CRT5027_CURSOR_ROW,
    CRT5027_START,
    CRT5027_ADDRESSES = 16,
};

struct crt5027 {
    uint32_t cpu_hz, character_hz;

    uint8_t registers[CRT5027_LAST_ROW + 1];
    uint8_t cursor_column, cursor_row; /* The row is one of memory, so the cursor scrolls with its cell. */
    bool is_running;
    uint64_t started_at; /* A frame sync began then. */
};

struct crt5027_geometry {
    unsigned columns, rows, row_lines; /* None is 0. */
};

struct crt5027_pulse {
    bool is_on;
    uint64_t changes_at; /* Or NEVER. */
};

void crt5027_init(struct crt5027 *crt, uint32_t cpu_hz, uint32_t character_hz);
uint8_t crt5027_read(const struct crt5027 *crt, enum crt5027_register address);
void crt5027_write(struct crt5027 *crt, enum crt5027_register address, uint8_t value, uint64_t now);

struct crt5027_geometry crt5027_geometry(const struct crt5027 *crt);
unsigned crt5027_memory_row(const struct crt5027 *crt, unsigned screen_row);
struct crt5027_pulse crt5027_line_sync(const struct crt5027 *crt, uint64_t now);
struct crt5027_pulse crt5027_frame_sync(const struct crt5027 *crt, uint64_t now);

void crt5027_transfer(struct crt5027 *crt, struct state *state);
void crt5027_inspect(const struct crt5027 *crt, struct inspector *inspector);
