/* Shared by the two halves of the uPD765: its registers and seeks, and its execution phase. */
#pragma once
#include "core/chips/upd765.h"

enum upd765_code {
    READ_TRACK = 0x02,
    SPECIFY = 0x03,
    SENSE_DRIVE_STATUS = 0x04,
    WRITE_DATA = 0x05,
    READ_DATA = 0x06,
    RECALIBRATE = 0x07,
    SENSE_INTERRUPT_STATUS = 0x08,
    WRITE_DELETED_DATA = 0x09,
    READ_ID = 0x0a,
    READ_DELETED_DATA = 0x0c,
    FORMAT_TRACK = 0x0d,
    SEEK = 0x0f,
    SCAN_EQUAL = 0x11,
    SCAN_LOW_OR_EQUAL = 0x19,
    SCAN_HIGH_OR_EQUAL = 0x1d,
    CODE_MASK = 0x1f,
};

/* Places in a command. */
enum {
    BYTE_CODE,
    BYTE_HU,
    BYTE_C,
    BYTE_H,
    BYTE_R,
    BYTE_N,
    BYTE_EOT,
    BYTE_GPL,
    BYTE_DTL,
    BYTE_STP = BYTE_DTL
};
enum { FORMAT_N = 2, FORMAT_SC, FORMAT_GPL, FORMAT_FILLER };

enum { OPTION_MT = 0x80, OPTION_MF = 0x40, OPTION_SK = 0x20, HU_HEAD = 4, HU_UNIT = 3 };
enum { ST0_NORMAL = 0, ST0_ABNORMAL = 0x40, ST0_INVALID = 0x80, ST0_READY_CHANGED = 0xc0 };
enum { ST0_SE = 0x20, ST0_EC = 0x10, ST0_NR = 0x08 };
enum { ST1_EN = 0x80, ST1_DE = 0x20, ST1_OR = 0x10, ST1_ND = 0x04, ST1_NW = 0x02, ST1_MA = 0x01 };
enum {
    ST2_CM = 0x40,
    ST2_DD = 0x20,
    ST2_WC = 0x10,
    ST2_SH = 0x08,
    ST2_SN = 0x04,
    ST2_BC = 0x02,
    ST2_MD = 0x01
};

static inline enum upd765_code upd765_code(const struct upd765 *fdc) {
    return fdc->command[BYTE_CODE] & CODE_MASK;
}

static inline unsigned upd765_unit(const struct upd765 *fdc) {
    return fdc->command[BYTE_HU] & HU_UNIT;
}

static inline bool upd765_executes(const struct upd765 *fdc) {
    return fdc->phase != UPD765_COMMAND && fdc->phase != UPD765_RESULT;
}

/* NULL if none answers to that number. */
static inline struct floppy_drive *upd765_drive(const struct upd765 *fdc, unsigned unit) {
    return fdc->inputs.deselect ? NULL : fdc->wiring.drives[unit];
}

static inline bool upd765_disk_turns(const struct upd765 *fdc, unsigned unit, uint64_t now) {
    const struct floppy_drive *drive = upd765_drive(fdc, unit);
    return drive && floppy_drive_is_ready(drive, now);
}

static inline bool upd765_sees_ready(const struct upd765 *fdc, unsigned unit, uint64_t now) {
    return fdc->inputs.force_ready || upd765_disk_turns(fdc, unit, now);
}

/* The execution phase. The caller updates INT after each of these. */
void upd765_execution_start(struct upd765 *fdc, uint64_t now);
void upd765_execution_step(struct upd765 *fdc, uint64_t now); /* Its event is due. */
void upd765_execution_check_drive(struct upd765 *fdc, uint64_t now);
void upd765_execution_terminate(struct upd765 *fdc, uint64_t now);
bool upd765_execution_reads(const struct upd765 *fdc); /* Bytes go to the CPU. */
/* In UPD765_BYTE_READY: gives the byte that was read, or takes `value`. */
uint8_t upd765_execution_move_byte(struct upd765 *fdc, uint8_t value, uint64_t now);
