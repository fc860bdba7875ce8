/* The uPD765's registers, seeks and interrupts. upd765_execution.c moves the data. */
#include "core/chips/upd765.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/state.h"
#include "core/chips/upd765_internal.h"

enum { MSR_RQM = 0x80, MSR_DIO = 0x40, MSR_EXM = 0x20, MSR_CB = 0x10 };
enum { ST3_PROTECTED = 0x40, ST3_READY = 0x20, ST3_TRACK_0 = 0x10, ST3_TWO_SIDED = 0x08 };
enum { RECALIBRATE_MAX_STEPS = 77, SLOWEST_STEP_MS = 16, SPECIFY_ND = 1, OPEN_BUS = 0xff };

static const struct {
    const char *name;
    uint8_t parameters;
} commands[CODE_MASK + 1] = {
    [READ_TRACK] = {"Read Track", 8},
    [SPECIFY] = {"Specify", 2},
    [SENSE_DRIVE_STATUS] = {"Sense Drive Status", 1},
    [WRITE_DATA] = {"Write Data", 8},
    [READ_DATA] = {"Read Data", 8},
    [RECALIBRATE] = {"Recalibrate", 1},
    [SENSE_INTERRUPT_STATUS] = {"Sense Interrupt Status", 0},
    [WRITE_DELETED_DATA] = {"Write Deleted Data", 8},
    [READ_ID] = {"Read ID", 1},
    [READ_DELETED_DATA] = {"Read Deleted Data", 8},
    [FORMAT_TRACK] = {"Format Track", 5},
    [SEEK] = {"Seek", 2},
    [SCAN_EQUAL] = {"Scan Equal", 8},
    [SCAN_LOW_OR_EQUAL] = {"Scan Low or Equal", 8},
    [SCAN_HIGH_OR_EQUAL] = {"Scan High or Equal", 8},
};

static bool is_idle(const struct upd765 *fdc) {
    return fdc->phase == UPD765_COMMAND && fdc->command_length == 0;
}

/* The data sheet's times hold for 8 MHz, and double at 4 MHz. */
static uint64_t cycles_of_ms(const struct upd765 *fdc, unsigned milliseconds) {
    return (uint64_t)fdc->clock_hz * milliseconds * (fdc->inputs.fast_clock ? 1 : 2) / 1000;
}

static void update_interrupt(struct upd765 *fdc, uint64_t now) {
    bool level = fdc->result_interrupt || fdc->phase == UPD765_BYTE_READY;
    /* A status that waits to be sensed must not look like the end of a transfer. */
    for (unsigned i = 0; fdc->phase == UPD765_COMMAND && i < UPD765_UNITS; i++) {
        level |= fdc->units[i].status != 0;
    }
    if (level != fdc->interrupt) {
        fdc->interrupt = level;
        if (fdc->wiring.interrupt) {
            fdc->wiring.interrupt(fdc->wiring.context, level, now);
        }
    }
}

static void poll_ready(struct upd765 *fdc, unsigned number, uint64_t now) {
    struct upd765_unit *unit = &fdc->units[number];
    const struct floppy_drive *drive = upd765_drive(fdc, number);
    bool is_ready = upd765_sees_ready(fdc, number, now);
    bool was_swapped = drive && drive->insertions != unit->insertions && is_ready && !fdc->inputs.force_ready;
    if (is_ready != unit->was_ready || was_swapped) {
        unit->status = ST0_READY_CHANGED | (is_ready ? 0 : ST0_NR) | number;
    }
    unit->was_ready = is_ready;
    unit->insertions = drive ? drive->insertions : unit->insertions;
}

/* Ends the seeks that are due, looks at READY, and sets the event for the next time that either is needed. */
static void update_units(struct upd765 *fdc, uint64_t now) {
    uint64_t next = now < fdc->polls_from ? fdc->polls_from : NEVER;
    for (unsigned i = 0; i < UPD765_UNITS; i++) {
        struct upd765_unit *unit = &fdc->units[i];
        if (unit->seek_ends_at <= now) {
            unit->status = unit->seek_status;
            unit->seek_ends_at = NEVER;
        }
        if (is_idle(fdc) && now >= fdc->polls_from && !unit->is_busy) {
            poll_ready(fdc, i, now);
        }
        const struct floppy_drive *drive = upd765_drive(fdc, i);
        uint64_t ready_changes_at = drive ? floppy_drive_ready_changes_at(drive, now) : NEVER;
        next = MIN(next, MIN(unit->seek_ends_at, ready_changes_at));
    }
    if (next == NEVER) {
        event_cancel(&fdc->unit_change);
    } else {
        event_schedule(&fdc->unit_change, next);
    }
    update_interrupt(fdc, now);
}

void upd765_drives_changed(struct upd765 *fdc, uint64_t now) {
    if (fdc->inputs.reset) {
        return;
    }
    if (upd765_executes(fdc)) {
        upd765_execution_check_drive(fdc, now);
    }
    update_units(fdc, now);
}

static void on_unit_change(void *context, uint64_t now) {
    upd765_drives_changed(context, now);
}

static void on_execution(void *context, uint64_t now) {
    upd765_execution_step(context, now);
    update_interrupt(context, now);
}

void upd765_init(struct upd765 *fdc, struct upd765_wiring wiring, struct event_queue *events,
                 uint32_t clock_hz) {
    memset(fdc, 0, offsetof(struct upd765, field)); /* Most of the field is never touched. */
    fdc->wiring = wiring;
    fdc->clock_hz = clock_hz;
    for (unsigned i = 0; i < UPD765_UNITS; i++) {
        fdc->units[i].seek_ends_at = NEVER;
    }
    event_init(&fdc->execution, events, on_execution, fdc);
    event_init(&fdc->unit_change, events, on_unit_change, fdc);
}

void upd765_reset(struct upd765 *fdc, uint64_t now) {
    event_cancel(&fdc->execution);
    event_cancel(&fdc->unit_change);
    fdc->phase = UPD765_COMMAND;
    fdc->command_length = 0;
    fdc->position = fdc->length = fdc->field_size = 0;
    fdc->result_interrupt = false;
    for (unsigned i = 0; i < UPD765_UNITS; i++) {
        fdc->units[i] = (struct upd765_unit){.cylinder = fdc->units[i].cylinder, .seek_ends_at = NEVER};
    }
    fdc->polls_from = now + cycles_of_ms(fdc, 1);
    update_interrupt(fdc, now);
    upd765_drives_changed(fdc, now);
}

void upd765_set_inputs(struct upd765 *fdc, struct upd765_inputs inputs, uint64_t now) {
    bool reset_changes = inputs.reset != fdc->inputs.reset;
    fdc->inputs = inputs;
    if (reset_changes) {
        upd765_reset(fdc, now);
    } else {
        upd765_drives_changed(fdc, now);
    }
}

void upd765_terminal_count(struct upd765 *fdc, uint64_t now) {
    if (upd765_executes(fdc)) {
        upd765_execution_terminate(fdc, now);
        update_interrupt(fdc, now);
    }
}

static void start_seek(struct upd765 *fdc, uint64_t now) {
    unsigned number = upd765_unit(fdc);
    struct upd765_unit *unit = &fdc->units[number];
    struct floppy_drive *drive = upd765_drive(fdc, number);
    poll_ready(fdc, number, now);
    unit->status = 0;
    unit->is_busy = true;
    unit->seek_status = ST0_SE | number;
    int steps = 0;
    if (!unit->was_ready) {
        unit->seek_status |= ST0_ABNORMAL | ST0_NR;
    } else if (upd765_code(fdc) == SEEK) {
        steps = fdc->command[BYTE_C] - unit->cylinder;
        unit->cylinder = fdc->command[BYTE_C];
    } else {
        bool finds_track_0 = drive && drive->cylinder <= RECALIBRATE_MAX_STEPS;
        steps = finds_track_0 ? -drive->cylinder : -RECALIBRATE_MAX_STEPS;
        unit->seek_status |= finds_track_0 ? 0 : ST0_ABNORMAL | ST0_EC;
        unit->cylinder = 0;
    }
    unit->seek_ends_at = now + cycles_of_ms(fdc, MAX(steps, -steps) * (SLOWEST_STEP_MS - fdc->step_rate));
    if (drive && unit->was_ready) {
        floppy_drive_step(drive, steps);
        floppy_drive_keep_busy(drive, unit->seek_ends_at);
    }
}

static void give_result(struct upd765 *fdc, uint8_t first, uint8_t second, unsigned length) {
    fdc->result[0] = first;
    fdc->result[1] = second;
    fdc->result_length = length;
    fdc->result_position = 0;
    fdc->phase = UPD765_RESULT;
}

static void sense_interrupt_status(struct upd765 *fdc) {
    for (struct upd765_unit *unit = fdc->units; unit < fdc->units + UPD765_UNITS; unit++) {
        if (unit->status != 0) {
            give_result(fdc, unit->status, unit->cylinder, 2);
            unit->status = 0;
            unit->is_busy = false;
            return;
        }
    }
    give_result(fdc, ST0_INVALID, 0, 1);
}

static uint8_t drive_status(const struct upd765 *fdc, uint64_t now) {
    unsigned number = upd765_unit(fdc);
    const struct floppy_drive *drive = upd765_drive(fdc, number);
    uint8_t st3 =
        (fdc->command[BYTE_HU] & (HU_HEAD | HU_UNIT)) | (upd765_sees_ready(fdc, number, now) ? ST3_READY : 0);
    if (drive) {
        /* Only 8-inch drives can tell that a disk has two sides. */
        bool is_two_sided =
            drive->disk && floppy_disk_is_fast(drive->disk) && floppy_disk_heads(drive->disk) == 2;
        st3 |= (floppy_drive_is_protected(drive) ? ST3_PROTECTED : 0) |
               (drive->cylinder == 0 ? ST3_TRACK_0 : 0) | (is_two_sided ? ST3_TWO_SIDED : 0);
    }
    return st3;
}

static void run_command(struct upd765 *fdc, uint64_t now) {
    for (unsigned i = 0; i < UPD765_UNITS; i++) {
        if (fdc->wiring.drives[i]) {
            fdc->wiring.drives[i]->commanded_at = now;
        }
    }
    switch (upd765_code(fdc)) {
    case SPECIFY:
        fdc->step_rate = fdc->command[1] >> 4;
        fdc->is_polled = fdc->command[2] & SPECIFY_ND;
        break;
    case SENSE_DRIVE_STATUS: give_result(fdc, drive_status(fdc, now), 0, 1); break;
    case SENSE_INTERRUPT_STATUS: sense_interrupt_status(fdc); break;
    case RECALIBRATE:
    case SEEK: start_seek(fdc, now); break;
    default:
        if (commands[upd765_code(fdc)].name) {
            upd765_execution_start(fdc, now);
        } else {
            give_result(fdc, ST0_INVALID, 0, 1);
        }
    }
}

uint8_t upd765_read_status(const struct upd765 *fdc) {
    uint8_t status = 0;
    for (unsigned i = 0; i < UPD765_UNITS; i++) {
        status |= fdc->units[i].is_busy << i;
    }
    if (fdc->phase == UPD765_COMMAND) {
        return status | MSR_RQM | (fdc->command_length > 0 ? MSR_CB : 0);
    }
    if (fdc->phase == UPD765_RESULT) {
        return status | MSR_RQM | MSR_DIO | MSR_CB;
    }
    if (!fdc->is_polled) {
        return status | MSR_CB;
    }
    return status | MSR_EXM | MSR_CB | (upd765_execution_reads(fdc) ? MSR_DIO : 0) |
           (fdc->phase == UPD765_BYTE_READY ? MSR_RQM : 0);
}

uint8_t upd765_read_data(struct upd765 *fdc, uint64_t now) {
    uint8_t value = OPEN_BUS;
    if (fdc->phase == UPD765_BYTE_READY && upd765_execution_reads(fdc)) {
        value = upd765_execution_move_byte(fdc, 0, now);
        update_interrupt(fdc, now);
    } else if (fdc->phase == UPD765_RESULT) {
        value = fdc->result[fdc->result_position++];
        fdc->result_interrupt = false;
        if (fdc->result_position == fdc->result_length) {
            fdc->phase = UPD765_COMMAND;
        }
        update_units(fdc, now);
    }
    return value;
}

void upd765_write_data(struct upd765 *fdc, uint8_t value, uint64_t now) {
    if (fdc->phase == UPD765_BYTE_READY && !upd765_execution_reads(fdc)) {
        upd765_execution_move_byte(fdc, value, now);
        update_interrupt(fdc, now);
    } else if (fdc->phase == UPD765_COMMAND && !fdc->inputs.reset) {
        fdc->command[fdc->command_length++] = value;
        if (fdc->command_length > commands[upd765_code(fdc)].parameters) {
            fdc->command_length = 0;
            run_command(fdc, now);
            update_units(fdc, now);
        }
    }
}

static void transfer_unit(struct upd765_unit *unit, struct state *state) {
    state_u8(state, "cylinder", &unit->cylinder);
    state_u8(state, "status", &unit->status);
    state_u8(state, "seek_status", &unit->seek_status);
    state_u64(state, "seek_ends_at", &unit->seek_ends_at);
    state_bool(state, "busy", &unit->is_busy);
    state_bool(state, "ready", &unit->was_ready);
    state_u8(state, "insertions", &unit->insertions);
}

static void transfer_execution(struct upd765 *fdc, struct state *state) {
    event_transfer(&fdc->execution, state, "execution");
    state_u8(state, "end_code", &fdc->end_code);
    state_u8(state, "st1", &fdc->st1);
    state_u8(state, "st2", &fdc->st2);
    state_u8(state, "disk_in_use", &fdc->disk_in_use);
    state_u8(state, "sector_index", &fdc->sector_index);
    state_u8(state, "sector_marks", &fdc->sector_marks);
    state_u8(state, "sectors_done", &fdc->sectors_done);
    state_bool(state, "terminal_count", &fdc->terminal_count);
    state_bool(state, "scan_differs", &fdc->scan_differs);
    state_bool(state, "scan_fails", &fdc->scan_fails);
    STATE_RANGE(state, "field_starts_at", fdc->field_starts_at, LATEST_TIME);
    STATE_RANGE(state, "field_size", fdc->field_size, sizeof fdc->field);
    STATE_RANGE(state, "length", fdc->length, fdc->field_size);
    STATE_RANGE(state, "position", fdc->position, fdc->length);
    state_array(state, "field", fdc->field, fdc->field_size);
    bool awaits_byte = fdc->phase == UPD765_BYTE_DUE || fdc->phase == UPD765_BYTE_READY;
    state_require(state, !awaits_byte || fdc->position < fdc->length, "position");
}

void upd765_transfer(struct upd765 *fdc, struct state *state) {
    state_bool(state, "reset", &fdc->inputs.reset);
    state_bool(state, "fast_clock", &fdc->inputs.fast_clock);
    state_bool(state, "force_ready", &fdc->inputs.force_ready);
    state_bool(state, "deselect", &fdc->inputs.deselect);
    for (unsigned i = 0; i < UPD765_UNITS; i++) {
        state_enter_item(state, "unit", i);
        transfer_unit(&fdc->units[i], state);
        state_leave(state);
    }
    event_transfer(&fdc->unit_change, state, "unit_change");
    STATE_RANGE(state, "step_rate", fdc->step_rate, SLOWEST_STEP_MS - 1);
    state_bool(state, "polled", &fdc->is_polled);
    STATE_RANGE(state, "polls_from", fdc->polls_from, LATEST_TIME);
    state_bool(state, "interrupt", &fdc->interrupt);
    state_bool(state, "result_interrupt", &fdc->result_interrupt);
    STATE_RANGE(state, "phase", fdc->phase, UPD765_RESULT);
    state_array(state, "command", fdc->command, sizeof fdc->command);
    STATE_RANGE(state, "command_length", fdc->command_length, UPD765_COMMAND_BYTES - 1);
    state_array(state, "result", fdc->result, sizeof fdc->result);
    STATE_RANGE(state, "result_length", fdc->result_length, UPD765_RESULT_BYTES);
    STATE_RANGE(state, "result_position", fdc->result_position, fdc->result_length);
    state_require(state, fdc->phase != UPD765_RESULT || fdc->result_position < fdc->result_length,
                  "result_position");
    transfer_execution(fdc, state);
}

void upd765_inspect(const struct upd765 *fdc, struct inspector *inspector) {
    const char *phase = upd765_executes(fdc)          ? "execution"
                        : fdc->phase == UPD765_RESULT ? "result"
                                                      : "command";
    const char *name = commands[upd765_code(fdc)].name;
    const uint8_t *command = fdc->command;
    inspect_field(inspector, "status", "%02Xh, %s", upd765_read_status(fdc),
                  fdc->inputs.reset ? "held in reset"
                  : is_idle(fdc)    ? "idle"
                                    : phase);
    inspect_field(inspector, "last command", "%s", name ? name : "none");
    inspect_field(inspector, "sector", "drive %u, cylinder %u, head %u, sector %u", upd765_unit(fdc),
                  command[BYTE_C], command[BYTE_H], command[BYTE_R]);
    inspect_field(inspector, "last result", "%02Xh %02Xh %02Xh", fdc->result[0], fdc->result[1],
                  fdc->result[2]);
    inspect_field(inspector, "transfers", "%s", fdc->is_polled ? "polled" : "by DMA");
    inspect_field(inspector, "interrupt", "%s", fdc->interrupt ? "active" : "inactive");
    inspect_field(inspector, "cylinders", "%u, %u, %u, %u", fdc->units[0].cylinder, fdc->units[1].cylinder,
                  fdc->units[2].cylinder, fdc->units[3].cylinder);
}
