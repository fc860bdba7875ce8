; The alphatronic P2's hardware. Its programs are 8080 code, with the 8085's two additions as macros.
        .include "include/8080.inc"

        .macro rim
        .byte 0x20
        .endm

        .macro sim
        .byte 0x30
        .endm

RIM_RST55   = 0x10              ; A sync pulse, through jumper n.
RIM_RST65   = 0x20              ; The other one, through jumper m.
SIM_SET_SOD = 0x40
SIM_SOD     = 0x80

CLOCK_KHZ = 3000

; Lets that many T-states pass, to the nearest 24. Changes A and HL.
        .macro delay t_states
        ld hl,(\t_states + 5) / 24
.Lagain\@:
        dec hl
        ld a,h
        or l
        jp nz,.Lagain\@
        .endm

; The system page.
STATIC_RAM      = 0x1800
STATIC_RAM_SIZE = 0x400
VIDEO_RAM       = 0x3000
VIDEO_ROW_SIZE  = 128
SCREEN_COLUMNS  = 80
SCREEN_ROWS     = 24
VIDEO_INVERSE   = 0x80

CRT_FORMAT        = 0x3ff0      ; Seven registers.
CRT_FORMAT_SIZE   = 7
CRT_LAST_ROW      = 0x3ff6
CRT_RESET         = 0x3ffa
CRT_SCROLL        = 0x3ffb
CRT_CURSOR_COLUMN = 0x3ffc
CRT_CURSOR_ROW    = 0x3ffd
CRT_START         = 0x3ffe

PORT_PRINTER_LINES = 0x00       ; All are 0 while the printer is busy.

PORT_USART_DATA    = 0x04
PORT_USART_CONTROL = 0x05
USART_TX_READY = 0x01
USART_RX_READY = 0x02
USART_TX_EMPTY = 0x04

PORT_KEY_DATA    = 0x10
PORT_KEY_CONTROL = 0x11
KEYS_OUTPUT_FULL = 0x01
KEYS_INPUT_FULL  = 0x02
KEYS_IN_FIFO     = 0xf0

PORT_BEEPER = 0x12

PORT_FDC_COMMAND = 0x50
PORT_FDC_STATUS  = 0x50
PORT_FDC_TRACK   = 0x51
PORT_FDC_SECTOR  = 0x52
PORT_FDC_DATA    = 0x53
FDC_ABORT = 0xd0

PORT_DRIVES = 0x54
DRIVES_OFF     = 0xff           ; Written. Each of the next four is on when its bit is 0.
SELECT_DRIVE_0 = 0x80
SELECT_DRIVE_1 = 0x40
RUN_MOTORS     = 0x10
SELECT_SIDE_1  = 0x04
DRIVES_DRQ     = 0x80           ; Read.
DRIVES_INTRQ   = 0x40
DRIVE_0_READY  = 0x04           ; Drive 1 has the next bit.

PORT_PAGING = 0x78
SYSTEM_PAGE = 0x20
RAM_PAGE    = 0x60

DRIVES       = 2
CYLINDERS    = 40
SIDE_SECTORS = 16
SECTOR_SIZE  = 256
