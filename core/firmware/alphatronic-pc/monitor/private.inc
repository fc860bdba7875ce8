; What the parts of the monitor ROM share. Unless a routine says otherwise, it destroys AF, BC, DE and HL.
        .include "include/ascii.inc"
        .include "alphatronic-pc/monitor.inc"

FORM_FEED       = 0x0c
GRAPH_CODE      = 0xdf
NO_CODE         = 0xff          ; In the key table.
KEY_POSITIONS   = KEYBOARD_ROWS * 8
DEFAULT_ATTRIBUTE = 0x07
LINE_CAPACITY   = 24
JUMP_OPCODE     = 0xc3
LOWER_CASE_BIT  = 0x20
MILLISECOND     = 133           ; For delay.

CALLER_STACK    = MON_REGISTERS + 15

CRTC_CURSOR_SHAPE = 10
CRTC_CURSOR_HIGH = 14
CRTC_CURSOR_LOW = 15
