/* What the parts of the Z 9001's board share. */
#pragma once
#include "core/chips/key_matrix.h"
#include "core/chips/z80ctc.h"
#include "core/chips/z80pio.h"
#include "core/chips/z80sio.h"
#include "core/cpu/z80.h"
#include "core/machines/machine.h"

enum { Z9001_HZ = 2457600 };
#define Z9001_MS(milliseconds) ((uint64_t)(milliseconds)*Z9001_HZ / 1000)

enum z9001_socket {
    SOCKET_OS,
    SOCKET_BASIC,
    SOCKET_CHARGEN,
    SOCKET_MODULE,
    SOCKET_DRIVER,
    SOCKET_AT_4000,
    SOCKET_AT_8000
};
enum { OS_SIZE = 0x1000, MODULE_SIZE = 0x2800, FONT_SIZE = 0x800, DRIVER_SIZE = 0x800 };
enum { MAIN_RAM_SIZE = 0x4000, UPPER_HALF = 0x8000, DRIVER_ADDRESS = 0xb800, BASIC_ADDRESS = 0xc000 };
enum { VIDEO_ADDRESS = 0xe800, OS_ADDRESS = 0xf000 };
enum { VIDEO_RAM_SIZE = 0x400, LARGEST_RAM = 0xc000 };

/* Port A of the first PIO. */
enum { SYSTEM_20_ROWS = 0x04, SYSTEM_BORDER_SHIFT = 3, SYSTEM_GRAPHIC_LED = 0x40, SYSTEM_BEEPER = 0x80 };

enum { CTC_SOUND, CTC_USER, CTC_TICK };

struct z9001_modules {
    uint32_t ram_size;
    bool has_colour, has_basic;
};

struct z9001 {
    struct z80 z80;
    struct machine *machine;

    struct z9001_modules modules;
    uint16_t module_address;
    const uint8_t *font;
    bool has_v24, has_printer;

    bool is_starting; /* The reset overlay. */
    struct daisy_chain chain;
    struct z80pio_port system, user, columns, rows; /* PIO 1 A and B, PIO 2 A and B. */
    struct z80ctc ctc;

    struct z80ctc v24_ctc;
    struct z80sio sio;
    struct event printer_ready;
    bool owes_acknowledge;

    /* cassette.c */
    bool flip_flop, is_listening;
    uint64_t toggled_at, listened_at;
    struct event tape_edge;

    /* keyboard.c */
    struct key_matrix keys;
    struct event look;
    uint64_t scanned_at;             /* The first scan since the keys changed, or NEVER. */
    uint64_t typed_at;               /* When the last character was let go. */
    uint64_t strokes_seen, text_end; /* Counted like strokes_taken. */
    uint64_t deaf_cycles;            /* After a reset, no character is typed for so long. */
    uint8_t typed_code;

    uint8_t video_ram[2 * VIDEO_RAM_SIZE]; /* Colours, then characters. */
    uint8_t ram[LARGEST_RAM];
};

/* board.c */
extern const struct board_operations z9001_board;
uint8_t z9001_system_bits(const struct z9001 *kc);

/* description.c */
struct z9001_modules z9001_modules_of(const struct machine_config *config);
uint16_t z9001_module_address(const struct machine_config *config);

/* cassette.c */
void z9001_cassette_init(struct z9001 *kc);
void z9001_cassette_changed(struct z9001 *kc); /* The recorder, or whether the PIO listens. */
bool z9001_cassette_is_in_use(const struct z9001 *kc, uint64_t now);
void z9001_toggle_flip_flop(struct z9001 *kc, uint64_t count, uint64_t at);
void z9001_update_beeper(struct z9001 *kc, uint64_t now);
void z9001_cassette_transfer(struct z9001 *kc, struct state *state);

/* keys.c */
extern const struct key_matrix_wiring z9001_key_wiring;
size_t z9001_keys(const struct machine_config *config, struct key_spec specs[MACHINE_MAX_KEYS]);
bool z9001_can_type(uint8_t code);
bool z9001_key_is_joystick(uint8_t index);
enum { Z9001_STOP_CODE = 0x03, Z9001_STOP_KEY = 6 * 8 + 6 };

/* keyboard.c */
void z9001_keyboard_init(struct z9001 *kc);
void z9001_keyboard_reset(struct z9001 *kc);
void z9001_keyboard_drive(struct z9001 *kc); /* After a write to the second PIO. */
uint8_t z9001_keyboard_read(struct z9001 *kc, struct z80pio_port *port);
void z9001_strokes_changed(struct z9001 *kc);
bool z9001_is_typing(const void *board);
void z9001_keyboard_transfer(struct z9001 *kc, struct state *state);

/* video.c */
const uint8_t *z9001_choose_font(const struct machine *machine);
void z9001_wait_for_beam(struct z9001 *kc); /* Before an access to video RAM. */
void z9001_draw(const void *board, struct picture *picture);
void z9001_read_text(const void *board, struct screen_text *text);
