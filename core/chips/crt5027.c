#include "core/chips/crt5027.h"

#include "core/base/memory.h"
#include "core/base/state.h"

enum { ROW_BITS = 0x3f, INTERLACED = 0x80, FRAME_SYNC_LINES = 3, UNDRIVEN = 0xff };

void crt5027_init(struct crt5027 *crt, uint32_t cpu_hz, uint32_t character_hz) {
    *crt = (struct crt5027){.cpu_hz = cpu_hz, .character_hz = character_hz};
}

struct crt5027_geometry crt5027_geometry(const struct crt5027 *crt) {
    static const uint8_t columns[] = {20, 32, 40, 64, 72, 80, 96, 132};
    uint8_t shape = crt->registers[CRT5027_ROW_SHAPE];
    return (struct crt5027_geometry){.columns = columns[shape & 7],
                                     .rows = (crt->registers[CRT5027_ROWS] & ROW_BITS) + 1,
                                     .row_lines = (shape >> 3 & 15) + 1};
}

unsigned crt5027_memory_row(const struct crt5027 *crt, unsigned screen_row) {
    return ((crt->registers[CRT5027_LAST_ROW] & ROW_BITS) + 1 + screen_row) % crt5027_geometry(crt).rows;
}

uint8_t crt5027_read(const struct crt5027 *crt, enum crt5027_register address) {
    switch (address) {
    case CRT5027_READ_CURSOR_ROW: return crt->cursor_row;
    case CRT5027_READ_CURSOR_COLUMN: return crt->cursor_column;
    default: return UNDRIVEN;
    }
}

void crt5027_write(struct crt5027 *crt, enum crt5027_register address, uint8_t value, uint64_t now) {
    switch (address) {
    case CRT5027_RESET: crt->is_running = false; break;
    case CRT5027_SCROLL: crt->registers[CRT5027_LAST_ROW] = crt5027_memory_row(crt, 0); break;
    case CRT5027_CURSOR_COLUMN: crt->cursor_column = value; break;
    case CRT5027_CURSOR_ROW: crt->cursor_row = value & ROW_BITS; break;
    case CRT5027_START:
        crt->started_at = crt->is_running ? crt->started_at : now;
        crt->is_running = true;
        break;
    default:
        if (address < COUNT_OF(crt->registers)) {
            crt->registers[address] = value;
        }
    }
}

static unsigned line_length(const struct crt5027 *crt) {
    return crt->registers[CRT5027_LINE_LENGTH] + 1;
}

static unsigned field_lines(const struct crt5027 *crt) {
    unsigned value = crt->registers[CRT5027_FRAME_LINES];
    return 256 + (crt->registers[CRT5027_LINE_SYNC] & INTERLACED ? value : 2 * value);
}

/* `count` x `to_hz` / `from_hz`, which would overflow if it were written so. */
static uint64_t rescale(uint64_t count, uint32_t from_hz, uint32_t to_hz, bool rounds_up) {
    return count / from_hz * to_hz + (count % from_hz * to_hz + (rounds_up ? from_hz - 1 : 0)) / from_hz;
}

/* The last three are in character times. */
static struct crt5027_pulse pulse(const struct crt5027 *crt, uint64_t now, unsigned period, unsigned start,
                                  unsigned width) {
    if (!crt->is_running || width == 0 || width >= period) {
        return (struct crt5027_pulse){crt->is_running && width > 0, NEVER};
    }
    uint64_t characters = rescale(now - MIN(crt->started_at, now), crt->cpu_hz, crt->character_hz, false);
    unsigned phase = (characters + period - start % period) % period;
    uint64_t edge = characters - phase + (phase < width ? width : period);
    return (struct crt5027_pulse){phase < width,
                                  crt->started_at + rescale(edge, crt->character_hz, crt->cpu_hz, true)};
}

struct crt5027_pulse crt5027_line_sync(const struct crt5027 *crt, uint64_t now) {
    uint8_t sync = crt->registers[CRT5027_LINE_SYNC];
    return pulse(crt, now, line_length(crt), crt5027_geometry(crt).columns + (sync & 7), sync >> 3 & 15);
}

struct crt5027_pulse crt5027_frame_sync(const struct crt5027 *crt, uint64_t now) {
    return pulse(crt, now, field_lines(crt) * line_length(crt), 0, FRAME_SYNC_LINES * line_length(crt));
}

void crt5027_transfer(struct crt5027 *crt, struct state *state) {
    state_array(state, "registers", crt->registers, sizeof crt->registers);
    state_u8(state, "cursor_column", &crt->cursor_column);
    STATE_RANGE(state, "cursor_row", crt->cursor_row, ROW_BITS);
    state_bool(state, "running", &crt->is_running);
    STATE_RANGE(state, "started_at", crt->started_at, LATEST_TIME);
}

void crt5027_inspect(const struct crt5027 *crt, struct inspector *inspector) {
    struct crt5027_geometry geometry = crt5027_geometry(crt);
    inspect_field(inspector, "Timing", "%s", crt->is_running ? "running" : "stopped");
    inspect_field(inspector, "Screen", "%u x %u characters of %u lines", geometry.columns, geometry.rows,
                  geometry.row_lines);
    inspect_field(inspector, "Raster", "%u lines of %u characters", field_lines(crt), line_length(crt));
    inspect_field(inspector, "Top of the screen", "memory row %u", crt5027_memory_row(crt, 0));
    inspect_field(inspector, "Cursor", "memory row %u, column %u", crt->cursor_row, crt->cursor_column);
}
