/* Intel 8278 keyboard controller, at the level of its protocol: it reports key numbers through a FIFO.
 *
 * It scans only when the guest looks for a key and has read all earlier ones, so the FIFO never overruns.
 * Not modelled: the display, the interrupt pin, and the error of several keys at once. */
#pragma once
#include "core/base/inspector.h"
#include "core/chips/key_matrix.h"

enum i8278_port { I8278_DATA, I8278_CONTROL };

enum { I8278_FIFO_SIZE = 8, I8278_RELEASED = 0x80 };
enum { I8278_OUTPUT_FULL = 0x01, I8278_COUNT_SHIFT = 4 }; /* In the status. */

struct i8278 {
    struct key_matrix matrix;              /* A key's number is its position. */
    uint8_t reported[KEY_MATRIX_MAX_ROWS]; /* The keys that were down at the last scan. */

    uint8_t mode;
    bool reads_fifo; /* The data port gives its entries. */
    bool is_polled;  /* The status has been read since the last write. */
    uint8_t fifo[I8278_FIFO_SIZE], count;
    uint8_t output;
    bool output_is_full;
};

/* The wiring's paces are one scan each, without cycles. */
void i8278_init(struct i8278 *controller, const struct key_matrix_wiring *wiring, const void *context,
                struct keyboard *keyboard);
void i8278_reset(struct i8278 *controller);
bool i8278_is_steady(const struct i8278 *controller, enum i8278_port port); /* A read would change nothing. */
uint8_t i8278_read(struct i8278 *controller, enum i8278_port port);
void i8278_write(struct i8278 *controller, enum i8278_port port, uint8_t value);
bool i8278_is_typing(const struct i8278 *controller); /* The guest has not read a press yet. */

void i8278_transfer(struct i8278 *controller, struct state *state);
void i8278_inspect(const struct i8278 *controller, struct inspector *inspector);
