#include "tests/fuzz/exercise.h"

#include <stdlib.h>
#include <string.h>

#include "core/cpu/debug.h"
#include "core/debug/edit.h"
#include "core/machines/frozen.h"
#include "core/machines/machine_disks.h"
#include "core/machines/machine_tape.h"
#include "core/machines/stock.h"
#include "tests/fuzz/samples.h"
#include "tests/support/disks.h"

/* As the 8085 and the Z80 share them, but for the prefix. */
enum opcode {
    LD_BC = 0x01,
    DEC_C = 0x0d,
    DEC_DE = 0x1b,
    LD_DE = 0x11,
    LD_C = 0x0e,
    STORE_A = 0x32,
    LOAD_A = 0x3a,
    LD_A = 0x3e,
    LD_A_D = 0x7a,
    OR_E = 0xb3,
    JP_NZ = 0xc2,
    JP = 0xc3,
    OUT = 0xd3,
    IN = 0xdb,
    PREFIX_ED = 0xed,
    ED_OUT_C_A = 0x79,
};

enum { PORTS = 256, CODE_ROOM = 0x800 };

struct machine *machine_of_script(struct reader *script) {
    static struct stock *stock;
    stock = stock ? stock : stock_create();
    const struct machine_type *type = sample_machine_type(reader_u8(script));
    struct machine_config config;
    struct failure failure;
    REQUIRE(machine_config_init(&config, type->name, &failure));
    uint32_t random = reader_u16(script);
    for (size_t i = 0; random && IS_LISTED(type->settings, i); i++) {
        const char *const *choices = type->settings[i].choices;
        size_t count = 1;
        while (choices[count]) {
            count++;
        }
        machine_config_set(&config, type->settings[i].name, choices[(next_random(&random) >> 8) % count],
                           &failure);
    }
    struct machine *machine = machine_create(&config, stock);
    machine_config_free(&config);
    if (type->recorder) {
        machine_insert_tape(machine, sample_tape(type->recorder->tapes));
    }
    return machine;
}

static void emit(struct buffer *code, uint8_t opcode, uint8_t operand) {
    buffer_append(code, (uint8_t[]){opcode, operand}, 2);
}

static void emit_word(struct buffer *code, uint8_t opcode, uint16_t operand) {
    buffer_append_u8(code, opcode);
    buffer_append_u16(code, operand);
}

static void emit_out(struct buffer *code, uint8_t port, uint8_t value) {
    emit(code, LD_A, value);
    emit(code, OUT, port);
}

static void emit_pause(struct buffer *code, uint16_t origin, uint8_t turns) {
    emit(code, LD_C, turns);
    uint16_t loop = origin + code->size;
    buffer_append_u8(code, DEC_C);
    emit_word(code, JP_NZ, loop);
}

/* Moves many bytes through one port, as for a sector or a track. */
static void emit_transfer(struct buffer *code, uint16_t origin, uint8_t port, struct reader *script) {
    uint8_t manner = reader_u8(script);
    emit_word(code, LD_DE, 1 + manner * 4);
    uint16_t loop = origin + code->size;
    emit(code, IN, port ^ (manner >> 1 & 7));
    emit(code, LD_A, reader_u8(script));
    emit(code, manner & 1 ? OUT : IN, port);
    emit_pause(code, origin, 1 + reader_u8(script) % 8);
    buffer_append(code, (uint8_t[]){DEC_DE, LD_A_D, OR_E}, 3);
    emit_word(code, JP_NZ, loop);
}

static void write_program(struct buffer *code, uint16_t origin, struct reader *script) {
    uint8_t kind = reader_u8(script);
    uint8_t port = reader_u8(script);
    unsigned count = 1 + kind / 16;
    uint32_t random = port << 8 | kind;
    switch (kind % 8) {
    case 0: append_random(code, count * 16, random); break;
    case 1: emit_transfer(code, origin, port, script); break;
    case 2:
        for (unsigned i = 0; i < PORTS; i++) {
            emit(code, IN, (port + i) & 0xff);
        }
        break;
    case 3: /* A chip's registers lie side by side. */
        for (unsigned i = 0; i < count * 8; i++) {
            uint32_t choice = next_random(&random) >> 4;
            emit(code, LD_A, choice >> 8);
            emit(code, choice & 0x30 ? OUT : IN, port ^ (choice & (kind & 8 ? 15 : 3)));
        }
        break;
    case 4: /* Some boards decode the upper half of a port's address. */
        emit_word(code, LD_BC, reader_u8(script) << 8 | port);
        emit(code, LD_A, reader_u8(script));
        emit(code, PREFIX_ED, ED_OUT_C_A);
        break;
    case 5:
        emit(code, LD_A, reader_u8(script));
        emit_word(code, kind & 8 ? STORE_A : LOAD_A, reader_u8(script) << 8 | port);
        break;
    case 6: emit_out(code, port, reader_u8(script)); break;
    default: /* A command with its parameters. */
        for (unsigned i = 0; i < MIN(count, 9); i++) {
            emit_out(code, port, reader_u8(script));
            emit_pause(code, origin, 4);
        }
    }
    emit_word(code, JP, origin + code->size);
}

/* The guest may have switched any bank, so this looks for memory that reads back what was written. */
static bool find_ram(struct cpu *cpu, uint16_t *origin) {
    for (unsigned address = 0x4000; address < 0x14000; address += CODE_ROOM) {
        *origin = address & 0xffff;
        uint8_t other = ~cpu_peek(cpu, *origin);
        if (cpu_memory_at(cpu, *origin) && cpu_poke(cpu, *origin, other) && cpu_peek(cpu, *origin) == other) {
            return true;
        }
    }
    return false;
}

static void start_program(struct machine *machine, unsigned cpu, struct reader *script) {
    uint16_t origin;
    if (!find_ram(machine->cpus[cpu], &origin)) {
        return;
    }
    struct buffer code = {0};
    write_program(&code, origin, script);
    const struct edit edits[] = {{EDIT_MEMORY, cpu, "", origin, buffer_bytes(&code)},
                                 {EDIT_REGISTER, cpu, "PC", origin, {0}}};
    struct failure failure;
    for (size_t i = 0; i < COUNT_OF(edits) && edit_check(&edits[i], machine, &failure); i++) {
        edit_apply(&edits[i], machine);
    }
    buffer_free(&code);
}

static void give_input(struct machine *machine, struct reader *script) {
    struct machine_input input = {.kind = reader_u8(script) % (INPUT_LAST_KIND + 1)};
    input.unit = reader_u8(script) % (input.kind == INPUT_KEY ? MACHINE_MAX_KEYS : 3);
    input.value = reader_varint(script);
    input.data = reader_bytes(script, MIN(input.value % 8, script->rest.size));
    struct failure failure;
    machine_input(machine, &input, &failure);
}

static void change_disk(struct machine *machine, uint8_t choice) {
    unsigned drive = choice & 1;
    const struct drive_spec *drives = machine->config.type->drives;
    if (IS_LISTED(drives, 0) && drives[drive].name) {
        machine_insert_disk(machine, drive, choice & 2 ? odd_disk() : NULL);
    }
}

void exercise_run(struct machine *machine, uint64_t milliseconds) {
    machine_run(machine, machine_now(machine) + machine_cycles_of_ms(machine, milliseconds));
    machine_waits_until(machine);
    machine_has_work(machine);
    machine_clear_output(machine);
}

void exercise_step(struct machine *machine, struct reader *script) {
    uint8_t step = reader_u8(script);
    switch (step % 16) {
    case 0: exercise_run(machine, step); break;
    case 1: change_disk(machine, step / 16); break;
    case 2:
    case 3: give_input(machine, script); break;
    default: start_program(machine, step & 0x10 && machine->cpus[1] ? 1 : 0, script);
    }
    exercise_run(machine, step < 0xf0 ? 1 : 20);
}

static void read_title(void *context, const char *title) {
    *(size_t *)context += strlen(title);
}

static void read_field(void *context, const char *name, const char *value) {
    *(size_t *)context += strlen(name) + strlen(value);
}

void exercise_look(const struct machine *machine, struct picture *picture) {
    if (machine_has_screen(machine->config.type)) {
        machine_draw(machine, picture);
        REQUIRE(picture->width > 0 && picture->width <= PICTURE_MAX_WIDTH);
        REQUIRE(picture->height > 0 && picture->height <= PICTURE_MAX_HEIGHT);
        REQUIRE(picture->grid.width <= PICTURE_MAX_CELL && picture->grid.height <= PICTURE_MAX_CELL);
        REQUIRE(picture->palette.size <= PALETTE_MAX_SIZE && picture->border < picture->palette.size);
    }
    struct screen_text *screen = allocate(sizeof *screen);
    struct buffer text = {0};
    machine_console_text(machine, screen);
    screen_text_format(screen, &text);
    REQUIRE(utf8_is_valid(buffer_bytes(&text)));
    buffer_free(&text);
    free(screen);

    size_t letters = 0;
    machine->config.type->board->inspect(machine->board,
                                         &(struct inspector){&letters, read_title, read_field});
    REQUIRE(letters > 0);
    machine_lamps(machine);
    machine_text_waiting(machine);
    machine_disks_quiet_at(machine);
}

struct machine *exercise_save_and_load(struct machine *machine, struct failure *failure) {
    struct frozen_machine frozen;
    machine_freeze(machine, &frozen);
    struct machine *copy = machine_thaw(&frozen, failure);
    frozen_machine_free(&frozen);
    return copy;
}
