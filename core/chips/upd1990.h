/* NEC uPD1990 calendar clock, with chip select and output enable tied on. Times are CPU cycles.
 *
 * Its 40 bits are, from the lowest: seconds, minutes, hours and day in BCD, the weekday from 0, and the
 * month in binary. There is no year, and February has 28 days. Not modelled: the TP pin and the test mode. */
#pragma once
#include "core/base/inspector.h"
#include "core/base/state.h"

enum upd1990_mode { UPD1990_HOLD, UPD1990_SHIFT, UPD1990_SET, UPD1990_READ };

struct upd1990_inputs {
    uint8_t command; /* C2 to C0. */
    bool strobe, clock, data;
};

struct upd1990_output {
    bool level;
    uint64_t changes_at; /* NEVER if only an input can change it. */
};

struct upd1990 {
    uint32_t cycles_per_second;
    enum upd1990_mode mode;
    bool strobe, clock;
    uint64_t shift_register;
    uint64_t counters, counted_at; /* A second began at that time. */
    bool was_set;                  /* By the guest. */
};

void upd1990_init(struct upd1990 *chip, uint32_t cycles_per_second);
void upd1990_set_inputs(struct upd1990 *chip, struct upd1990_inputs inputs, uint64_t now);
struct upd1990_output upd1990_data_out(const struct upd1990 *chip, uint64_t now);

/* From outside the machine. None disturbs the beat of the seconds. */
void upd1990_load(struct upd1990 *chip, uint64_t seconds_since_1970, uint64_t now);
void upd1990_put_forward(struct upd1990 *chip, uint64_t seconds);
void upd1990_put_back(struct upd1990 *chip, uint64_t seconds);

void upd1990_transfer(struct upd1990 *chip, struct state *state);
void upd1990_inspect(const struct upd1990 *chip, struct inspector *inspector, uint64_t now);
