; The Z 9001's ports, and the cells and entries of its operating system that programs know by address.
        .include "include/ascii.inc"

PORT_SOUND          = 0x80      ; CTC 0: tape output, beeper, and timing of tape input.
PORT_USER_COUNTER   = 0x81
PORT_TICK           = 0x82
PORT_SECONDS        = 0x83
PORT_SYSTEM         = 0x88
PORT_USER           = 0x89
PORT_SYSTEM_CONTROL = 0x8a
PORT_USER_CONTROL   = 0x8b
PORT_COLUMNS        = 0x90
PORT_ROWS           = 0x91
PORT_COLUMNS_CONTROL = 0x92
PORT_ROWS_CONTROL   = 0x93
PORT_BAUD           = 0xa8
PORT_V24            = 0xb0
PORT_V24_CONTROL    = 0xb2

SYSTEM_BORDER  = 0x38
SYSTEM_GRAPHIC = 0x40
SYSTEM_BEEPER  = 0x80

CTC_STOP      = 0x03
CTC_LOAD      = 0x05            ; A constant follows; a channel that runs keeps its count.
CTC_RESTART   = 0x07
CTC_SLOW      = 0x20            ; Prescaler 256.
CTC_COUNTER   = 0x40
CTC_INTERRUPT = 0x80

PIO_OUTPUT_MODE   = 0x0f
PIO_BIT_MODE      = 0xcf        ; The directions follow; 1 is input.
PIO_INTERRUPT_OFF = 0x03
PIO_INTERRUPT_ON  = 0x83
PIO_WATCH_ANY_LOW = 0x97        ; The mask follows; 0 is watched.

SCREEN      = 0xec00
COLOUR_BIT  = 2                 ; Of the address's high byte: cleared, it addresses the attribute.
COLUMNS     = 40
ROWS        = 24
BLINK       = 0x80
RED         = 1
GREEN       = 2

; Keys and console codes.
ERASE_LINE = 0x02
STOP       = 0x03
BORDER     = 0x05
RIGHT      = 0x09
UP         = 0x0b
CLEAR      = 0x0c
INK        = 0x14
PAPER      = 0x15
DELETE     = 0x1f

; Devices, and what their drivers are asked in A.
CONSOLE = 0
READER  = 2
PUNCH   = 4
LIST    = 6
DRIVER_STATUS      = 0
DRIVER_INPUT       = 1
DRIVER_OUTPUT      = 2
DRIVER_HIDE        = 3
DRIVER_SHOW        = 4
DRIVER_POSITION    = 5
DRIVER_MOVE        = 6
DRIVER_ADDRESS     = 7
DRIVER_SET_ADDRESS = 8
DRIVER_INITIALISE  = 0xff

IO_BYTE          = 0x0004
CALLER_SP        = 0x000b
RESULT_BC        = 0x000d
RESULT_A         = 0x000f
STICKS           = 0x0013
PRINTER_ECHO     = 0x0015
KEY_CLICK        = 0x0016
AWAITED_COLOUR   = 0x0017       ; The code whose argument comes next, or 0.
TAPE_BUFFER      = 0x001b
HOURS            = 0x001d
MINUTES          = 0x001e
SECONDS          = 0x001f
REPEAT_COUNTER   = 0x0023
HELD_KEY         = 0x0024
KEY_BUFFER       = 0x0025
SHIFT_LOCK       = 0x0026
ATTRIBUTE        = 0x0027
CURSOR_COLUMN    = 0x002b
CURSOR_ROW       = 0x002c
CURSOR_ADDRESS   = 0x002d
HELD_POSITION    = 0x002f
HIDDEN_ATTRIBUTE = 0x0034
FAILED_DEVICE    = 0x0035
LAST_RAM         = 0x0036
WINDOW_TOP       = 0x003b       ; The rows and columns just outside the window, counted from 1.
WINDOW_BOTTOM    = 0x003c
WINDOW_LEFT      = 0x003d
WINDOW_RIGHT     = 0x003e
HIDDEN_CHARACTER = 0x003f
FILE_NAME        = 0x005c       ; A file's header block is a copy of memory from here on.
FILE_TYPE        = 0x0064
CHECKSUM         = 0x0069
HAND_OVER        = 0x006a       ; Between the tape interrupts and the code that they serve.
BLOCK_NUMBER     = 0x006b
BLOCK_WANTED     = 0x006c
LOAD_ADDRESS     = 0x006d
START_ADDRESS    = 0x0071
FILE_PROTECTION  = 0x0073
LINE_BUFFER      = 0x0080       ; Capacity, length, text.
LINE_TEXT        = 0x0082
WORD_LENGTH      = 0x0100
WORD             = 0x0101
CALL_STACK       = 0x01c0
COMMAND_STACK    = 0x0200
VECTORS          = 0x0200
WRITE_PROTECTION = 0xefc0
RAM_MAP          = 0xefc1       ; A bit for each KB, highest first.
COLOUR_MAP       = 0xefc8
HAS_COLOUR_BIT   = 5
DRIVERS          = 0xefc9       ; Four addresses for each device.
DRIVER_NAMES     = 0xefe9

OS_COMMAND_LOOP = 0xf089
OS_CRT_DRIVER   = 0xf8f1

LINE_LENGTH  = 80
NAME_LENGTH  = 8
TYPE_LENGTH  = 3
BLOCK_SIZE   = 128
LAST_BLOCK   = 0xff
JUMP         = 0xc3
COMMAND_SIZE = 12

ERROR_PARAMETER  = 1
ERROR_LINE       = 2
ERROR_RANGE      = 3
ERROR_ASSIGNMENT = 4
ERROR_FUNCTION   = 7
ERROR_DEVICE     = 8
ERROR_PROTECTED  = 9
ERROR_MEMORY     = 10
ERROR_NO_BLOCK   = 11
ERROR_BAD_BLOCK  = 12
ERROR_NO_FILE    = 13

; An entry of a command table. The name has eight characters.
        .macro command routine, name
        jp \routine
        .asciz "\name"
        .endm

        .macro output port, value
        ld a, \value
        out (\port), a
        .endm
