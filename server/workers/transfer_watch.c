#include "server/workers/transfer_watch.h"

enum { SOH = 0x01, STX = 0x02, EOT = 0x04, ACK = 0x06, NAK = 0x15, WANT_CRC = 'C', PARITY_BIT = 0x80 };
enum { SILENCE_MS = 500 }; /* Before a C that is neither text nor an echo. */

static uint64_t bytes_passed(const struct serial_line *line) {
    return line->bytes_taken + line->bytes_sent;
}

static bool is_protocol(uint8_t code, bool stands_alone) {
    return (code & ~PARITY_BIT) == SOH || code == STX || code == EOT || code == ACK || code == NAK ||
           (code == WANT_CRC && stands_alone);
}

void transfer_watch_begin(struct transfer_watch *watch, const struct machine *machine) {
    for (size_t i = 0; i < MACHINE_MAX_LINES; i++) {
        watch->lines[i].outgoing_size = machine->lines[i].outgoing.size;
        watch->lines[i].bytes_passed = bytes_passed(&machine->lines[i]);
    }
}

bool transfer_watch_end(struct transfer_watch *watch, const struct machine *machine) {
    bool is_transfer = false;
    uint64_t now = machine_now(machine);
    for (size_t i = 0; i < MACHINE_MAX_LINES; i++) {
        const struct serial_line *line = &machine->lines[i];
        uint64_t passed = bytes_passed(line) - watch->lines[i].bytes_passed;
        if (passed == 0) {
            continue;
        }
        bool stands_alone =
            passed == 1 && now >= watch->lines[i].quiet_since + machine_cycles_of_ms(machine, SILENCE_MS);
        watch->lines[i].quiet_since = now;
        for (size_t at = watch->lines[i].outgoing_size; at < line->outgoing.size; at++) {
            is_transfer |= is_protocol(line->outgoing.data[at], stands_alone);
        }
    }
    return is_transfer;
}
