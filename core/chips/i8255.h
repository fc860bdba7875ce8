/* Intel 8255 parallel interface in modes 0, 1 and 2. A strobe or an acknowledge takes no time.
 * Inputs that nobody drives read as 1. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

struct inspector;
struct state;

enum i8255_port { I8255_A, I8255_B, I8255_C, I8255_CONTROL };

struct i8255_channel {
    uint8_t input, output;
    bool input_full, output_full; /* IBF, and OBF as a positive signal. */
};

struct i8255 {
    uint8_t mode;
    uint8_t latch_c; /* The bits under /STB and /ACK are the interrupt enables. */
    struct i8255_channel channels[2];
};

void i8255_reset(struct i8255 *ppi);
uint8_t i8255_read(struct i8255 *ppi, enum i8255_port port);
bool i8255_read_is_steady(const struct i8255 *ppi, enum i8255_port port); /* It would change nothing. */
void i8255_write(struct i8255 *ppi, enum i8255_port port, uint8_t value);

/* The far side of port A or B. */
bool i8255_takes_strobes(const struct i8255 *ppi, enum i8255_port port);
void i8255_strobe(struct i8255 *ppi, enum i8255_port port, uint8_t value); /* Overwrites an unread byte. */
uint8_t i8255_acknowledge(struct i8255 *ppi, enum i8255_port port);
bool i8255_interrupt(const struct i8255 *ppi, enum i8255_port port);

void i8255_transfer(struct i8255 *ppi, struct state *state);
void i8255_inspect(const struct i8255 *ppi, struct inspector *inspector);
