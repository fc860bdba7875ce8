/* Tells a file transfer from a console's text, by what the guest sends. A guest at `max` would run through
 * its time-outs before the far end could answer. */
#pragma once
#include "core/machines/machine.h"

struct transfer_watch {
    struct {
        size_t outgoing_size;
        uint64_t bytes_passed;
        uint64_t quiet_since; /* In cycles. */
    } lines[MACHINE_MAX_LINES];
};

/* Call these around a run. True if it has sent a part of Kermit or XMODEM. */
void transfer_watch_begin(struct transfer_watch *watch, const struct machine *machine);
bool transfer_watch_end(struct transfer_watch *watch, const struct machine *machine);
