/* NEC uPD765A floppy disk controller. Times are cycles of the CPU that owns the event queue.
 *
 * Its status register and INT change only in its events and when it is written, reset or its data register
 * is read, so a board reports reads of either with cpu_access_is_steady(cpu, NEVER). While it is idle its
 * only events are those in which a drive's READY changes.
 *
 * Simplified: DMA moves a sector's bytes together, when the last of them passes the head; a seek moves the
 * head at once and reports after the time that the steps take; loading the head takes no time. */
#pragma once
#include "core/base/events.h"
#include "core/base/inspector.h"
#include "core/media/floppy_drive.h"

enum { UPD765_UNITS = 4, UPD765_COMMAND_BYTES = 9, UPD765_RESULT_BYTES = 7 };

enum upd765_dma { UPD765_DMA_REFUSED, UPD765_DMA_DONE, UPD765_DMA_TERMINAL_COUNT };

struct upd765_wiring { /* Never saved. Any pointer may be NULL. */
    void *context;
    void (*interrupt)(void *context, bool level, uint64_t now); /* INT has changed. */
    /* One DMA cycle, which takes `*byte` if `to_memory` and else sets it. A refusal is an overrun. */
    enum upd765_dma (*dma)(void *context, bool to_memory, uint8_t *byte);
    struct floppy_drive *drives[UPD765_UNITS];
};

struct upd765_inputs { /* All false at first. */
    bool reset;        /* Held in reset. */
    bool fast_clock;   /* 8 MHz, for the 8-inch rates. Otherwise 4 MHz. */
    bool force_ready;
    bool deselect; /* No drive is selected, whatever the chip asks for. */
};

enum upd765_phase {
    UPD765_COMMAND,
    UPD765_SEARCHING,  /* READY is forced and no disk turns: until one does. */
    UPD765_BYTE_DUE,   /* In a field, until its next byte. */
    UPD765_BYTE_READY, /* RQM is up; the next event is an overrun. */
    UPD765_FIELD_END,  /* Until the field's CRC has passed. */
    UPD765_ENDING,     /* The outcome is known; until the result shows. */
    UPD765_RESULT,
};

struct upd765_unit {
    uint8_t cylinder;      /* PCN. */
    uint8_t status;        /* The ST0 that Sense Interrupt Status will give; 0 if there is none. */
    uint8_t seek_status;   /* Becomes `status` at `seek_ends_at`. */
    uint64_t seek_ends_at; /* NEVER while it does not seek. */
    bool is_busy, was_ready;
    uint8_t insertions; /* The drive's, as last seen. */
};

struct upd765 {
    struct upd765_wiring wiring;
    uint32_t clock_hz;
    struct event execution, unit_change;

    struct upd765_inputs inputs;
    struct upd765_unit units[UPD765_UNITS];
    uint8_t step_rate;
    bool is_polled;      /* ND. */
    uint64_t polls_from; /* After a reset, it looks at READY again from then. */
    bool interrupt, result_interrupt;

    enum upd765_phase phase;
    uint8_t command[UPD765_COMMAND_BYTES], command_length;
    uint8_t result[UPD765_RESULT_BYTES], result_length, result_position;

    /* The execution phase. The ID that it looks for counts on in `command`. */
    uint8_t end_code, st1, st2;
    uint8_t disk_in_use; /* The drive's `insertions` when the search began. */
    uint8_t sector_index, sector_marks, sectors_done;
    bool terminal_count, scan_differs, scan_fails;
    uint64_t field_starts_at;
    uint16_t position, length, field_size; /* The first `length` bytes of the field are transferred. */
    uint8_t field[SECTOR_MAX_BYTES];
};

void upd765_init(struct upd765 *fdc, struct upd765_wiring wiring, struct event_queue *events,
                 uint32_t clock_hz);
void upd765_reset(struct upd765 *fdc, uint64_t now); /* A pulse. Set inputs.reset to hold it. */
void upd765_set_inputs(struct upd765 *fdc, struct upd765_inputs inputs, uint64_t now);
/* Call after starting or stopping a motor, and from the board's outside_changed. */
void upd765_drives_changed(struct upd765 *fdc, uint64_t now);
void upd765_terminal_count(struct upd765 *fdc, uint64_t now); /* A TC pulse apart from a DMA cycle. */

uint8_t upd765_read_status(const struct upd765 *fdc);
uint8_t upd765_read_data(struct upd765 *fdc, uint64_t now);
void upd765_write_data(struct upd765 *fdc, uint8_t value, uint64_t now);

static inline bool upd765_interrupt(const struct upd765 *fdc) {
    return fdc->interrupt;
}

void upd765_transfer(struct upd765 *fdc, struct state *state);
void upd765_inspect(const struct upd765 *fdc, struct inspector *inspector);
