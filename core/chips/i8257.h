/* Intel 8257 DMA controller. It hands out bus cycles, and the board moves the bytes.
 * Requests are served as they come, so the priority bits have no effect. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

struct inspector;
struct state;

enum { I8257_CHANNELS = 4, I8257_CLOCKS_PER_BYTE = 4 };

enum i8257_direction { I8257_VERIFY, I8257_TO_MEMORY, I8257_FROM_MEMORY, I8257_ILLEGAL };

struct i8257 {
    struct i8257_channel {
        uint16_t address;
        uint16_t count; /* The direction in bits 15 and 14, and the bytes left less one. */
    } channels[I8257_CHANNELS];
    uint8_t mode, status;
    bool high_byte_is_next;
};

struct i8257_cycle {
    uint16_t address;
    enum i8257_direction direction;
    bool is_last; /* The TC pin. */
};

void i8257_reset(struct i8257 *dma);                  /* All zeros is a chip at power-on. */
uint8_t i8257_read(struct i8257 *dma, unsigned port); /* A3 to A0. */
void i8257_write(struct i8257 *dma, unsigned port, uint8_t value);
/* A device asks for one byte. False if its channel is disabled. */
bool i8257_request(struct i8257 *dma, unsigned channel, struct i8257_cycle *cycle);

void i8257_transfer(struct i8257 *dma, struct state *state);
void i8257_inspect(const struct i8257 *dma, struct inspector *inspector);
