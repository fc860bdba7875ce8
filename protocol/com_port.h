/* The access server's side of RFC 2217, which lets a Telnet client work a remote serial port.
 *
 * The guest alone programs its UART. So what a client sets is confirmed and remembered, since clients fail if
 * it is not, and what it has not set reads as the guest's. */
#pragma once
#include "core/base/serial_line.h"

enum { TELNET_OPTION_COM_PORT = 44 };

enum com_parity { COM_PARITY_NONE = 1, COM_PARITY_ODD, COM_PARITY_EVEN, COM_PARITY_MARK, COM_PARITY_SPACE };
enum com_stop { COM_STOP_ONE = 1, COM_STOP_TWO, COM_STOP_ONE_AND_A_HALF };

struct com_settings { /* 0 is not set. Without padding, for memcmp. */
    uint32_t baud, data_bits, parity, stop;
};

struct com_settings com_settings_of(struct serial_format format); /* None is set while the baud rate is 0. */
struct com_settings com_settings_complete(struct com_settings settings, struct com_settings defaults);
bool com_settings_conflict(struct com_settings a, struct com_settings b); /* In something that both set. */

/* What a client has asked to be done once. */
struct com_actions {
    bool sends_break, purges_to_guest, purges_from_guest;
};

struct com_port {
    struct com_settings client, guest;
    uint8_t outbound_flow, inbound_flow;
    bool dtr, rts, holds_break;
    bool is_suspended; /* The client wants no data or notices for now. */
    uint8_t modem_mask, line_mask;
    uint8_t guest_signals, told_signals;
    bool has_told;
};

void com_port_init(struct com_port *port);
uint8_t com_port_signals(const struct com_port *port); /* The client's, as the guest sees them. */

/* A message is the content of a subnegotiation. These append at most one to `message`. */
void com_port_answer(struct com_port *port, struct bytes command, struct com_actions *actions,
                     struct buffer *message);
/* The next notice that the client is owed about `guest_signals`. False if there is none. */
bool com_port_notice(struct com_port *port, struct buffer *message);
