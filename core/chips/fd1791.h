/* Western Digital FD1791 floppy controller, clocked at 1 MHz and strapped for MFM. Times are CPU cycles.
 *
 * The head engages at once. A search on a disk that has stopped ends after five turns' time, where the
 * chip would wait for index pulses. Of a formatted track only the fields are kept, not the gaps. */
#pragma once
#include "core/media/floppy_drive.h"

enum fd1791_port { FD1791_STATUS_COMMAND, FD1791_TRACK, FD1791_SECTOR, FD1791_DATA };

enum fd1791_status {
    FD1791_BUSY = 0x01,
    FD1791_CRC_ERROR = 0x08,
    FD1791_NOT_FOUND = 0x10, /* A seek error after type I. */
    FD1791_PROTECTED = 0x40,
    FD1791_NOT_READY = 0x80,
    /* After type I. */
    FD1791_INDEX = 0x02,
    FD1791_TRACK_0 = 0x04,
    FD1791_HEAD_LOADED = 0x20,
    /* After types II and III. */
    FD1791_DATA_REQUEST = 0x02,
    FD1791_LOST_DATA = 0x04,
    FD1791_DELETED = 0x20,
};

/* What the controller does at its next event. */
enum fd1791_phase {
    FD1791_IDLE,
    FD1791_STEPPING,
    FD1791_SETTLING,
    FD1791_SEARCHING,
    FD1791_READING,
    FD1791_OPENING_GATE, /* The first byte of a write must have come. */
    FD1791_WRITING,
    FD1791_ENDING,
};

struct fd1791 {
    uint32_t clock_hz;
    struct floppy_drive *drive; /* The selected one, or NULL. Like `side`, it is the board's to restore. */
    unsigned side;

    uint8_t command, track, sector, data;
    uint8_t errors; /* The status bits that a command leaves behind. */
    bool drq, intrq;
    bool steps_inwards;
    uint8_t steps;
    uint64_t head_unloads_at;

    uint8_t interrupt_conditions; /* Of the last Force interrupt. */
    bool was_ready;
    uint8_t insertions; /* The drive's, as last seen. */
    struct event watch;

    enum fd1791_phase phase;
    struct event work;
    uint64_t gives_up_at; /* Also the end of a track. */
    uint8_t sector_index, sector_marks;
    uint16_t position, length;
    uint8_t field[SECTOR_MAX_BYTES]; /* An ID, a sector or a track. */
};

void fd1791_init(struct fd1791 *fdc, uint32_t clock_hz, struct event_queue *events);
void fd1791_reset(struct fd1791 *fdc, uint64_t now); /* Starts a Restore. */
/* Call also when a motor or a disk has changed. */
void fd1791_select(struct fd1791 *fdc, struct floppy_drive *drive, unsigned side, uint64_t now);

uint8_t fd1791_read(struct fd1791 *fdc, enum fd1791_port port, uint64_t now);
void fd1791_write(struct fd1791 *fdc, enum fd1791_port port, uint8_t value, uint64_t now);
/* Until when a read gives the same without an event. `now` if the read has an effect. */
uint64_t fd1791_steady_until(const struct fd1791 *fdc, enum fd1791_port port, uint64_t now);

static inline bool fd1791_head_is_loaded(const struct fd1791 *fdc, uint64_t now) {
    return now < fdc->head_unloads_at;
}

void fd1791_transfer(struct fd1791 *fdc, struct state *state);
void fd1791_inspect(const struct fd1791 *fdc, struct inspector *inspector, uint64_t now);
