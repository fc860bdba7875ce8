; The alphatronic PC's ports and memory map.

PACK_LOW        = 0xa000
PACK_HIGH       = 0xc000
VIDEO_RAM       = 0xf000     ; Characters, while LATCH2_VIDEO is set.
ATTRIBUTE_RAM   = 0xf800
ATTRIBUTE_BIT   = 3          ; In the high byte of an address: from a character to its attribute.
SCREEN_ROWS     = 24

ATTRIBUTE_INK     = 0x07     ; Blue 1, red 2, green 4.
ATTRIBUTE_PAPER   = 0x38
ATTRIBUTE_BLINK   = 0x40
ATTRIBUTE_INVERSE = 0x80

; The latches cannot be read: change MON_LATCH1 or MON_LATCH2 (monitor.inc) and write that out.
PORT_LATCH1       = 0x10
LATCH1_80_COLUMNS = 0x01
LATCH1_BLANK      = 0x02
LATCH1_V24        = 0x04     ; Else the 8251 serves the cassette.
LATCH1_MOTOR      = 0x08
LATCH1_BUZZER     = 0x10
LATCH1_PACK       = 0x40
LATCH1_ALL_RAM    = 0x80

PORT_LATCH2       = 0x20
LATCH2_STROBE     = 0x04
LATCH2_VIDEO      = 0x08     ; Else F000h-FFFFh shows a half of the monitor ROM.
LATCH2_GRAPH_LED  = 0x10
LATCH2_LOCK_LED   = 0x20
LATCH2_UPPER_ROM  = 0x40

PORT_CONFIG           = 0x10
CONFIG_FLOPPY         = 0x01
CONFIG_COUNTRY        = 0x1c
CONFIG_V24_CONSOLE    = 0x1c ; Country 7 is reserved; our firmware takes it to mean a console on V.24.
CONFIG_SERIAL_PRINTER = 0x20
CONFIG_NTSC           = 0x40
CONFIG_BLANKING       = 0x80

PORT_KEYBOARD   = 0x20       ; Plus the row. A pressed key reads 1.
KEYBOARD_ROWS   = 12
PORT_BREAK_ROW  = 0x2a
BREAK_ROW_SHIFT = 0x04
BREAK_ROW_BREAK = 0x80

PORT_PRINTER         = 0x30
PORT_STATUS          = 0x30
STATUS_VSYNC         = 0x02
STATUS_PRINTER_ACK   = 0x04
STATUS_PRINTER_BUSY  = 0x08

PORT_USART_DATA    = 0x40
PORT_USART_CONTROL = 0x41
USART_TX_READY     = 0x01
USART_RX_READY     = 0x02
USART_TX_EMPTY     = 0x04
USART_DSR          = 0x80

PORT_CRTC_INDEX = 0x50
PORT_CRTC_DATA  = 0x51

PORT_DMA_ADDRESS = 0x64      ; Channel 2, the floppy's. Low byte first.
PORT_DMA_COUNT   = 0x65
PORT_DMA_MODE    = 0x68
DMA_TO_MEMORY    = 0x4000    ; Plus the number of bytes less one.
DMA_FROM_MEMORY  = 0x8000
DMA_FLOPPY_ONCE  = 0x44      ; Channel 2, until its terminal count.

PORT_PIC_COMMAND = 0x70
PORT_PIC_MASK    = 0x71

PORT_FLOPPY_UNIT    = 0xf0
FLOPPY_RESET        = 0x00
FLOPPY_RUN          = 0xff
FLOPPY_REST         = 0x80   ; The motors run on for a while.
FLOPPY_NO_INTERRUPT = 0x40   ; Read.
FLOPPY_MOTOR_OFF    = 0x80   ; Read.
PORT_FDC_DATA       = 0xf8
PORT_FDC_STATUS     = 0xf9
