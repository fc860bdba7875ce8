; What the parts of KERMIT share.
        .include "tools/tool.inc"

SOH = 0x01
SEVEN_BITS = 0x7f
EIGHTH_BIT = 0x80
NUMBER_OFFSET = 0x20            ; Makes a small number printable.
CONTROL_FLIP = 0x40             ; Makes a control code printable.
SEQUENCE_BITS = 0x3f
NUMBER_BASE = 95                ; Of the two-digit length of a long packet.

LONGEST_SHORT_PACKET = 94
LONGEST_PACKET = 1000
PACKET_ROOM = LONGEST_PACKET + 24
TEXT_ROOM = 96                  ; For a file name or a message.

OUR_CONTROL_PREFIX = 0x23       ; #
OUR_EIGHTH_BIT_PREFIX = 0x26    ; &
OUR_REPEAT_PREFIX = 0x7e        ; ~

ATTEMPTS = 24
FIRST_ATTEMPTS = 60             ; Two minutes for the user to start the other end.

; The types of packets.
PACKET_ATTRIBUTES = 'A'
PACKET_BREAK      = 'B'
PACKET_DATA       = 'D'
PACKET_ERROR      = 'E'
PACKET_FILE       = 'F'
PACKET_GENERIC    = 'G'
PACKET_INFO       = 'I'
PACKET_NAK        = 'N'
PACKET_REQUEST    = 'R'
PACKET_SEND_INIT  = 'S'
PACKET_TEXT       = 'X'
PACKET_ACK        = 'Y'
PACKET_END_OF_FILE = 'Z'

DISCARD = 'D'                   ; In an end-of-file packet.
