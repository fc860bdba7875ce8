#include "core/chips/mc6845.h"

#include "core/base/events.h"
#include "core/base/inspector.h"
#include "core/base/memory.h"
#include "core/base/state.h"

enum { INDEX_MASK = 0x1f, LINE_MASK = 0x1f, LONGEST_VSYNC = 16, LONGEST_FRAME = 256 * (128 * 32 + 31) };

static const uint8_t register_masks[MC6845_REGISTERS] = {
    0xff, 0xff, 0xff, 0xff, 0x7f, 0x1f, 0x7f, 0x7f, 0xf3,
    0x1f, 0x7f, 0x1f, 0x3f, 0xff, 0x3f, 0xff, 0x3f, 0xff,
};

void mc6845_init(struct mc6845 *crtc, enum mc6845_variant variant, uint32_t cpu_hz, uint32_t character_hz) {
    *crtc = (struct mc6845){.variant = variant, .cpu_hz = cpu_hz, .character_hz = character_hz};
}

void mc6845_reset(struct mc6845 *crtc, uint64_t now) {
    crtc->origin_at = now;
    crtc->origin_character = 0;
}

struct mc6845_geometry mc6845_geometry(const struct mc6845 *crtc) {
    const uint8_t *registers = crtc->registers;
    unsigned line_characters = registers[MC6845_HORIZONTAL_TOTAL] + 1U;
    unsigned total_rows = registers[MC6845_VERTICAL_TOTAL] + 1U;
    unsigned row_lines = registers[MC6845_MAX_SCAN_LINE] + 1U;
    return (struct mc6845_geometry){
        .columns = MIN(registers[MC6845_HORIZONTAL_DISPLAYED], line_characters),
        .rows = MIN(registers[MC6845_VERTICAL_DISPLAYED], total_rows),
        .row_lines = row_lines,
        .line_characters = line_characters,
        .frame_lines = total_rows * row_lines + registers[MC6845_VERTICAL_ADJUST],
    };
}

static uint16_t register_pair(const struct mc6845 *crtc, enum mc6845_register high) {
    return crtc->registers[high] << 8 | crtc->registers[high + 1];
}

uint16_t mc6845_start_address(const struct mc6845 *crtc) {
    return register_pair(crtc, MC6845_START_HIGH);
}

uint16_t mc6845_cursor_address(const struct mc6845 *crtc) {
    return register_pair(crtc, MC6845_CURSOR_HIGH);
}

enum mc6845_cursor_mode mc6845_cursor_mode(const struct mc6845 *crtc) {
    return crtc->registers[MC6845_CURSOR_START] >> 5;
}

uint32_t mc6845_cursor_lines(const struct mc6845 *crtc) {
    unsigned first = crtc->registers[MC6845_CURSOR_START] & LINE_MASK;
    unsigned last = crtc->registers[MC6845_CURSOR_END];
    unsigned row_last = crtc->registers[MC6845_MAX_SCAN_LINE];
    if (mc6845_cursor_mode(crtc) == MC6845_CURSOR_HIDDEN || first > row_last) {
        return 0;
    }
    uint32_t row = UINT32_MAX >> (LINE_MASK - row_last);
    uint32_t from_first = UINT32_MAX << first;
    uint32_t to_last = UINT32_MAX >> (LINE_MASK - last);
    if (first <= last) {
        return row & from_first & to_last;
    }
    /* Motorola's cursor wraps around into two parts; Hitachi's disappears. */
    return crtc->variant == MC6845_MOTOROLA ? row & (from_first | to_last) : 0;
}

/* Character clocks since the start of the origin's frame. Dividing first keeps it within 64 bits. */
static uint64_t characters_at(const struct mc6845 *crtc, uint64_t now) {
    uint64_t cycles = now > crtc->origin_at ? now - crtc->origin_at : 0;
    return crtc->origin_character + cycles / crtc->cpu_hz * crtc->character_hz +
           cycles % crtc->cpu_hz * crtc->character_hz / crtc->cpu_hz;
}

static uint64_t time_of_character(const struct mc6845 *crtc, uint64_t character) {
    uint64_t count = character - crtc->origin_character;
    uint32_t rate = crtc->character_hz;
    return crtc->origin_at + count / rate * crtc->cpu_hz + (count % rate * crtc->cpu_hz + rate - 1) / rate;
}

struct mc6845_beam mc6845_beam(const struct mc6845 *crtc, uint64_t now) {
    struct mc6845_geometry geometry = mc6845_geometry(crtc);
    uint64_t characters = characters_at(crtc, now);
    uint64_t lines = characters / geometry.line_characters;
    return (struct mc6845_beam){
        .frame = crtc->origin_frame + lines / geometry.frame_lines,
        .line = lines % geometry.frame_lines,
        .column = characters % geometry.line_characters,
    };
}

/* A line or column past the totals counts on into the next frame or line. */
static uint64_t time_of(const struct mc6845 *crtc, uint64_t frame, unsigned line, unsigned column) {
    struct mc6845_geometry geometry = mc6845_geometry(crtc);
    uint64_t lines = (frame - crtc->origin_frame) * geometry.frame_lines + line;
    return time_of_character(crtc, lines * geometry.line_characters + column);
}

uint64_t mc6845_beam_reaches(const struct mc6845 *crtc, unsigned line, unsigned column, uint64_t now) {
    struct mc6845_beam beam = mc6845_beam(crtc, now);
    bool is_ahead = line > beam.line || (line == beam.line && column > beam.column);
    return time_of(crtc, beam.frame + !is_ahead, line, column);
}

/* Lets the beam go on from where it was under the old timing. */
static void resume_from(struct mc6845 *crtc, struct mc6845_beam beam, uint64_t now) {
    struct mc6845_geometry geometry = mc6845_geometry(crtc);
    crtc->origin_at = now;
    crtc->origin_frame = beam.frame;
    crtc->origin_character = MIN(beam.line, geometry.frame_lines - 1) * geometry.line_characters +
                             MIN(beam.column, geometry.line_characters - 1);
}

void mc6845_set_clock(struct mc6845 *crtc, uint32_t character_hz, uint64_t now) {
    if (character_hz != crtc->character_hz) {
        resume_from(crtc, mc6845_beam(crtc, now), now);
        crtc->character_hz = character_hz;
    }
}

uint8_t mc6845_read(const struct mc6845 *crtc, enum mc6845_port port) {
    if (port == MC6845_ADDRESS) {
        return 0xff;
    }
    unsigned first_readable = crtc->variant == MC6845_HD46505S ? MC6845_START_HIGH : MC6845_CURSOR_HIGH;
    return crtc->index >= first_readable && crtc->index < MC6845_REGISTERS ? crtc->registers[crtc->index] : 0;
}

void mc6845_write(struct mc6845 *crtc, enum mc6845_port port, uint8_t value, uint64_t now) {
    if (port == MC6845_ADDRESS) {
        crtc->index = value & INDEX_MASK;
        return;
    }
    if (crtc->index >= MC6845_LIGHT_PEN_HIGH) {
        return;
    }
    value &= register_masks[crtc->index];
    if (crtc->index > MC6845_MAX_SCAN_LINE || value == crtc->registers[crtc->index]) {
        crtc->registers[crtc->index] = value;
        return;
    }
    struct mc6845_beam beam = mc6845_beam(crtc, now);
    crtc->registers[crtc->index] = value;
    resume_from(crtc, beam, now);
}

void mc6845_strobe_light_pen(struct mc6845 *crtc, uint16_t address) {
    crtc->registers[MC6845_LIGHT_PEN_HIGH] = (address & MC6845_ADDRESS_MASK) >> 8;
    crtc->registers[MC6845_LIGHT_PEN_LOW] = address & 0xff;
}

struct mc6845_pin mc6845_display_enable(const struct mc6845 *crtc, uint64_t now) {
    struct mc6845_geometry geometry = mc6845_geometry(crtc);
    unsigned shown_lines = geometry.rows * geometry.row_lines;
    if (geometry.columns == 0 || shown_lines == 0) {
        return (struct mc6845_pin){false, NEVER};
    }
    struct mc6845_beam beam = mc6845_beam(crtc, now);
    if (beam.line >= shown_lines || beam.column >= geometry.columns) {
        unsigned next_line = beam.line + 1 < shown_lines ? beam.line + 1 : geometry.frame_lines;
        return (struct mc6845_pin){false, time_of(crtc, beam.frame, next_line, 0)};
    }
    if (geometry.columns < geometry.line_characters) {
        return (struct mc6845_pin){true, time_of(crtc, beam.frame, beam.line, geometry.columns)};
    }
    return (struct mc6845_pin){
        true, shown_lines < geometry.frame_lines ? time_of(crtc, beam.frame, shown_lines, 0) : NEVER};
}

struct mc6845_pin mc6845_vsync(const struct mc6845 *crtc, uint64_t now) {
    struct mc6845_geometry geometry = mc6845_geometry(crtc);
    unsigned first = crtc->registers[MC6845_VSYNC_POSITION] * geometry.row_lines;
    unsigned width = crtc->variant == MC6845_HD46505S ? crtc->registers[MC6845_SYNC_WIDTH] >> 4 : 0;
    width = width ? width : LONGEST_VSYNC;
    if (first >= geometry.frame_lines || width >= geometry.frame_lines) {
        return (struct mc6845_pin){first < geometry.frame_lines, NEVER};
    }
    struct mc6845_beam beam = mc6845_beam(crtc, now);
    unsigned since_start = (beam.line + geometry.frame_lines - first) % geometry.frame_lines;
    bool level = since_start < width;
    unsigned lines_left = (level ? width : geometry.frame_lines) - since_start;
    return (struct mc6845_pin){level, time_of(crtc, beam.frame, beam.line + lines_left, 0)};
}

/* The first frame from `frame` on in which a blinking cursor is lit. */
static uint64_t next_lit_frame(const struct mc6845 *crtc, uint64_t frame) {
    enum mc6845_cursor_mode mode = mc6845_cursor_mode(crtc);
    uint64_t dark_bit = mode == MC6845_CURSOR_FAST ? 8 : mode == MC6845_CURSOR_SLOW ? 16 : 0;
    return frame & dark_bit ? (frame | (dark_bit - 1)) + 1 : frame;
}

struct mc6845_pin mc6845_cursor(const struct mc6845 *crtc, uint64_t now) {
    struct mc6845_geometry geometry = mc6845_geometry(crtc);
    unsigned cell = (mc6845_cursor_address(crtc) - mc6845_start_address(crtc)) & MC6845_ADDRESS_MASK;
    uint32_t lines = mc6845_cursor_lines(crtc);
    if (lines == 0 || geometry.columns == 0 || cell / geometry.columns >= geometry.rows) {
        return (struct mc6845_pin){false, NEVER};
    }
    unsigned top = cell / geometry.columns * geometry.row_lines;
    unsigned column = cell % geometry.columns;
    struct mc6845_beam beam = mc6845_beam(crtc, now);
    bool is_lit = next_lit_frame(crtc, beam.frame) == beam.frame;
    for (uint32_t rest = is_lit ? lines : 0; rest; rest &= rest - 1) {
        unsigned line = top + __builtin_ctz(rest);
        if (line > beam.line || (line == beam.line && column >= beam.column)) {
            bool level = line == beam.line && column == beam.column;
            return (struct mc6845_pin){level, time_of(crtc, beam.frame, line, column + level)};
        }
    }
    uint64_t frame = next_lit_frame(crtc, beam.frame + 1);
    return (struct mc6845_pin){false, time_of(crtc, frame, top + __builtin_ctz(lines), column)};
}

void mc6845_transfer(struct mc6845 *crtc, struct state *state) {
    STATE_RANGE(state, "index", crtc->index, INDEX_MASK);
    state_array(state, "registers", crtc->registers, sizeof crtc->registers);
    STATE_RANGE(state, "character_hz", crtc->character_hz, crtc->cpu_hz);
    STATE_RANGE(state, "origin_at", crtc->origin_at, LATEST_TIME);
    STATE_RANGE(state, "origin_frame", crtc->origin_frame, LATEST_TIME);
    STATE_RANGE(state, "origin_character", crtc->origin_character, LONGEST_FRAME);
    if (!state_require(state, crtc->character_hz >= crtc->cpu_hz / 64, "character_hz")) {
        crtc->character_hz =
            crtc->cpu_hz; /* The board may still compute with it before the load is given up. */
    }
    for (unsigned i = 0; i < MC6845_REGISTERS && state_is_loading(state); i++) {
        crtc->registers[i] &= register_masks[i];
    }
}

void mc6845_inspect(const struct mc6845 *crtc, struct inspector *inspector, uint64_t now) {
    static const char *const cursor_modes[] = {"steady", "hidden", "blinking fast", "blinking slowly"};
    struct mc6845_geometry geometry = mc6845_geometry(crtc);
    struct mc6845_beam beam = mc6845_beam(crtc, now);
    inspect_field(inspector, "Shown", "%u x %u characters of %u lines", geometry.columns, geometry.rows,
                  geometry.row_lines);
    inspect_field(inspector, "Frame", "%u lines of %u characters, %.2f Hz", geometry.frame_lines,
                  geometry.line_characters,
                  (double)crtc->character_hz / (geometry.frame_lines * geometry.line_characters));
    inspect_field(inspector, "Beam", "line %u, character %u", beam.line, beam.column);
    inspect_field(inspector, "Start address", "%04Xh", mc6845_start_address(crtc));
    inspect_field(inspector, "Cursor", "at %04Xh, lines %u to %u, %s", mc6845_cursor_address(crtc),
                  crtc->registers[MC6845_CURSOR_START] & LINE_MASK, crtc->registers[MC6845_CURSOR_END],
                  cursor_modes[mc6845_cursor_mode(crtc)]);
    inspect_field(inspector, "Selected register", "R%u", crtc->index);
}
