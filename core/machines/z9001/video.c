/* The Z 9001's display: wait states, the picture, and the screen as text. */
#include <string.h>
#include <uchar.h>

#include "core/machines/z9001/board.h"

enum { COLUMNS = 40, GLYPH_SIZE = 8, WIDTH = COLUMNS * GLYPH_SIZE };
enum {
    DOTS_PER_CYCLE = 3,
    LINE_DOTS = 472,
    FRAME_LINES = 312,
    FRAME_CYCLES = LINE_DOTS * FRAME_LINES / DOTS_PER_CYCLE
};
enum { LINES_OF_24_ROWS = 192, LINES_OF_20_ROWS = 200 };
enum { COLOURS = 8, BLACK = 0, WHITE = 7, INK_SHIFT = 4, BLINKS = 0x80, BLINK_MS = 320 };

struct geometry {
    unsigned rows, row_lines;
};

static bool has_20_rows(const struct z9001 *kc) {
    return z9001_system_bits(kc) & SYSTEM_20_ROWS;
}

static struct geometry geometry_of(const struct z9001 *kc) {
    return has_20_rows(kc) ? (struct geometry){20, 10} : (struct geometry){24, 8};
}

static unsigned cycles_to_dot(unsigned x, unsigned dot) {
    return x < dot ? (dot - x + DOTS_PER_CYCLE - 1) / DOTS_PER_CYCLE : 0;
}

/* The CPU is held while the beam is in the picture. It is lent the video RAM for the rest of the line, or
 * below both heights of the picture for the rest of the frame. */
void z9001_wait_for_beam(struct z9001 *kc) {
    struct cpu *cpu = &kc->z80.cpu;
    uint64_t now = cpu->now;
    unsigned cycle = now % FRAME_CYCLES;
    unsigned line = cycle * DOTS_PER_CYCLE / LINE_DOTS, x = cycle * DOTS_PER_CYCLE % LINE_DOTS;
    bool is_below = line >= LINES_OF_20_ROWS;
    unsigned absent = kc->modules.has_colour ? 0 : VIDEO_RAM_SIZE;
    struct cpu_loan loan = {
        .memory = kc->video_ram + absent,
        .address = VIDEO_ADDRESS + absent,
        .size = sizeof kc->video_ram - absent,
        .from = now + (is_below ? 0 : cycles_to_dot(x, WIDTH)),
        .until = now + (is_below ? FRAME_CYCLES - cycle : cycles_to_dot(x, LINE_DOTS)),
    };
    cpu_lend_memory(cpu, loan);
    if (line < LINES_OF_24_ROWS || has_20_rows(kc)) {
        cpu->now = loan.from;
    }
}

static uint32_t rgb_of(unsigned colour) {
    return (colour & 1 ? 0xff0000 : 0) | (colour & 2 ? 0x00ff00 : 0) | (colour & 4 ? 0x0000ff : 0);
}

/* The palette has the eight colours, then every pair of them taking turns. */
static uint8_t blinking(unsigned first, unsigned second) {
    return COLOURS + first * COLOURS + second;
}

static void set_palette(struct palette *palette) {
    palette->size = COLOURS + COLOURS * COLOURS;
    palette->phase_ms = BLINK_MS;
    for (unsigned index = 0; index < palette->size; index++) {
        for (unsigned phase = 0; phase < BLINK_PHASES; phase++) {
            bool shows_second = index < COLOURS || phase % 2;
            palette->rgb[index][phase] = rgb_of(shows_second ? index % COLOURS : index / COLOURS - 1);
        }
    }
}

static bool is_erased(const uint8_t *font) {
    return font[0] == UINT8_MAX && memcmp(font, font + 1, FONT_SIZE - 1) == 0;
}

/* The setting is the EPROM's A11. An image of 2 KB leaves the second half erased, and is shown either way. */
const uint8_t *z9001_choose_font(const struct machine *machine) {
    const uint8_t *first = machine_rom(machine, SOCKET_CHARGEN), *second = first + FONT_SIZE;
    bool wants_second = machine_config_is(&machine->config, "font", "second") || is_erased(first);
    return wants_second && !is_erased(second) ? second : first;
}

static void draw_cell(const struct z9001 *kc, struct picture *picture, unsigned cell,
                      struct geometry geometry) {
    static const uint8_t gap[GLYPH_SIZE];
    uint8_t attribute = kc->modules.has_colour ? kc->video_ram[cell] : WHITE << INK_SHIFT;
    unsigned ink = (attribute >> INK_SHIFT) % COLOURS, paper = attribute % COLOURS;
    unsigned x = cell % COLUMNS * GLYPH_SIZE, y = cell / COLUMNS * geometry.row_lines;
    picture_draw_glyph(picture, x, y, kc->font + (size_t)kc->video_ram[VIDEO_RAM_SIZE + cell] * GLYPH_SIZE,
                       GLYPH_SIZE, attribute & BLINKS ? blinking(ink, paper) : ink,
                       attribute & BLINKS ? blinking(paper, ink) : paper);
    picture_draw_glyph(picture, x, y + GLYPH_SIZE, gap, geometry.row_lines - GLYPH_SIZE, 0, picture->border);
}

void z9001_draw(const void *board, struct picture *picture) {
    const struct z9001 *kc = board;
    struct geometry geometry = geometry_of(kc);
    bool is_new = picture_prepare(picture, WIDTH, geometry.rows * geometry.row_lines, sizeof kc->video_ram);
    if (is_new) {
        set_palette(&picture->palette);
        picture->grid = (struct cell_grid){GLYPH_SIZE, geometry.row_lines, 0, 0};
    }
    uint8_t border =
        kc->modules.has_colour ? (z9001_system_bits(kc) >> SYSTEM_BORDER_SHIFT) % COLOURS : BLACK;
    bool draws_all = is_new || (border != picture->border && geometry.row_lines > GLYPH_SIZE);
    picture->border = border;
    uint8_t *shown = picture->shadow;
    for (unsigned cell = 0; cell < geometry.rows * COLUMNS; cell++) {
        unsigned code = VIDEO_RAM_SIZE + cell;
        if (draws_all || shown[cell] != kc->video_ram[cell] || shown[code] != kc->video_ram[code]) {
            shown[cell] = kc->video_ram[cell];
            shown[code] = kc->video_ram[code];
            draw_cell(kc, picture, cell, geometry);
        }
    }
}

/* The nearest that Unicode has. */
static uint32_t unicode_of(uint8_t code) {
    enum { FIRST_SYMBOL = 0x80 };
    static const char32_t symbols[] = U")(◡◠╯╰╭╮⌞⌝◇◘○◙◤◣"
                                      U"╱╲⟋⟋‹⟍⟍›//∨\\\\∧▔▏"
                                      U"─│┴├┬┤┼└┌┐┘◟◞◝◜╳"
                                      U"▘▝▗▖▌▐▀▄▚▞▟▙▛▜◢◥"
                                      U"▕⌜▣◘♟▤▥▒⌟♦♣♥♠⊞⊟●"
                                      U"⠁⠁⠈⠈⠂⠂⠐⠐⠄⠄⠠⠠⡀⡀⢀⢀"
                                      U"▂▂▂▂▂▎▎▎▎▎▎▎▔▔▔▔"
                                      U"▔▕▕▕▕▕▕▕▁▂▃▄▅▆▇█";
    _Static_assert(sizeof symbols / sizeof symbols[0] == FIRST_SYMBOL + 1, "one for each code");
    if (code >= FIRST_SYMBOL) {
        return symbols[code - FIRST_SYMBOL];
    }
    return code >= ' ' && code <= '~' ? code : U'█';
}

/* Blinking exchanges ink and paper, so it shows on a blank too. The cursor is such a blank. */
static struct cell_style style_of(uint8_t attribute) {
    return (struct cell_style){
        .ink = cell_colour_of_rgb(rgb_of((attribute >> INK_SHIFT) % COLOURS)),
        .paper = cell_colour_of_rgb(rgb_of(attribute % COLOURS)),
        .attributes = attribute & BLINKS ? CELL_BLINK | CELL_INVERSE : 0,
    };
}

void z9001_read_text(const void *board, struct screen_text *text) {
    const struct z9001 *kc = board;
    screen_text_prepare(text, COLUMNS, geometry_of(kc).rows);
    for (unsigned cell = 0; cell < text->rows * COLUMNS; cell++) {
        text->cells[cell / COLUMNS][cell % COLUMNS] = unicode_of(kc->video_ram[VIDEO_RAM_SIZE + cell]);
        if (kc->modules.has_colour) {
            text->styles[cell / COLUMNS][cell % COLUMNS] = style_of(kc->video_ram[cell]);
        }
    }
}
