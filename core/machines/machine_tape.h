/* A machine's cassette, as its user handles it. */
#pragma once
#include "core/machines/machine.h"

/* NULL, and a failure, if the machine has no recorder. */
const struct tape_family *machine_tape_family(const struct machine_type *type, struct failure *failure);
/* Takes the reference. NULL ejects. */
void machine_insert_tape(struct machine *machine, struct blob *tape);

enum { TAPE_START_INPUTS = 4, TAPE_FIRST_PROGRAM = -1 };

/* The inputs that load and start a program: reset, wind, press PLAY, and type. */
struct tape_start {
    struct machine_input inputs[TAPE_START_INPUTS];
    struct buffer text; /* The last input points into it. */
};

/* `number` counts the tape's listing from 0; TAPE_FIRST_PROGRAM is the first that can be started.
 * Free start->text in any case. */
bool machine_plan_tape_start(const struct machine_config *config, struct bytes tape, int number,
                             struct tape_start *start, struct failure *failure);
