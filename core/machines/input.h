/* Everything that reaches a running machine, apart from media. A state and the inputs after it, each
 * with the machine_now() at which it was applied, give the same later state on every host. */
#pragma once
#include "core/base/buffer.h"

/* Recordings store these numbers: only ever append. */
enum input_kind {
    INPUT_RESET,          /* The button. Also drops what waits to be typed. */
    INPUT_TEXT,           /* data: codes from machine_encode_text, for the keyboard or a V.24 console. */
    INPUT_CANCEL_TEXT,    /* Drops what waits to be typed. */
    INPUT_KEY,            /* unit: index into the keys. value: 1 down, 0 up. */
    INPUT_SERIAL_DATA,    /* unit: line. data. */
    INPUT_SERIAL_SIGNALS, /* unit: line. value: SERIAL_CTS, SERIAL_DSR and SERIAL_BREAK. */
    INPUT_SERIAL_PURGE,   /* unit: line. Drops what has not reached the guest. */
    INPUT_PRINTER_BUSY,   /* value: 1 holds the guest back. */
    INPUT_POINTER,        /* value: x + (y << 16) in picture pixels. unit: 1 while pressed. */
    INPUT_CLOCK,          /* value: local time as seconds since 1970, for a battery-backed clock. */
    INPUT_RECORDER,       /* unit: enum tape_control, with its value. */
    INPUT_LOCK_DRIVES,    /* value: 1 has every disk count as write-protected. */
    INPUT_LAST_KIND = INPUT_LOCK_DRIVES,
};

struct machine_input {
    enum input_kind kind;
    uint8_t unit;
    uint64_t value;
    struct bytes data;
};
