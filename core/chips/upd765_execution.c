/* The uPD765's execution phase: finding sectors, and moving their bytes as they pass the head. */
#include <string.h>

#include "core/base/memory.h"
#include "core/chips/upd765_internal.h"

enum {
    ID_BYTES = 4,
    CRC_BYTES = 2,
    GAP_BYTE = 0x4e,
    SCAN_WILDCARD = 0xff,
    BAD_CYLINDER = 0xff,
    /* In MFM bytes; FM takes half as many. */
    BYTES_FROM_ID_TO_DATA = 38,
    BYTES_FROM_INDEX_TO_ID = 160,
    BYTES_AROUND_DATA = 62,
};

static bool is_scan(const struct upd765 *fdc) {
    enum upd765_code code = upd765_code(fdc);
    return code == SCAN_EQUAL || code == SCAN_LOW_OR_EQUAL || code == SCAN_HIGH_OR_EQUAL;
}

static bool writes_sectors(const struct upd765 *fdc) {
    return upd765_code(fdc) == WRITE_DATA || upd765_code(fdc) == WRITE_DELETED_DATA;
}

static bool formats(const struct upd765 *fdc) {
    return upd765_code(fdc) == FORMAT_TRACK;
}

bool upd765_execution_reads(const struct upd765 *fdc) {
    return !writes_sectors(fdc) && !formats(fdc) && !is_scan(fdc);
}

static struct floppy_drive *drive_of(const struct upd765 *fdc) {
    return upd765_drive(fdc, upd765_unit(fdc));
}

static unsigned head_of(const struct upd765 *fdc) {
    return fdc->command[BYTE_HU] & HU_HEAD ? 1 : 0;
}

static struct floppy_recording recording_of(const struct upd765 *fdc) {
    return (struct floppy_recording){.is_mfm = fdc->command[BYTE_CODE] & OPTION_MF,
                                     .is_fast = fdc->inputs.fast_clock};
}

static unsigned gap(const struct upd765 *fdc, unsigned mfm_bytes) {
    return recording_of(fdc).is_mfm ? mfm_bytes : mfm_bytes / 2;
}

static uint64_t time_of_bytes(const struct upd765 *fdc, unsigned count) {
    return count * floppy_recording_byte_time(recording_of(fdc), fdc->clock_hz);
}

static struct sector_id id_at(const uint8_t *bytes) {
    return (struct sector_id){bytes[0], bytes[1], bytes[2], bytes[3]};
}

static struct sector_id wanted_id(const struct upd765 *fdc) {
    return id_at(fdc->command + BYTE_C);
}

static void wait_in(struct upd765 *fdc, enum upd765_phase phase, uint64_t until, uint64_t now) {
    fdc->phase = phase;
    event_schedule(&fdc->execution, MAX(until, now));
    if (drive_of(fdc)) {
        floppy_drive_keep_busy(drive_of(fdc), until);
    }
}

static void finish(struct upd765 *fdc, uint8_t end_code) {
    event_cancel(&fdc->execution);
    fdc->result[0] = end_code | (fdc->command[BYTE_HU] & (HU_HEAD | HU_UNIT));
    fdc->result[1] = fdc->st1;
    fdc->result[2] = fdc->st2;
    memcpy(fdc->result + 3, fdc->command + BYTE_C, ID_BYTES);
    fdc->result_length = UPD765_RESULT_BYTES;
    fdc->result_position = 0;
    fdc->result_interrupt = true;
    fdc->position = fdc->length = fdc->field_size = 0;
    fdc->phase = UPD765_RESULT;
}

static void finish_at(struct upd765 *fdc, uint8_t end_code, uint64_t at, uint64_t now) {
    fdc->end_code = end_code;
    wait_in(fdc, UPD765_ENDING, at, now);
}

/* A sector's bytes follow each other. While formatting, only each sector's ID is transferred. */
static uint64_t byte_due_at(const struct upd765 *fdc, unsigned position) {
    if (formats(fdc)) {
        unsigned lead = gap(fdc, BYTES_FROM_INDEX_TO_ID);
        unsigned spacing =
            (floppy_recording_turn_bytes(recording_of(fdc)) - lead) / MAX(fdc->command[FORMAT_SC], 1);
        position = lead + position / ID_BYTES * spacing + position % ID_BYTES;
    }
    return fdc->field_starts_at + time_of_bytes(fdc, position);
}

static void await_field_end(struct upd765 *fdc, uint64_t now) {
    unsigned bytes =
        formats(fdc) ? floppy_recording_turn_bytes(recording_of(fdc)) : fdc->field_size + (unsigned)CRC_BYTES;
    wait_in(fdc, UPD765_FIELD_END, fdc->field_starts_at + time_of_bytes(fdc, bytes), now);
}

static void await_byte(struct upd765 *fdc, uint64_t now) {
    if (fdc->position < fdc->length && !fdc->terminal_count) {
        wait_in(fdc, UPD765_BYTE_DUE, byte_due_at(fdc, fdc->is_polled ? fdc->position : fdc->length - 1),
                now);
    } else {
        await_field_end(fdc, now);
    }
}

static bool has_other_mark(const struct upd765 *fdc) {
    bool is_deleted = fdc->sector_marks & SECTOR_DELETED;
    return !writes_sectors(fdc) && upd765_code(fdc) != READ_TRACK &&
           is_deleted != (upd765_code(fdc) == READ_DELETED_DATA);
}

static bool is_skipped(const struct upd765 *fdc) {
    return has_other_mark(fdc) && fdc->command[BYTE_CODE] & OPTION_SK;
}

static void begin_sector(struct upd765 *fdc, const struct floppy_track *track, unsigned index,
                         uint64_t id_ends_at, uint64_t now) {
    fdc->sector_index = index;
    fdc->sector_marks = track->sectors[index].marks;
    fdc->field_starts_at = id_ends_at + time_of_bytes(fdc, gap(fdc, BYTES_FROM_ID_TO_DATA));
    if (fdc->sector_marks & SECTOR_ID_ERROR) {
        fdc->st1 |= ST1_DE;
        if (upd765_code(fdc) != READ_TRACK) {
            finish_at(fdc, ST0_ABNORMAL, id_ends_at, now);
            return;
        }
    }
    if (fdc->sector_marks & SECTOR_NO_DATA && !writes_sectors(fdc)) {
        fdc->st1 |= ST1_MA;
        fdc->st2 |= ST2_MD;
        finish_at(fdc, ST0_ABNORMAL, fdc->field_starts_at, now);
        return;
    }
    fdc->field_size = sector_size(wanted_id(fdc));
    memset(fdc->field, writes_sectors(fdc) ? 0 : GAP_BYTE, fdc->field_size);
    if (!writes_sectors(fdc)) {
        floppy_track_read(track, index, fdc->field);
    }
    bool has_short_length = fdc->command[BYTE_N] == 0 && !is_scan(fdc);
    fdc->length = has_short_length ? MIN(fdc->command[BYTE_DTL], fdc->field_size) : fdc->field_size;
    fdc->length = is_skipped(fdc) ? 0 : fdc->length;
    fdc->position = 0;
    fdc->scan_differs = fdc->scan_fails = false;
    await_byte(fdc, now);
}

static void report_id(struct upd765 *fdc, struct sector_id id, uint64_t id_ends_at, uint64_t now) {
    const uint8_t bytes[ID_BYTES] = {id.cylinder, id.head, id.number, id.size_code};
    memcpy(fdc->command + BYTE_C, bytes, ID_BYTES);
    finish_at(fdc, ST0_NORMAL, id_ends_at, now);
}

/* Looks ahead at the IDs that will pass before the second index pulse, and waits for the right one. */
static void find_sector(struct upd765 *fdc, const struct floppy_drive *drive, uint64_t now) {
    const struct floppy_track *track = floppy_drive_track(drive, head_of(fdc), recording_of(fdc));
    enum upd765_code code = upd765_code(fdc);
    uint64_t index_at = floppy_drive_next_index(drive, now);
    uint64_t gives_up_at = index_at + floppy_drive_turn_time(drive);
    uint64_t at = code == READ_TRACK && fdc->sectors_done == 0 ? index_at : now;
    uint8_t wrong_cylinder = 0;
    while (track) {
        unsigned index = floppy_drive_next_id(drive, track, at, &at);
        const struct floppy_sector *sector = &track->sectors[index];
        bool matches = sector_id_equal(sector->id, wanted_id(fdc));
        if (at >= gives_up_at) {
            break;
        }
        if (code == READ_ID && !(sector->marks & SECTOR_ID_ERROR)) {
            report_id(fdc, sector->id, at, now);
            return;
        }
        if (code == READ_TRACK || (code != READ_ID && matches)) {
            fdc->st1 |= matches ? 0 : ST1_ND;
            begin_sector(fdc, track, index, at, now);
            return;
        }
        if (code != READ_ID && sector->id.cylinder != fdc->command[BYTE_C]) {
            wrong_cylinder |= ST2_WC | (sector->id.cylinder == BAD_CYLINDER ? ST2_BC : 0);
        }
    }
    fdc->st1 |= track ? ST1_ND : ST1_MA;
    fdc->st2 |= wrong_cylinder;
    finish_at(fdc, ST0_ABNORMAL, gives_up_at, now);
}

static void search(struct upd765 *fdc, uint64_t now) {
    const struct floppy_drive *drive = drive_of(fdc);
    fdc->position = fdc->length = fdc->field_size = 0;
    if (!drive || !floppy_drive_is_ready(drive, now)) {
        fdc->phase = UPD765_SEARCHING;
        event_cancel(&fdc->execution);
        return;
    }
    fdc->disk_in_use = drive->insertions;
    if ((writes_sectors(fdc) || formats(fdc)) && floppy_drive_is_protected(drive)) {
        fdc->st1 |= ST1_NW;
        finish(fdc, ST0_ABNORMAL);
    } else if (formats(fdc)) {
        fdc->field_starts_at = floppy_drive_next_index(drive, now);
        fdc->length = fdc->field_size = fdc->command[FORMAT_SC] * ID_BYTES;
        memset(fdc->field, 0, fdc->field_size);
        await_byte(fdc, now);
    } else {
        find_sector(fdc, drive, now);
    }
}

void upd765_execution_start(struct upd765 *fdc, uint64_t now) {
    fdc->st1 = fdc->st2 = fdc->sectors_done = 0;
    fdc->terminal_count = false;
    if (upd765_sees_ready(fdc, upd765_unit(fdc), now)) {
        search(fdc, now);
    } else {
        finish(fdc, ST0_ABNORMAL | ST0_NR);
    }
}

static void take_byte(struct upd765 *fdc, uint8_t value) {
    uint8_t *on_disk = &fdc->field[fdc->position++];
    if (!is_scan(fdc)) {
        *on_disk = value;
    } else if (value != *on_disk && value != SCAN_WILDCARD && *on_disk != SCAN_WILDCARD) {
        fdc->scan_differs = true;
        fdc->scan_fails |= upd765_code(fdc) != (*on_disk < value ? SCAN_LOW_OR_EQUAL : SCAN_HIGH_OR_EQUAL);
    }
}

uint8_t upd765_execution_move_byte(struct upd765 *fdc, uint8_t value, uint64_t now) {
    if (upd765_execution_reads(fdc)) {
        value = fdc->field[fdc->position++];
    } else {
        take_byte(fdc, value);
    }
    await_byte(fdc, now);
    return value;
}

static void transfer_by_dma(struct upd765 *fdc) {
    bool reads = upd765_execution_reads(fdc);
    while (fdc->position < fdc->length && !fdc->terminal_count) {
        uint8_t byte = fdc->field[fdc->position];
        enum upd765_dma answer =
            fdc->wiring.dma ? fdc->wiring.dma(fdc->wiring.context, reads, &byte) : UPD765_DMA_REFUSED;
        if (answer == UPD765_DMA_REFUSED) {
            fdc->st1 |= ST1_OR;
            return;
        }
        if (reads) {
            fdc->position++;
        } else {
            take_byte(fdc, byte);
        }
        fdc->terminal_count = answer == UPD765_DMA_TERMINAL_COUNT;
    }
}

static void write_track(struct upd765 *fdc, struct floppy_drive *drive) {
    unsigned size = sector_size((struct sector_id){.size_code = fdc->command[FORMAT_N]});
    unsigned fitting = floppy_recording_turn_bytes(recording_of(fdc)) / (size + gap(fdc, BYTES_AROUND_DATA));
    struct track_builder builder;
    track_builder_start(&builder, recording_of(fdc));
    for (unsigned i = 0; i < MIN(fdc->position / (unsigned)ID_BYTES, fitting); i++) {
        struct sector_id id = id_at(fdc->field + i * ID_BYTES);
        /* If the ID claims another size than was written, the CRC is not where a reader looks for it. */
        track_builder_add(&builder, id, sector_size(id) == size ? 0 : SECTOR_DATA_ERROR,
                          fdc->command[FORMAT_FILLER]);
    }
    floppy_drive_write_track(drive, head_of(fdc), track_builder_finish(&builder));
}

static void go_to_next_sector(struct upd765 *fdc, uint64_t now) {
    uint8_t *command = fdc->command;
    bool reads_track = upd765_code(fdc) == READ_TRACK;
    bool is_multitrack = command[BYTE_CODE] & OPTION_MT && !reads_track;
    fdc->sectors_done++;
    bool ends_track = (reads_track ? fdc->sectors_done : command[BYTE_R]) == command[BYTE_EOT];
    bool ends_cylinder = ends_track && (!is_multitrack || head_of(fdc) == 1);
    if (is_scan(fdc) && (ends_cylinder || fdc->terminal_count)) {
        fdc->st2 |= ST2_SN;
    } else if (ends_cylinder && !fdc->terminal_count) {
        fdc->st1 |= ST1_EN;
        finish(fdc, ST0_ABNORMAL);
        return;
    }
    command[BYTE_R] = ends_track ? 1 : command[BYTE_R] + (is_scan(fdc) ? command[BYTE_STP] : 1);
    command[BYTE_H] ^= ends_track && is_multitrack;
    command[BYTE_C] += ends_cylinder;
    if (fdc->terminal_count || ends_cylinder) {
        finish(fdc, ST0_NORMAL);
        return;
    }
    command[BYTE_HU] |= ends_track ? HU_HEAD : 0;
    search(fdc, now);
}

static void end_field(struct upd765 *fdc, uint64_t now) {
    struct floppy_drive *drive = drive_of(fdc);
    bool is_overrun = fdc->st1 & ST1_OR;
    if (drive && !(is_overrun && fdc->position == 0)) {
        if (formats(fdc)) {
            write_track(fdc, drive);
        } else if (writes_sectors(fdc)) {
            floppy_drive_write_sector(drive, head_of(fdc), fdc->sector_index,
                                      (struct bytes){fdc->field, fdc->field_size},
                                      upd765_code(fdc) == WRITE_DELETED_DATA ? SECTOR_DELETED : 0);
        }
    }
    if (is_overrun || formats(fdc)) {
        finish(fdc, is_overrun ? ST0_ABNORMAL : ST0_NORMAL);
        return;
    }
    fdc->st2 |= has_other_mark(fdc) ? ST2_CM : 0;
    if (writes_sectors(fdc) || is_skipped(fdc)) {
        go_to_next_sector(fdc, now);
        return;
    }
    if (fdc->sector_marks & SECTOR_DATA_ERROR) {
        fdc->st1 |= ST1_DE;
        fdc->st2 |= ST2_DD;
    }
    if (fdc->st2 & ST2_DD && upd765_code(fdc) != READ_TRACK) {
        finish(fdc, ST0_ABNORMAL);
    } else if (is_scan(fdc) && (!fdc->scan_fails || has_other_mark(fdc))) {
        fdc->st2 |= fdc->scan_fails ? ST2_SN : fdc->scan_differs ? 0 : ST2_SH;
        finish(fdc, ST0_NORMAL);
    } else if (has_other_mark(fdc)) {
        finish(fdc, ST0_NORMAL);
    } else {
        go_to_next_sector(fdc, now);
    }
}

void upd765_execution_step(struct upd765 *fdc, uint64_t now) {
    switch (fdc->phase) {
    case UPD765_BYTE_DUE:
        if (fdc->is_polled) {
            wait_in(fdc, UPD765_BYTE_READY, now + time_of_bytes(fdc, 1), now);
        } else {
            transfer_by_dma(fdc);
            await_field_end(fdc, now);
        }
        break;
    case UPD765_BYTE_READY:
        fdc->st1 |= ST1_OR;
        await_field_end(fdc, now);
        break;
    case UPD765_FIELD_END: end_field(fdc, now); break;
    case UPD765_ENDING: finish(fdc, fdc->end_code); break;
    default: break;
    }
}

void upd765_execution_check_drive(struct upd765 *fdc, uint64_t now) {
    const struct floppy_drive *drive = drive_of(fdc);
    bool has_lost_disk =
        !drive || !floppy_drive_is_ready(drive, now) || drive->insertions != fdc->disk_in_use;
    if (fdc->phase != UPD765_SEARCHING && !has_lost_disk) {
        return;
    }
    /* Bytes that have moved belong to the lost disk, so the search cannot go on with another. */
    if (fdc->inputs.force_ready && fdc->position == 0) {
        fdc->st1 = fdc->st2 = 0;
        search(fdc, now);
    } else {
        finish(fdc, ST0_READY_CHANGED | ST0_NR);
    }
}

void upd765_execution_terminate(struct upd765 *fdc, uint64_t now) {
    fdc->terminal_count = true;
    if (fdc->phase == UPD765_SEARCHING || (fdc->phase == UPD765_BYTE_DUE && fdc->position == 0)) {
        finish(fdc, ST0_NORMAL);
    } else if (fdc->phase == UPD765_BYTE_DUE || fdc->phase == UPD765_BYTE_READY) {
        await_field_end(fdc, now);
    }
}
