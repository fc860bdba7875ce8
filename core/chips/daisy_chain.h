/* The Z80 family's interrupt priority chain. Each source of interrupts is a link; chips add theirs when
 * they are initialised, so the order of initialisation is the order of priority. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

struct state;

enum { DAISY_CHAIN_CAPACITY = 24 };

struct daisy_link {
    bool requests;
    bool in_service; /* From the acknowledge to RETI. It blocks itself and every link below. */
    bool is_level;   /* The request outlasts its acknowledge: only the chip withdraws it. */
    uint8_t vector;
};

struct daisy_chain {
    void *context;
    void (*set_interrupt)(void *context, bool level);
    unsigned count;
    struct daisy_link *links[DAISY_CHAIN_CAPACITY];
};

void daisy_chain_add(struct daisy_chain *chain, struct daisy_link *link);
void daisy_chain_update(const struct daisy_chain *chain); /* After a link has changed. */
uint8_t daisy_chain_acknowledge(const struct daisy_chain *chain);
void daisy_chain_reti(const struct daisy_chain *chain);

void daisy_link_reset(struct daisy_link *link); /* Keeps the vector. */
void daisy_link_transfer(struct daisy_link *link, struct state *state);
const char *daisy_link_describe(const struct daisy_link *link);
