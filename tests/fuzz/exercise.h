/* Does to a machine what guests, users and the server can do, as a script of any bytes says. */
#pragma once
#include "core/machines/machine.h"

struct machine *machine_of_script(struct reader *script); /* Any type and settings, with media. */
void exercise_step(struct machine *machine, struct reader *script);
void exercise_run(struct machine *machine, uint64_t milliseconds);
/* Draws, reads and inspects it. `picture` is what an earlier look has left. */
void exercise_look(const struct machine *machine, struct picture *picture);
/* Gives the copy, or NULL. Only a machine from a forged state may be refused: its times can pass LATEST_TIME.
 */
struct machine *exercise_save_and_load(struct machine *machine, struct failure *failure);
