/* Zilog Z80 SIO (U856) in asynchronous mode, one character at a time. Times are CPU cycles.
 *
 * A character stays on the line until the guest reads it, so there is no overrun and resetting the chip
 * loses nothing. DCD follows the far end's DSR. Not modelled: the synchronous modes, parity and framing
 * errors, and the WAIT/READY pin. */
#pragma once
#include "core/base/events.h"
#include "core/base/inspector.h"
#include "core/base/serial_line.h"
#include "core/chips/daisy_chain.h"

enum { Z80SIO_CHANNELS = 2, Z80SIO_REGISTERS = 8 };

enum z80sio_status {
    Z80SIO_RX_READY = 0x01,
    Z80SIO_INTERRUPT_PENDING = 0x02,
    Z80SIO_TX_READY = 0x04,
    Z80SIO_DCD = 0x08,
    Z80SIO_CTS = 0x20,
    Z80SIO_BREAK = 0x80,
};

enum z80sio_source { Z80SIO_RECEIVER, Z80SIO_TRANSMITTER, Z80SIO_SIGNALS, Z80SIO_SOURCES };

struct z80sio_wiring {
    uint32_t cpu_hz;
    struct event_queue *events;
    struct daisy_chain *chain;
    struct serial_line *lines[Z80SIO_CHANNELS]; /* NULL where nothing is connected. */
};

struct z80sio_channel {
    struct z80sio *sio;
    struct serial_line *line;
    uint32_t clock_cycles; /* The period of RxC and TxC; 0 while they stand still. */

    uint8_t registers[Z80SIO_REGISTERS], pointer;
    uint8_t rx_data, tx_data, tx_shift;
    uint8_t signals; /* As in the status; frozen from a change until the guest takes note of it. */
    bool rx_ready, tx_full, tx_emptied, signals_changed, awaits_first;
    uint64_t rx_ready_at;
    struct event received, sent;
    struct daisy_link links[Z80SIO_SOURCES];
};

struct z80sio {
    uint32_t cpu_hz;
    struct daisy_chain *chain;
    struct z80sio_channel channels[Z80SIO_CHANNELS];
};

void z80sio_init(struct z80sio *sio, struct z80sio_wiring wiring);
void z80sio_reset(struct z80sio *sio, uint64_t now);
void z80sio_set_clock(struct z80sio_channel *channel, uint32_t cycles, uint64_t now);
void z80sio_line_changed(struct z80sio_channel *channel, uint64_t now); /* New bytes, none, or signals. */

uint8_t z80sio_read_data(struct z80sio_channel *channel, uint64_t now);
uint8_t z80sio_read_control(struct z80sio_channel *channel); /* Has no effect while `pointer` is 0. */
void z80sio_write_data(struct z80sio_channel *channel, uint8_t value, uint64_t now);
void z80sio_write_control(struct z80sio_channel *channel, uint8_t value, uint64_t now);

void z80sio_transfer(struct z80sio *sio, struct state *state);
void z80sio_inspect(const struct z80sio_channel *channel, struct inspector *inspector);
