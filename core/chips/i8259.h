/* Intel 8259A interrupt controller: a single chip in 8080 mode, which answers an acknowledge with a CALL.
 * It keeps no time. After every call the board passes i8259_is_requesting on to the CPU.
 * Not modelled: cascading and 8086 mode. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

struct inspector;
struct state;

enum i8259_port { I8259_COMMAND, I8259_MASK };
enum i8259_expects { I8259_EXPECTS_MASK, I8259_EXPECTS_ICW2, I8259_EXPECTS_ICW3, I8259_EXPECTS_ICW4 };

struct i8259 {
    enum i8259_expects expects;
    uint8_t icw1, icw2, icw4;
    uint8_t inputs, requested, in_service, mask; /* Bit n is level n. */
    uint8_t highest;                             /* The level with the highest priority. */
    bool reads_in_service, polls, special_mask, rotates_at_automatic_end;
    uint8_t acknowledged_level, acknowledged_bytes;
};

void i8259_init(struct i8259 *pic); /* All masked. The chip has no reset pin. */
void i8259_set_input(struct i8259 *pic, unsigned level, bool high);
bool i8259_is_requesting(const struct i8259 *pic);
uint8_t i8259_acknowledge(struct i8259 *pic); /* CDh, then the low and the high byte of the vector. */

uint8_t i8259_read(struct i8259 *pic, enum i8259_port port); /* Has an effect only while `polls`. */
void i8259_write(struct i8259 *pic, enum i8259_port port, uint8_t value);

void i8259_transfer(struct i8259 *pic, struct state *state);
void i8259_inspect(const struct i8259 *pic, struct inspector *inspector);
