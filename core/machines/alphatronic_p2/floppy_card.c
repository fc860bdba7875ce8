/* The alphatronic P2's floppy card: an FD1791, and a port for the drives' lines. */
#include "core/base/memory.h"
#include "core/machines/alphatronic_p2/board.h"

enum { PORT_DRIVES = 4, CYLINDERS = 40 };
/* Written. 0 is active. */
enum { NOT_DRIVE_0 = 0x80, NOT_DRIVE_1 = 0x40, NOT_MOTORS = 0x10, NOT_SIDE_1 = 0x04, ALL_OFF = 0xff };
/* Read. */
enum { DRQ = 0x80, INTRQ = 0x40, HEAD_UNLOADED = 0x20, DRIVE_0_READY = 0x04, PROTECTED = 0x02 };

static struct floppy_drive *selected_drive(const struct alphatronic_p2 *p2) {
    if (!(p2->drive_control & NOT_DRIVE_0)) {
        return &p2->machine->drives[0];
    }
    return p2->drive_control & NOT_DRIVE_1 ? NULL : &p2->machine->drives[1];
}

static unsigned selected_side(const struct alphatronic_p2 *p2) {
    return p2->is_p2u && !(p2->drive_control & NOT_SIDE_1);
}

void alphatronic_p2_floppy_select(struct alphatronic_p2 *p2) {
    fd1791_select(&p2->fdc, selected_drive(p2), selected_side(p2), p2->i8085.cpu.now);
}

static void control_drives(struct alphatronic_p2 *p2, uint8_t value) {
    uint64_t now = p2->i8085.cpu.now;
    for (unsigned i = 0; i < P2_DRIVES && (value ^ p2->drive_control) & NOT_MOTORS; i++) {
        floppy_drive_run_motor(&p2->machine->drives[i], now, value & NOT_MOTORS ? now : NEVER);
        p2->shown_insertions[i] = p2->machine->drives[i].insertions;
    }
    p2->drive_control = value;
    alphatronic_p2_floppy_select(p2);
}

/* The host changes a disk in no time. So that a guest can notice, the next look finds its drive not ready. */
static uint8_t read_drive_lines(struct alphatronic_p2 *p2) {
    struct cpu *cpu = &p2->i8085.cpu;
    const struct fd1791 *fdc = &p2->fdc;
    bool is_loaded = fd1791_head_is_loaded(fdc, cpu->now);
    uint8_t lines = (fdc->drq ? DRQ : 0) | (fdc->intrq ? INTRQ : 0) | (is_loaded ? 0 : HEAD_UNLOADED) |
                    (fdc->drive && floppy_drive_is_protected(fdc->drive) ? PROTECTED : 0);
    uint64_t steady_until = is_loaded ? fdc->head_unloads_at : NEVER;
    for (unsigned i = 0; i < P2_DRIVES; i++) {
        const struct floppy_drive *drive = &p2->machine->drives[i];
        bool was_open = p2->shown_insertions[i] != drive->insertions;
        uint64_t changes_at = was_open ? cpu->now : floppy_drive_ready_changes_at(drive, cpu->now);
        p2->shown_insertions[i] = drive->insertions;
        lines |= !was_open && floppy_drive_is_ready(drive, cpu->now) ? DRIVE_0_READY << i : 0;
        steady_until = MIN(steady_until, changes_at);
    }
    if (steady_until > cpu->now) {
        cpu_access_is_steady(cpu, steady_until);
    }
    return lines;
}

uint8_t alphatronic_p2_floppy_read(struct alphatronic_p2 *p2, unsigned port) {
    struct cpu *cpu = &p2->i8085.cpu;
    if (port == PORT_DRIVES) {
        return read_drive_lines(p2);
    }
    uint64_t steady_until = fd1791_steady_until(&p2->fdc, port, cpu->now);
    if (steady_until > cpu->now) {
        cpu_access_is_steady(cpu, steady_until);
    }
    return fd1791_read(&p2->fdc, port, cpu->now);
}

void alphatronic_p2_floppy_write(struct alphatronic_p2 *p2, unsigned port, uint8_t value) {
    struct cpu *cpu = &p2->i8085.cpu;
    if (port != PORT_DRIVES) {
        for (unsigned i = 0; i < P2_DRIVES && port == FD1791_STATUS_COMMAND; i++) {
            p2->machine->drives[i].commanded_at = cpu->now;
        }
        fd1791_write(&p2->fdc, port, value, cpu->now);
    } else if (value != p2->drive_control) {
        control_drives(p2, value);
    } else {
        cpu_access_is_steady(cpu, NEVER);
    }
}

void alphatronic_p2_floppy_init(struct alphatronic_p2 *p2) {
    p2->drive_control = ALL_OFF;
    for (unsigned i = 0; i < P2_DRIVES; i++) {
        floppy_drive_init(&p2->machine->drives[i], P2_HZ, CYLINDERS);
        p2->machine->drives[i].is_one_sided = !p2->is_p2u;
    }
    fd1791_init(&p2->fdc, P2_HZ, &p2->i8085.cpu.events);
}

void alphatronic_p2_floppy_reset(struct alphatronic_p2 *p2) {
    control_drives(p2, ALL_OFF);
    fd1791_reset(&p2->fdc, p2->i8085.cpu.now);
}

void alphatronic_p2_floppy_transfer(struct alphatronic_p2 *p2, struct state *state) {
    state_u8(state, "drive_control", &p2->drive_control);
    state_array(state, "shown_insertions", p2->shown_insertions, sizeof p2->shown_insertions);
    state_enter(state, "fdc");
    fd1791_transfer(&p2->fdc, state);
    state_leave(state);
    if (state_is_loading(state)) {
        p2->fdc.drive = selected_drive(p2);
        p2->fdc.side = selected_side(p2);
    }
}
