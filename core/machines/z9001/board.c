/* The Z 9001's main board and modules: memory map and ports. */
#include "core/machines/z9001/board.h"

#include "core/base/memory.h"

enum { OPEN_BUS = 0xff };

/* A2 is not decoded. On a PIO or the SIO, A0 selects the port and A1 its control register. */
enum {
    DEVICE_MASK = 0xf8,
    PORT_CTC = 0x80,
    PORT_SYSTEM = 0x88,
    PORT_KEYBOARD = 0x90,
    PORT_V24_CTC = 0xa8,
    PORT_SIO = 0xb0,
    SELECTS_B = 0x01,
    SELECTS_CONTROL = 0x02,
    CHANNEL_MASK = 0x03,
};

enum { PRINTER_STROBE = 0x80, PRINTER_ACKNOWLEDGE_CYCLES = 25 };

static void map_rom(struct z9001 *kc, enum z9001_socket socket, uint16_t address, size_t size) {
    const uint8_t *rom = machine_rom(kc->machine, socket);
    if (rom) {
        cpu_map_read(&kc->z80.cpu, address, size, rom);
        cpu_map_write(&kc->z80.cpu, address, size, NULL);
    }
}

/* A ROM module takes the slot of the RAM module that would have its addresses. */
static void map_module(struct z9001 *kc, enum z9001_socket socket, uint16_t address) {
    if (machine_rom(kc->machine, socket) && address < BASIC_ADDRESS) {
        cpu_map_read(&kc->z80.cpu, address, MAIN_RAM_SIZE, NULL);
        cpu_map_write(&kc->z80.cpu, address, MAIN_RAM_SIZE, NULL);
    }
    map_rom(kc, socket, address, MODULE_SIZE);
}

static void map_memory(struct z9001 *kc) {
    struct cpu *cpu = &kc->z80.cpu;
    cpu_map_read(cpu, 0, 0x10000, NULL);
    cpu_map_write(cpu, 0, 0x10000, NULL);
    cpu_map_read(cpu, 0, kc->modules.ram_size, kc->ram);
    cpu_map_write(cpu, 0, kc->modules.ram_size, kc->ram);
    map_rom(kc, SOCKET_BASIC, BASIC_ADDRESS, MODULE_SIZE);
    map_module(kc, SOCKET_AT_4000, MAIN_RAM_SIZE);
    map_module(kc, SOCKET_AT_8000, UPPER_HALF);
    map_module(kc, SOCKET_MODULE, kc->module_address);
    map_rom(kc, SOCKET_DRIVER, DRIVER_ADDRESS, DRIVER_SIZE);
    map_rom(kc, SOCKET_OS, OS_ADDRESS, OS_SIZE);
    cpu_map_handlers(cpu, VIDEO_ADDRESS, sizeof kc->video_ram, true, true);
    if (kc->is_starting) {
        for (unsigned address = 0; address < MAIN_RAM_SIZE; address += OS_SIZE / 2) {
            map_rom(kc, SOCKET_OS, address, OS_SIZE / 2);
        }
        cpu_map_handlers(cpu, UPPER_HALF, UPPER_HALF, true, true);
    }
}

static bool is_video_ram(const struct z9001 *kc, uint16_t address) {
    return address < OS_ADDRESS && address >= VIDEO_ADDRESS + (kc->modules.has_colour ? 0 : VIDEO_RAM_SIZE);
}

/* Only video RAM has a handler, and while starting the whole upper half. */
static uint8_t peek_memory(const void *board, uint16_t address) {
    const struct z9001 *kc = board;
    if (address >= OS_ADDRESS) {
        return machine_rom(kc->machine, SOCKET_OS)[address - OS_ADDRESS];
    }
    return is_video_ram(kc, address) ? kc->video_ram[address - VIDEO_ADDRESS] : OPEN_BUS;
}

/* True if the access has ended the reset overlay, and belongs to plain memory. */
static bool ends_start(struct z9001 *kc, uint16_t address) {
    if (kc->is_starting) {
        kc->is_starting = false;
        map_memory(kc);
    }
    return address < VIDEO_ADDRESS || address >= OS_ADDRESS;
}

static uint8_t read_memory(void *board, uint16_t address) {
    struct z9001 *kc = board;
    struct cpu *cpu = &kc->z80.cpu;
    if (ends_start(kc, address)) {
        const uint8_t *page = cpu->map.read[address / CPU_PAGE_SIZE];
        return page ? page[address % CPU_PAGE_SIZE] : OPEN_BUS;
    }
    z9001_wait_for_beam(kc);
    return peek_memory(kc, address);
}

static void write_memory(void *board, uint16_t address, uint8_t value) {
    struct z9001 *kc = board;
    struct cpu *cpu = &kc->z80.cpu;
    if (ends_start(kc, address)) {
        uint8_t *page = cpu->map.mapped_write[address / CPU_PAGE_SIZE];
        if (page) {
            page[address % CPU_PAGE_SIZE] = value;
        }
        return;
    }
    z9001_wait_for_beam(kc);
    if (is_video_ram(kc, address)) {
        kc->video_ram[address - VIDEO_ADDRESS] = value;
    }
}

uint8_t z9001_system_bits(const struct z9001 *kc) {
    return kc->system.output & z80pio_driven(&kc->system);
}

static void schedule_acknowledge(struct z9001 *kc) {
    if (kc->owes_acknowledge && !kc->machine->printer_busy) {
        kc->owes_acknowledge = false;
        event_schedule(&kc->printer_ready, kc->z80.cpu.now + PRINTER_ACKNOWLEDGE_CYCLES);
    }
}

static void acknowledge_print(void *board, uint64_t now) {
    struct z9001 *kc = board;
    z80pio_strobe(&kc->user);
    z80ctc_trigger(&kc->ctc, CTC_USER, now);
}

/* There was no one printer cable. This printer suits those that strobe with RDY and those that use B7. */
static void write_user_port(struct z9001 *kc, uint8_t value) {
    bool lowers_strobe = z80pio_driven(&kc->user) == 0xff && !(value & PRINTER_STROBE) &&
                         kc->user.output == (value | PRINTER_STROBE);
    z80pio_write(&kc->user, value);
    if (kc->has_printer && (kc->user.mode == Z80PIO_OUTPUT || lowers_strobe)) {
        machine_print(kc->machine, value);
        kc->owes_acknowledge = true;
        schedule_acknowledge(kc);
    }
}

static uint8_t steady(struct z9001 *kc, uint8_t value, uint64_t until) {
    cpu_access_is_steady(&kc->z80.cpu, until);
    return value;
}

static uint8_t read_ctc(struct z9001 *kc, const struct z80ctc *ctc, unsigned channel) {
    uint64_t now = kc->z80.cpu.now;
    return steady(kc, z80ctc_read(ctc, channel, now), z80ctc_steady_until(ctc, channel, now));
}

static uint8_t read_pio(struct z9001 *kc, struct z80pio_port *port) {
    bool was_ready = port->ready;
    uint8_t value = z80pio_read(port);
    return port->ready == was_ready ? steady(kc, value, NEVER) : value;
}

static uint8_t read_sio(struct z9001 *kc, uint8_t port) {
    struct z80sio_channel *channel = &kc->sio.channels[port & SELECTS_B];
    bool is_control = port & SELECTS_CONTROL;
    bool has_effect = is_control ? channel->pointer != 0 : channel->rx_ready;
    uint8_t value = is_control ? z80sio_read_control(channel) : z80sio_read_data(channel, kc->z80.cpu.now);
    return has_effect ? value : steady(kc, value, NEVER);
}

static void write_sio(struct z9001 *kc, uint8_t port, uint8_t value) {
    enum { RESET_SIGNALS = 0x10 };
    struct z80sio_channel *channel = &kc->sio.channels[port & SELECTS_B];
    if (!(port & SELECTS_CONTROL)) {
        z80sio_write_data(channel, value, kc->z80.cpu.now);
        return;
    }
    if (value == RESET_SIGNALS && channel->pointer == 0 && !channel->signals_changed) {
        cpu_access_is_steady(&kc->z80.cpu, NEVER); /* Drivers do this while they wait for CTS. */
    }
    z80sio_write_control(channel, value, kc->z80.cpu.now);
}

static unsigned device_of(const struct z9001 *kc, uint8_t port) {
    return port >= PORT_V24_CTC && !kc->has_v24 ? 0 : port & DEVICE_MASK;
}

static uint8_t read_port(void *board, uint16_t address) {
    struct z9001 *kc = board;
    uint8_t port = address & 0xff;
    bool is_data = !(port & SELECTS_CONTROL), is_b = port & SELECTS_B;
    switch (device_of(kc, port)) {
    case PORT_CTC: return read_ctc(kc, &kc->ctc, port & CHANNEL_MASK);
    case PORT_V24_CTC: return read_ctc(kc, &kc->v24_ctc, port & CHANNEL_MASK);
    case PORT_SIO: return read_sio(kc, port);
    case PORT_SYSTEM:
        return is_data ? read_pio(kc, is_b ? &kc->user : &kc->system) : steady(kc, OPEN_BUS, NEVER);
    case PORT_KEYBOARD:
        return is_data ? z9001_keyboard_read(kc, is_b ? &kc->rows : &kc->columns)
                       : steady(kc, OPEN_BUS, NEVER);
    default: return steady(kc, OPEN_BUS, NEVER);
    }
}

static void write_pio(struct z80pio_port *pio, uint8_t port, uint8_t value) {
    if (port & SELECTS_CONTROL) {
        z80pio_control(pio, value);
    } else {
        z80pio_write(pio, value);
    }
}

static void write_system(struct z9001 *kc, uint8_t port, uint8_t value) {
    if (!(port & SELECTS_B)) {
        write_pio(&kc->system, port, value);
        z9001_update_beeper(kc, kc->z80.cpu.now);
        z9001_cassette_changed(kc);
    } else if (port & SELECTS_CONTROL) {
        z80pio_control(&kc->user, value);
    } else {
        write_user_port(kc, value);
    }
}

static void clock_sio(struct z9001 *kc) {
    z80sio_set_clock(&kc->sio.channels[0], z80ctc_period(&kc->v24_ctc, 0), kc->z80.cpu.now);
}

static void write_port(void *board, uint16_t address, uint8_t value) {
    struct z9001 *kc = board;
    uint8_t port = address & 0xff;
    uint64_t now = kc->z80.cpu.now;
    switch (device_of(kc, port)) {
    case PORT_CTC:
        z80ctc_write(&kc->ctc, port & CHANNEL_MASK, value, now);
        z9001_update_beeper(kc, now);
        break;
    case PORT_SYSTEM: write_system(kc, port, value); break;
    case PORT_KEYBOARD:
        write_pio(port & SELECTS_B ? &kc->rows : &kc->columns, port, value);
        z9001_keyboard_drive(kc);
        break;
    case PORT_V24_CTC:
        z80ctc_write(&kc->v24_ctc, port & CHANNEL_MASK, value, now);
        clock_sio(kc);
        break;
    case PORT_SIO: write_sio(kc, port, value); break;
    default: break;
    }
}

static void set_interrupt(void *board, bool level) {
    struct z9001 *kc = board;
    z80_set_interrupt(&kc->z80, level);
}

static uint8_t acknowledge(void *board) {
    const struct z9001 *kc = board;
    return daisy_chain_acknowledge(&kc->chain);
}

static void return_from_interrupt(void *board) {
    const struct z9001 *kc = board;
    daisy_chain_reti(&kc->chain);
}

static void ctc_pulsed(void *board, unsigned channel, uint64_t count, uint64_t at) {
    if (channel == CTC_SOUND) {
        z9001_toggle_flip_flop(board, count, at);
    }
}

/* In the order of the daisy chain. */
static void wire_chips(struct z9001 *kc) {
    struct event_queue *events = &kc->z80.cpu.events;
    kc->chain = (struct daisy_chain){.context = kc, .set_interrupt = set_interrupt};
    z80pio_init(&kc->system, &kc->chain);
    z80pio_init(&kc->user, &kc->chain);
    z80pio_init(&kc->columns, &kc->chain);
    z80pio_init(&kc->rows, &kc->chain);
    z80ctc_init(&kc->ctc, (struct z80ctc_wiring){events, &kc->chain, 1 << CTC_TICK, kc, ctc_pulsed});
    z80ctc_init(&kc->v24_ctc, (struct z80ctc_wiring){.events = events, .chain = &kc->chain});
    z80sio_init(&kc->sio, (struct z80sio_wiring){Z9001_HZ, events, &kc->chain, {&kc->machine->lines[0]}});
    event_init(&kc->printer_ready, events, acknowledge_print, kc);
}

static void power_on(void *board, struct machine *machine) {
    struct z9001 *kc = board;
    const struct machine_config *config = &machine->config;
    kc->machine = machine;
    kc->modules = z9001_modules_of(config);
    kc->module_address = z9001_module_address(config);
    kc->font = z9001_choose_font(machine);
    kc->has_v24 = !machine_config_is(config, "v24", "none") || machine_console_is_serial(config);
    kc->has_printer = machine_config_is(config, "printer", "centronics");
    machine->clock_hz = Z9001_HZ;
    machine->cpus[0] = &kc->z80.cpu;
    machine->national = ISO646_ASCII;
    z80_init(&kc->z80, (struct cpu_bus){.context = kc,
                                        .in = read_port,
                                        .out = write_port,
                                        .read = read_memory,
                                        .write = write_memory,
                                        .peek = peek_memory,
                                        .acknowledge = acknowledge,
                                        .reti = return_from_interrupt});
    wire_chips(kc);
    z9001_cassette_init(kc);
    z9001_keyboard_init(kc);
}

static void reset(void *board) {
    struct z9001 *kc = board;
    uint64_t now = kc->z80.cpu.now;
    z80_reset(&kc->z80);
    kc->is_starting = true;
    map_memory(kc);
    z80pio_reset(&kc->system);
    z80pio_reset(&kc->user);
    z80pio_reset(&kc->columns);
    z80pio_reset(&kc->rows);
    z80ctc_reset(&kc->ctc, now);
    z80ctc_reset(&kc->v24_ctc, now);
    z80sio_reset(&kc->sio, now);
    clock_sio(kc);
    z9001_update_beeper(kc, now);
    z9001_cassette_changed(kc);
    z9001_keyboard_reset(kc);
}

static void outside_changed(void *board) {
    struct z9001 *kc = board;
    z9001_cassette_changed(kc);
    z9001_strokes_changed(kc);
    z80sio_line_changed(&kc->sio.channels[0], kc->z80.cpu.now);
    schedule_acknowledge(kc);
}

static void transfer_pio(struct z80pio_port *port, struct state *state, const char *name) {
    state_enter(state, name);
    z80pio_transfer(port, state);
    state_leave(state);
}

static void transfer_ctc(struct z80ctc *ctc, struct state *state, const char *name) {
    state_enter(state, name);
    z80ctc_transfer(ctc, state);
    state_leave(state);
}

static void transfer(void *board, struct state *state) {
    struct z9001 *kc = board;
    transfer_pio(&kc->system, state, "pio1a");
    transfer_pio(&kc->user, state, "pio1b");
    transfer_pio(&kc->columns, state, "pio2a");
    transfer_pio(&kc->rows, state, "pio2b");
    transfer_ctc(&kc->ctc, state, "ctc");
    transfer_ctc(&kc->v24_ctc, state, "v24_ctc");
    state_enter(state, "sio");
    z80sio_transfer(&kc->sio, state);
    state_leave(state);
    state_enter(state, "z80");
    z80_transfer(&kc->z80, state);
    state_leave(state);
    z9001_cassette_transfer(kc, state);
    z9001_keyboard_transfer(kc, state);
    state_bool(state, "is_starting", &kc->is_starting);
    state_bool(state, "owes_acknowledge", &kc->owes_acknowledge);
    event_transfer(&kc->printer_ready, state, "printer_ready");
    state_array(state, "video_ram", kc->video_ram, sizeof kc->video_ram);
    state_array(state, "ram", kc->ram, kc->modules.ram_size);
    if (state_is_loading(state)) {
        map_memory(kc);
    }
}

static uint32_t lamps(const void *board) {
    return z9001_system_bits(board) & SYSTEM_GRAPHIC_LED ? 1 : 0;
}

static void inspect(const void *board, struct inspector *inspector) {
    const struct z9001 *kc = board;
    const struct {
        const char *title;
        const struct z80pio_port *port;
    } ports[] = {{"U855 PIO 1 A: system bits", &kc->system},
                 {"U855 PIO 1 B: user port", &kc->user},
                 {"U855 PIO 2 A: keyboard columns", &kc->columns},
                 {"U855 PIO 2 B: keyboard rows", &kc->rows}};
    for (size_t i = 0; i < COUNT_OF(ports); i++) {
        inspect_chip(inspector, ports[i].title);
        z80pio_inspect(ports[i].port, inspector);
    }
    inspect_chip(inspector, "U857 CTC");
    z80ctc_inspect(&kc->ctc, inspector, kc->z80.cpu.now);
    if (kc->has_v24) {
        inspect_chip(inspector, "U857 CTC of the V.24 module");
        z80ctc_inspect(&kc->v24_ctc, inspector, kc->z80.cpu.now);
        inspect_chip(inspector, "U856 SIO, channel A");
        z80sio_inspect(&kc->sio.channels[0], inspector);
    }
}

static size_t list_banks(const void *board, struct memory_bank banks[MACHINE_MAX_BANKS]) {
    const struct z9001 *kc = board;
    const struct rom_spec *sockets = kc->machine->config.type->roms;
    size_t count = 0;
    banks[count++] = (struct memory_bank){"ram", 0, kc->ram, kc->modules.ram_size, true};
    banks[count++] = (struct memory_bank){"video", 0, kc->video_ram, sizeof kc->video_ram, true};
    for (unsigned i = 0; IS_LISTED(sockets, i); i++) {
        const uint8_t *rom = machine_rom(kc->machine, i);
        if (rom) {
            banks[count++] = (struct memory_bank){sockets[i].name, 0, rom, sockets[i].size, false};
        }
    }
    return count;
}

const struct board_operations z9001_board = {
    .board_size = sizeof(struct z9001),
    .power_on = power_on,
    .reset = reset,
    .transfer = transfer,
    .outside_changed = outside_changed,
    .draw = z9001_draw,
    .read_text = z9001_read_text,
    .lamps = lamps,
    .is_typing = z9001_is_typing,
    .can_type = z9001_can_type,
    .inspect = inspect,
    .banks = list_banks,
};
