/* The alphatronic PC's external floppy unit: a uPD765 on channel 2 of the 8257, and a control latch. */
#include "core/machines/alphatronic_pc/board.h"

enum { DRIVES = 2, CYLINDERS = 40, DMA_CHANNEL = 2 };
enum { PORT_SELECTS_FDC = 0x08, PORT_SELECTS_STATUS = 0x01 };
enum { CONTROL_MOTOR = 0x40, CONTROL_RUN = 0x80 };
enum { STATUS_UNDEFINED = 0x3f, STATUS_NO_INTERRUPT = 0x40, STATUS_MOTOR_OFF = 0x80 };
enum { MOTOR_RUN_ON_CYCLES = 10 * ALPHATRONIC_PC_HZ };

static void on_interrupt(void *board, bool level, uint64_t now) {
    (void)now;
    alphatronic_pc_set_interrupt(board, INTERRUPT_FLOPPY, level);
}

/* DMA reaches the DRAM whatever the latches say. */
static enum upd765_dma move_byte(void *board, bool to_memory, uint8_t *byte) {
    struct alphatronic_pc *pc = board;
    struct i8257_cycle cycle;
    if (!i8257_request(&pc->dma, DMA_CHANNEL, &cycle)) {
        return UPD765_DMA_REFUSED;
    }
    if (!to_memory) {
        *byte = cycle.direction == I8257_FROM_MEMORY ? pc->ram[cycle.address] : 0xff;
    } else if (cycle.direction == I8257_TO_MEMORY) {
        pc->ram[cycle.address] = *byte;
    }
    return cycle.is_last ? UPD765_DMA_TERMINAL_COUNT : UPD765_DMA_DONE;
}

void alphatronic_pc_floppy_init(struct alphatronic_pc *pc) {
    struct upd765_wiring wiring = {.context = pc, .interrupt = on_interrupt, .dma = move_byte};
    for (unsigned i = 0; i < DRIVES; i++) {
        wiring.drives[i] = &pc->machine->drives[i];
        floppy_drive_init(wiring.drives[i], ALPHATRONIC_PC_HZ, CYLINDERS);
    }
    upd765_init(&pc->fdc, wiring, &pc->z80.cpu.events, ALPHATRONIC_PC_HZ);
}

static void write_control(struct alphatronic_pc *pc, uint8_t value) {
    uint64_t now = pc->z80.cpu.now;
    uint8_t control = value & CONTROL_RUN ? value & (CONTROL_RUN | CONTROL_MOTOR) : 0;
    if ((control ^ pc->floppy_control) & CONTROL_MOTOR) {
        for (unsigned i = 0; i < DRIVES; i++) {
            floppy_drive_run_motor(&pc->machine->drives[i], now,
                                   control & CONTROL_MOTOR ? NEVER : now + MOTOR_RUN_ON_CYCLES);
        }
    }
    pc->floppy_control = control;
    upd765_set_inputs(&pc->fdc, (struct upd765_inputs){.reset = !(control & CONTROL_RUN)}, now);
    upd765_drives_changed(&pc->fdc, now);
}

void alphatronic_pc_floppy_reset(struct alphatronic_pc *pc) {
    write_control(pc, 0);
}

uint8_t alphatronic_pc_floppy_read(struct alphatronic_pc *pc, uint8_t port) {
    struct cpu *cpu = &pc->z80.cpu;
    if (!(port & PORT_SELECTS_FDC)) {
        const struct floppy_drive *drive = &pc->machine->drives[0];
        bool motor_runs = floppy_drive_motor_runs(drive, cpu->now);
        cpu_access_is_steady(cpu, motor_runs ? drive->motor_stops_at : NEVER);
        return STATUS_UNDEFINED | (upd765_interrupt(&pc->fdc) ? 0 : STATUS_NO_INTERRUPT) |
               (motor_runs ? 0 : STATUS_MOTOR_OFF);
    }
    if (port & PORT_SELECTS_STATUS) {
        cpu_access_is_steady(cpu, NEVER);
        return upd765_read_status(&pc->fdc);
    }
    return upd765_read_data(&pc->fdc, cpu->now);
}

void alphatronic_pc_floppy_write(struct alphatronic_pc *pc, uint8_t port, uint8_t value) {
    if (!(port & PORT_SELECTS_FDC)) {
        write_control(pc, value);
    } else if (!(port & PORT_SELECTS_STATUS)) {
        upd765_write_data(&pc->fdc, value, pc->z80.cpu.now);
    }
}
