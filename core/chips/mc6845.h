/* Motorola MC6845 and Hitachi HD46505S CRT controllers.
 *
 * Nothing is ticked: the beam and the output pins are computed from the time, which is in CPU cycles and
 * never goes back. The board draws the picture from the registers. Not modelled: the extra half line of
 * interlace, skew, and counters that run past a limit which was lowered in the middle of a frame. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

struct inspector;
struct state;

enum mc6845_variant {
    MC6845_MOTOROLA, /* VSYNC lasts 16 lines; the start address cannot be read. */
    MC6845_HD46505S, /* R3 also sets the VSYNC width; the start address can be read. */
};

enum mc6845_port { MC6845_ADDRESS, MC6845_DATA };

enum mc6845_register {
    MC6845_HORIZONTAL_TOTAL,
    MC6845_HORIZONTAL_DISPLAYED,
    MC6845_HSYNC_POSITION,
    MC6845_SYNC_WIDTH,
    MC6845_VERTICAL_TOTAL,
    MC6845_VERTICAL_ADJUST,
    MC6845_VERTICAL_DISPLAYED,
    MC6845_VSYNC_POSITION,
    MC6845_INTERLACE,
    MC6845_MAX_SCAN_LINE,
    MC6845_CURSOR_START,
    MC6845_CURSOR_END,
    MC6845_START_HIGH,
    MC6845_START_LOW,
    MC6845_CURSOR_HIGH,
    MC6845_CURSOR_LOW,
    MC6845_LIGHT_PEN_HIGH,
    MC6845_LIGHT_PEN_LOW,
    MC6845_REGISTERS,
};

enum { MC6845_ADDRESS_MASK = 0x3fff };

enum mc6845_cursor_mode {
    MC6845_CURSOR_STEADY,
    MC6845_CURSOR_HIDDEN,
    MC6845_CURSOR_FAST, /* 8 frames on, 8 off. */
    MC6845_CURSOR_SLOW, /* 16 frames on, 16 off. */
};

struct mc6845 {
    enum mc6845_variant variant;
    uint32_t cpu_hz, character_hz;
    uint8_t index, registers[MC6845_REGISTERS];

    /* Where the beam was when the timing last changed. */
    uint64_t origin_at, origin_frame;
    uint32_t origin_character; /* Counted from the start of that frame. */
};

/* The raster that the registers describe. What is shown never exceeds the totals. */
struct mc6845_geometry {
    unsigned columns, rows, row_lines; /* Shown, and scan lines in a row. */
    unsigned line_characters, frame_lines;
};

struct mc6845_beam {
    uint64_t frame;
    unsigned line, column; /* From the top left of what is shown. */
};

/* An output, and when it next changes if no register is written: NEVER if it does not. */
struct mc6845_pin {
    bool level;
    uint64_t changes_at;
};

/* The character clock is at most as fast as the CPU's. */
void mc6845_init(struct mc6845 *crtc, enum mc6845_variant variant, uint32_t cpu_hz, uint32_t character_hz);
void mc6845_reset(struct mc6845 *crtc, uint64_t now); /* Starts a frame. The registers stay. */
void mc6845_set_clock(struct mc6845 *crtc, uint32_t character_hz, uint64_t now);
uint8_t mc6845_read(const struct mc6845 *crtc, enum mc6845_port port); /* No effects, and no time in it. */
void mc6845_write(struct mc6845 *crtc, enum mc6845_port port, uint8_t value, uint64_t now);
void mc6845_strobe_light_pen(struct mc6845 *crtc, uint16_t address); /* The address under the pen. */

struct mc6845_geometry mc6845_geometry(const struct mc6845 *crtc);
uint16_t mc6845_start_address(const struct mc6845 *crtc);
uint16_t mc6845_cursor_address(const struct mc6845 *crtc);
enum mc6845_cursor_mode mc6845_cursor_mode(const struct mc6845 *crtc);
uint32_t mc6845_cursor_lines(const struct mc6845 *crtc); /* Bit n: the cursor covers line n of its row. */

struct mc6845_beam mc6845_beam(const struct mc6845 *crtc, uint64_t now);
/* The first time after `now` at which the beam reaches a place inside the totals. */
uint64_t mc6845_beam_reaches(const struct mc6845 *crtc, unsigned line, unsigned column, uint64_t now);
struct mc6845_pin mc6845_display_enable(const struct mc6845 *crtc, uint64_t now);
struct mc6845_pin mc6845_vsync(const struct mc6845 *crtc, uint64_t now);
struct mc6845_pin mc6845_cursor(const struct mc6845 *crtc, uint64_t now); /* One character wide. */

void mc6845_transfer(struct mc6845 *crtc, struct state *state);
void mc6845_inspect(const struct mc6845 *crtc, struct inspector *inspector, uint64_t now);
