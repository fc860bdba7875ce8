#include "core/chips/fd1791.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/state.h"
#include "core/chips/fd1791_track.h"

/* Commands, without their options. */
enum operation {
    RESTORE = 0x00,
    SEEK = 0x10,
    STEP = 0x20,
    STEP_IN = 0x40,
    STEP_OUT = 0x60,
    READ_SECTOR = 0x80,
    WRITE_SECTOR = 0xa0,
    READ_ADDRESS = 0xc0,
    FORCE_INTERRUPT = 0xd0,
    READ_TRACK = 0xe0,
    WRITE_TRACK = 0xf0,
};

enum { STEP_RATE = 0x03, VERIFIES = 0x04, LOADS_HEAD = 0x08, UPDATES_TRACK = 0x10 };
enum { WRITES_DELETED = 0x01, COMPARES_SIDE = 0x02, SETTLES = 0x04, SIDE_1 = 0x08, MULTIPLE = 0x10 };
enum { ON_READY = 0x01, ON_NOT_READY = 0x02, ON_INDEX = 0x04, IMMEDIATELY = 0x08, CONDITIONS = 0x0f };

enum { SETTLING_MS = 30, TURN_MS = 200, SEARCH_TURNS = 5, IDLE_TURNS = 15, MOST_RESTORE_STEPS = 255 };
enum { BYTES_FROM_ID_TO_GATE = 22, SIZE_CODE_BITS = 3, RESET_COMMAND = RESTORE | STEP_RATE };

_Static_assert((int)FD1791_TRACK_BYTES <= (int)SECTOR_MAX_BYTES, "a track must fit into the field");

static enum operation operation_of(uint8_t command) {
    bool has_option_in_bit_4 = command >= STEP && command < READ_ADDRESS;
    return command & (has_option_in_bit_4 ? 0xe0 : 0xf0);
}

static bool is(const struct fd1791 *fdc, enum operation operation) {
    return operation_of(fdc->command) == operation;
}

/* Type I, or a Force interrupt that found nothing to end. */
static bool has_seek_status(const struct fd1791 *fdc) {
    return fdc->command < READ_SECTOR || is(fdc, FORCE_INTERRUPT);
}

static uint64_t time_of_ms(const struct fd1791 *fdc, unsigned milliseconds) {
    return (uint64_t)fdc->clock_hz * milliseconds / 1000;
}

static uint64_t time_of_bytes(const struct fd1791 *fdc, unsigned count) {
    return count * floppy_recording_byte_time(FD1791_RECORDING, fdc->clock_hz);
}

static bool is_ready(const struct fd1791 *fdc, uint64_t now) {
    return fdc->drive && floppy_drive_is_ready(fdc->drive, now);
}

static bool is_on_track_0(const struct fd1791 *fdc) {
    return fdc->drive && fdc->drive->cylinder == 0;
}

static uint64_t next_index(const struct fd1791 *fdc, uint64_t now) {
    return fdc->drive ? floppy_drive_next_index(fdc->drive, now) : now + time_of_ms(fdc, TURN_MS);
}

static const struct floppy_track *passing_track(const struct fd1791 *fdc, uint64_t now) {
    return is_ready(fdc, now) ? floppy_drive_track(fdc->drive, fdc->side, FD1791_RECORDING) : NULL;
}

static void wait_in(struct fd1791 *fdc, enum fd1791_phase phase, uint64_t until) {
    fdc->phase = phase;
    event_schedule(&fdc->work, until);
    if (fdc->drive) {
        floppy_drive_keep_busy(fdc->drive, until);
    }
}

static void stop(struct fd1791 *fdc, uint64_t now) {
    event_cancel(&fdc->work);
    fdc->phase = FD1791_IDLE;
    fdc->position = fdc->length = 0;
    if (fdc->head_unloads_at == NEVER) {
        fdc->head_unloads_at = now + time_of_ms(fdc, IDLE_TURNS * TURN_MS);
    }
}

static void finish(struct fd1791 *fdc, uint8_t errors, uint64_t now) {
    stop(fdc, now);
    fdc->errors |= errors;
    fdc->intrq = true;
}

static void begin_field(struct fd1791 *fdc, enum fd1791_phase phase, unsigned length, uint64_t at) {
    fdc->position = 0;
    fdc->length = length;
    wait_in(fdc, phase, at);
}

static void await_id(struct fd1791 *fdc, uint64_t now) {
    const struct floppy_track *track = passing_track(fdc, now);
    uint64_t ends_at = next_index(fdc, now);
    if (track && is(fdc, READ_ADDRESS)) {
        uint64_t rest_of_id = time_of_bytes(fdc, FD1791_ID_BYTES - 1);
        unsigned index = floppy_drive_next_id(fdc->drive, track, now + rest_of_id, &ends_at);
        fd1791_spell_id(&track->sectors[index], fdc->field);
        fdc->sector_marks = track->sectors[index].marks;
        begin_field(fdc, FD1791_READING, FD1791_ID_BYTES, ends_at - rest_of_id);
        return;
    }
    if (track) {
        floppy_drive_next_id(fdc->drive, track, now, &ends_at);
    }
    wait_in(fdc, FD1791_SEARCHING, MAX(MIN(ends_at, fdc->gives_up_at), now + 1));
}

static void begin_search(struct fd1791 *fdc, uint64_t now) {
    fdc->position = fdc->length = 0;
    fdc->gives_up_at = next_index(fdc, now) + time_of_ms(fdc, (SEARCH_TURNS - 1) * TURN_MS);
    await_id(fdc, now);
}

static bool is_wanted(const struct fd1791 *fdc, struct sector_id id) {
    bool is_other_side = fdc->command & COMPARES_SIDE && (id.head & 1) != !!(fdc->command & SIDE_1);
    return id.cylinder == fdc->track &&
           (has_seek_status(fdc) || (id.number == fdc->sector && !is_other_side));
}

static void begin_sector(struct fd1791 *fdc, const struct floppy_track *track, unsigned index, uint64_t now) {
    struct sector_id id = track->sectors[index].id;
    unsigned length = 128U << (id.size_code & SIZE_CODE_BITS);
    floppy_track_read(track, index, fdc->field);
    fdc->sector_index = index;
    /* The chip knows only four sizes, and looks for the CRC of a larger sector among its data. */
    fdc->sector_marks = track->sectors[index].marks | (length == sector_size(id) ? 0 : SECTOR_DATA_ERROR);
    if (is(fdc, WRITE_SECTOR)) {
        fdc->drq = true;
        begin_field(fdc, FD1791_OPENING_GATE, length, now + time_of_bytes(fdc, BYTES_FROM_ID_TO_GATE));
    } else {
        fdc->errors &= ~FD1791_DELETED;
        fdc->errors |= fdc->sector_marks & SECTOR_DELETED ? FD1791_DELETED : 0;
        begin_field(fdc, FD1791_READING, length, now + time_of_bytes(fdc, FD1791_BYTES_FROM_ID_TO_DATA + 1));
    }
}

/* The track is looked up afresh, since the drive, the side or the disk may have changed during the wait. */
static void examine_id(struct fd1791 *fdc, uint64_t now) {
    const struct floppy_track *track = passing_track(fdc, now);
    uint64_t ends_at = NEVER;
    unsigned index = track ? floppy_drive_next_id(fdc->drive, track, now - 1, &ends_at) : 0;
    if (track && ends_at == now && is_wanted(fdc, track->sectors[index].id)) {
        uint8_t marks = track->sectors[index].marks;
        fdc->errors &= ~FD1791_CRC_ERROR;
        if (marks & SECTOR_ID_ERROR) {
            fdc->errors |= FD1791_CRC_ERROR;
        } else if (has_seek_status(fdc)) {
            finish(fdc, 0, now);
            return;
        } else if (is(fdc, WRITE_SECTOR) || !(marks & SECTOR_NO_DATA)) {
            begin_sector(fdc, track, index, now);
            return;
        }
    }
    if (now >= fdc->gives_up_at) {
        finish(fdc, FD1791_NOT_FOUND, now);
    } else {
        await_id(fdc, now);
    }
}

static void read_byte(struct fd1791 *fdc, uint64_t now) {
    fdc->errors |= fdc->drq ? FD1791_LOST_DATA : 0;
    fdc->data = fdc->field[fdc->position++];
    fdc->drq = true;
    if (fdc->position < fdc->length) {
        wait_in(fdc, FD1791_READING, now + time_of_bytes(fdc, 1));
    } else {
        wait_in(fdc, FD1791_ENDING, now + time_of_bytes(fdc, is(fdc, READ_SECTOR) ? FD1791_CRC_BYTES : 1));
    }
}

static void write_byte(struct fd1791 *fdc, uint64_t now) {
    uint8_t byte = fdc->drq ? 0 : fdc->data;
    fdc->errors |= fdc->drq ? FD1791_LOST_DATA : 0;
    fdc->field[fdc->position++] = byte;
    bool formats = is(fdc, WRITE_TRACK);
    uint64_t next_at = now + time_of_bytes(fdc, formats && byte == FD1791_WRITES_CRC ? FD1791_CRC_BYTES : 1);
    fdc->drq = fdc->position < fdc->length && (!formats || next_at < fdc->gives_up_at);
    if (fdc->drq) {
        wait_in(fdc, FD1791_WRITING, next_at);
    } else {
        wait_in(fdc, FD1791_ENDING, next_at + time_of_bytes(fdc, formats ? 0 : FD1791_CRC_BYTES));
    }
}

static void open_gate(struct fd1791 *fdc, uint64_t now) {
    if (fdc->drq) {
        finish(fdc, FD1791_LOST_DATA, now);
    } else {
        unsigned preamble = is(fdc, WRITE_TRACK) ? 0 : FD1791_BYTES_FROM_ID_TO_DATA - BYTES_FROM_ID_TO_GATE;
        wait_in(fdc, FD1791_WRITING, now + time_of_bytes(fdc, preamble));
    }
}

/* Puts what has been written onto the disk. A sector that was cut short has no valid CRC. */
static void record(struct fd1791 *fdc, uint64_t now) {
    if (fdc->position == 0 || !is_ready(fdc, now)) {
        return;
    }
    if (is(fdc, WRITE_TRACK)) {
        floppy_drive_write_track(fdc->drive, fdc->side,
                                 fd1791_parse_track((struct bytes){fdc->field, fdc->position}));
    } else if (is(fdc, WRITE_SECTOR)) {
        uint8_t marks = (fdc->command & WRITES_DELETED ? SECTOR_DELETED : 0) |
                        (fdc->position < fdc->length ? SECTOR_DATA_ERROR : 0);
        floppy_drive_write_sector(fdc->drive, fdc->side, fdc->sector_index,
                                  (struct bytes){fdc->field, fdc->length}, marks);
    }
}

static void end_field(struct fd1791 *fdc, uint64_t now) {
    record(fdc, now);
    if (is(fdc, READ_ADDRESS)) {
        fdc->sector = fdc->length > 0 ? fdc->field[0] : 0;
        finish(fdc, fdc->sector_marks & SECTOR_ID_ERROR ? FD1791_CRC_ERROR : 0, now);
    } else if (is(fdc, READ_SECTOR) && fdc->sector_marks & SECTOR_DATA_ERROR) {
        finish(fdc, FD1791_CRC_ERROR, now);
    } else if ((is(fdc, READ_SECTOR) || is(fdc, WRITE_SECTOR)) && fdc->command & MULTIPLE) {
        fdc->sector++;
        begin_search(fdc, now);
    } else {
        finish(fdc, 0, now);
    }
}

static void begin_track(struct fd1791 *fdc, uint64_t now) {
    uint64_t index_at = next_index(fdc, now);
    fdc->gives_up_at = next_index(fdc, index_at);
    if (is(fdc, WRITE_TRACK)) {
        memset(fdc->field, 0, FD1791_TRACK_BYTES);
        fdc->drq = true;
        begin_field(fdc, FD1791_OPENING_GATE, FD1791_TRACK_BYTES, index_at);
    } else {
        fd1791_spell_track(fdc->drive, fdc->side, fdc->field);
        begin_field(fdc, FD1791_READING, FD1791_TRACK_BYTES, index_at + time_of_bytes(fdc, 1));
    }
}

static void begin_with_settled_head(struct fd1791 *fdc, uint64_t now) {
    bool writes = is(fdc, WRITE_SECTOR) || is(fdc, WRITE_TRACK);
    if (!has_seek_status(fdc) && !is_ready(fdc, now)) {
        finish(fdc, 0, now);
    } else if (writes && floppy_drive_is_protected(fdc->drive)) {
        finish(fdc, FD1791_PROTECTED, now);
    } else if (is(fdc, READ_TRACK) || is(fdc, WRITE_TRACK)) {
        begin_track(fdc, now);
    } else {
        begin_search(fdc, now);
    }
}

static void load_head(struct fd1791 *fdc, bool settles, uint64_t now) {
    fdc->head_unloads_at = NEVER;
    if (settles) {
        wait_in(fdc, FD1791_SETTLING, now + time_of_ms(fdc, SETTLING_MS));
    } else {
        begin_with_settled_head(fdc, now);
    }
}

static void step(struct fd1791 *fdc, uint64_t now) {
    static const uint8_t step_ms[] = {6, 12, 20, 30};
    bool goes_on = is(fdc, RESTORE) || (is(fdc, SEEK) ? fdc->track != fdc->data : fdc->steps == 0);
    if (goes_on && is(fdc, SEEK)) {
        fdc->steps_inwards = fdc->data > fdc->track;
    }
    if (goes_on && !fdc->steps_inwards && is_on_track_0(fdc)) {
        fdc->track = 0;
        goes_on = false;
    }
    if (!goes_on && fdc->command & VERIFIES) {
        load_head(fdc, true, now);
    } else if (!goes_on || (is(fdc, RESTORE) && fdc->steps == MOST_RESTORE_STEPS)) {
        finish(fdc, goes_on ? FD1791_NOT_FOUND : 0, now);
    } else {
        int direction = fdc->steps_inwards ? 1 : -1;
        fdc->track += fdc->command < STEP || fdc->command & UPDATES_TRACK ? direction : 0;
        fdc->steps++;
        if (fdc->drive) {
            floppy_drive_step(fdc->drive, direction);
        }
        wait_in(fdc, FD1791_STEPPING, now + time_of_ms(fdc, step_ms[fdc->command & STEP_RATE]));
    }
}

static void work(void *context, uint64_t now) {
    struct fd1791 *fdc = context;
    switch (fdc->phase) {
    case FD1791_IDLE: break;
    case FD1791_STEPPING: step(fdc, now); break;
    case FD1791_SETTLING: begin_with_settled_head(fdc, now); break;
    case FD1791_SEARCHING: examine_id(fdc, now); break;
    case FD1791_READING: read_byte(fdc, now); break;
    case FD1791_OPENING_GATE: open_gate(fdc, now); break;
    case FD1791_WRITING: write_byte(fdc, now); break;
    case FD1791_ENDING: end_field(fdc, now); break;
    }
}

/* Raises the interrupts that Force interrupt has asked for. A changed disk was not ready for a moment. */
static void watch_drive(struct fd1791 *fdc, bool was_away, uint64_t now) {
    bool ready = is_ready(fdc, now);
    bool has_fallen = fdc->was_ready && (!ready || was_away);
    bool has_risen = ready && (!fdc->was_ready || was_away);
    fdc->was_ready = ready;
    fdc->intrq |=
        (fdc->interrupt_conditions & ((has_fallen ? ON_NOT_READY : 0) | (has_risen ? ON_READY : 0))) != 0;
    uint64_t due = NEVER;
    if (fdc->drive && fdc->interrupt_conditions & ~IMMEDIATELY) {
        due = floppy_drive_ready_changes_at(fdc->drive, now);
        due = ready && fdc->interrupt_conditions & ON_INDEX ? MIN(due, next_index(fdc, now)) : due;
    }
    event_schedule(&fdc->watch, due);
}

static void watch(void *context, uint64_t now) {
    struct fd1791 *fdc = context;
    fdc->intrq |=
        fdc->interrupt_conditions & ON_INDEX && is_ready(fdc, now) && next_index(fdc, now - 1) == now;
    watch_drive(fdc, false, now);
}

static void force_interrupt(struct fd1791 *fdc, uint8_t command, uint64_t now) {
    if (fdc->phase == FD1791_IDLE) {
        fdc->command = command;
        fdc->errors = 0;
    }
    record(fdc, now);
    stop(fdc, now);
    fdc->drq = false;
    /* The line is let go only by the next status read or command after a plain D0h. */
    uint8_t held = command & CONDITIONS ? fdc->interrupt_conditions & IMMEDIATELY : 0;
    fdc->interrupt_conditions = (command & CONDITIONS) | held;
    fdc->intrq |= (command & IMMEDIATELY) != 0;
    fdc->was_ready = is_ready(fdc, now);
    watch_drive(fdc, false, now);
}

static void start(struct fd1791 *fdc, uint8_t command, uint64_t now) {
    fdc->command = command;
    fdc->errors = fdc->steps = 0;
    fdc->drq = false;
    fdc->interrupt_conditions &= IMMEDIATELY;
    event_cancel(&fdc->watch);
    if (has_seek_status(fdc)) {
        fdc->head_unloads_at = command & LOADS_HEAD ? NEVER : 0;
        fdc->steps_inwards = is(fdc, STEP_IN) || (fdc->steps_inwards && (is(fdc, STEP) || is(fdc, SEEK)));
        if (is(fdc, RESTORE)) {
            fdc->track = MOST_RESTORE_STEPS;
            fdc->data = 0;
        }
        wait_in(fdc, FD1791_STEPPING, now + time_of_bytes(fdc, 1));
    } else if (is_ready(fdc, now)) {
        load_head(fdc, command & SETTLES, now);
    } else {
        finish(fdc, 0, now);
    }
}

void fd1791_init(struct fd1791 *fdc, uint32_t clock_hz, struct event_queue *events) {
    *fdc = (struct fd1791){.clock_hz = clock_hz};
    event_init(&fdc->work, events, work, fdc);
    event_init(&fdc->watch, events, watch, fdc);
}

void fd1791_reset(struct fd1791 *fdc, uint64_t now) {
    stop(fdc, now);
    fdc->interrupt_conditions = 0;
    fdc->intrq = false;
    fdc->sector = 1;
    start(fdc, RESET_COMMAND, now);
}

void fd1791_select(struct fd1791 *fdc, struct floppy_drive *drive, unsigned side, uint64_t now) {
    bool was_away = drive && drive == fdc->drive && drive->insertions != fdc->insertions;
    bool has_lost_track = was_away || drive != fdc->drive || side != fdc->side || !is_ready(fdc, now);
    /* The rest of a field must not go to another disk, nor pass for good data. */
    if (has_lost_track && fdc->length > 0) {
        finish(fdc, FD1791_CRC_ERROR, now);
    }
    fdc->drive = drive;
    fdc->side = side;
    fdc->insertions = drive ? drive->insertions : 0;
    watch_drive(fdc, was_away, now);
}

static uint8_t status(const struct fd1791 *fdc, uint64_t now) {
    uint8_t bits = fdc->errors | (fdc->phase == FD1791_IDLE ? 0 : FD1791_BUSY) |
                   (is_ready(fdc, now) ? 0 : FD1791_NOT_READY);
    if (!has_seek_status(fdc)) {
        return bits | (fdc->drq ? FD1791_DATA_REQUEST : 0);
    }
    bits |= fdc->drive && floppy_drive_at_index(fdc->drive, now) ? FD1791_INDEX : 0;
    bits |= fdc->drive && floppy_drive_is_protected(fdc->drive) ? FD1791_PROTECTED : 0;
    return bits | (is_on_track_0(fdc) ? FD1791_TRACK_0 : 0) |
           (fd1791_head_is_loaded(fdc, now) ? FD1791_HEAD_LOADED : 0);
}

static bool keeps_intrq(const struct fd1791 *fdc) {
    return fdc->interrupt_conditions & IMMEDIATELY;
}

uint8_t fd1791_read(struct fd1791 *fdc, enum fd1791_port port, uint64_t now) {
    switch (port) {
    case FD1791_STATUS_COMMAND: fdc->intrq = keeps_intrq(fdc); return status(fdc, now);
    case FD1791_TRACK: return fdc->track;
    case FD1791_SECTOR: return fdc->sector;
    default: fdc->drq = false; return fdc->data;
    }
}

void fd1791_write(struct fd1791 *fdc, enum fd1791_port port, uint8_t value, uint64_t now) {
    switch (port) {
    case FD1791_STATUS_COMMAND:
        fdc->intrq = keeps_intrq(fdc);
        if (operation_of(value) == FORCE_INTERRUPT) {
            force_interrupt(fdc, value, now);
        } else if (fdc->phase == FD1791_IDLE) {
            start(fdc, value, now);
        }
        break;
    case FD1791_TRACK: fdc->track = value; break;
    case FD1791_SECTOR: fdc->sector = value; break;
    default: fdc->data = value; fdc->drq = false;
    }
}

uint64_t fd1791_steady_until(const struct fd1791 *fdc, enum fd1791_port port, uint64_t now) {
    if (port != FD1791_STATUS_COMMAND) {
        return port == FD1791_DATA && fdc->drq ? now : NEVER;
    }
    if (fdc->intrq != keeps_intrq(fdc)) {
        return now;
    }
    uint64_t until = fd1791_head_is_loaded(fdc, now) ? fdc->head_unloads_at : NEVER;
    if (fdc->drive) {
        uint64_t drive_changes_at = has_seek_status(fdc) ? floppy_drive_index_changes_at(fdc->drive, now)
                                                         : floppy_drive_ready_changes_at(fdc->drive, now);
        until = MIN(until, drive_changes_at);
    }
    return until;
}

void fd1791_transfer(struct fd1791 *fdc, struct state *state) {
    state_u8(state, "command", &fdc->command);
    state_u8(state, "track", &fdc->track);
    state_u8(state, "sector", &fdc->sector);
    state_u8(state, "data", &fdc->data);
    state_u8(state, "errors", &fdc->errors);
    state_bool(state, "drq", &fdc->drq);
    state_bool(state, "intrq", &fdc->intrq);
    state_bool(state, "steps_inwards", &fdc->steps_inwards);
    state_u8(state, "steps", &fdc->steps);
    state_u64(state, "head_unloads_at", &fdc->head_unloads_at);
    STATE_RANGE(state, "interrupt_conditions", fdc->interrupt_conditions, CONDITIONS);
    state_bool(state, "was_ready", &fdc->was_ready);
    state_u8(state, "insertions", &fdc->insertions);
    event_transfer(&fdc->watch, state, "watch");
    STATE_RANGE(state, "phase", fdc->phase, FD1791_ENDING);
    event_transfer(&fdc->work, state, "work");
    STATE_RANGE(state, "gives_up_at", fdc->gives_up_at, 2 * LATEST_TIME);
    state_u8(state, "sector_index", &fdc->sector_index);
    state_u8(state, "sector_marks", &fdc->sector_marks);
    STATE_RANGE(state, "length", fdc->length, FD1791_TRACK_BYTES);
    STATE_RANGE(state, "position", fdc->position, fdc->length);
    state_array(state, "field", fdc->field, fdc->length);
    bool moves_bytes = fdc->phase >= FD1791_READING && fdc->phase <= FD1791_WRITING;
    state_require(state, !moves_bytes || fdc->position < fdc->length, "position");
}

void fd1791_inspect(const struct fd1791 *fdc, struct inspector *inspector, uint64_t now) {
    static const char *const commands[] = {"Restore",      "Seek",
                                           "Step",         "Step",
                                           "Step in",      "Step in",
                                           "Step out",     "Step out",
                                           "Read sector",  "Read sectors",
                                           "Write sector", "Write sectors",
                                           "Read address", "Force interrupt",
                                           "Read track",   "Write track"};
    static const char *const phases[] = {"done",    "stepping",           "settling", "searching",
                                         "reading", "waiting for a byte", "writing",  "ending"};
    inspect_field(inspector, "Command", "%02Xh, %s: %s", fdc->command, commands[fdc->command >> 4],
                  phases[fdc->phase]);
    inspect_field(inspector, "Status", "%02Xh", status(fdc, now));
    inspect_field(inspector, "Track, sector, data", "%u, %u, %02Xh", fdc->track, fdc->sector, fdc->data);
    inspect_field(inspector, "DRQ, INTRQ", "%s, %s", fdc->drq ? "on" : "off", fdc->intrq ? "on" : "off");
}
