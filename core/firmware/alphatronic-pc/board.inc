; The alphatronic PC's ports and memory map.

PACK_LOW        .equ 0xa000
PACK_HIGH       .equ 0xc000
VIDEO_RAM       .equ 0xf000     ; Characters, while LATCH2_VIDEO is set.
ATTRIBUTE_RAM   .equ 0xf800
ATTRIBUTE_BIT   .equ 3          ; In the high byte of an address: from a character to its attribute.
SCREEN_ROWS     .equ 24

ATTRIBUTE_INK     .equ 0x07     ; Blue 1, red 2, green 4.
ATTRIBUTE_PAPER   .equ 0x38
ATTRIBUTE_BLINK   .equ 0x40
ATTRIBUTE_INVERSE .equ 0x80

; The latches cannot be read: change MON_LATCH1 or MON_LATCH2 (monitor.inc) and write that out.
PORT_LATCH1       .equ 0x10
LATCH1_80_COLUMNS .equ 0x01
LATCH1_BLANK      .equ 0x02
LATCH1_V24        .equ 0x04     ; Else the 8251 serves the cassette.
LATCH1_MOTOR      .equ 0x08
LATCH1_BUZZER     .equ 0x10
LATCH1_PACK       .equ 0x40
LATCH1_ALL_RAM    .equ 0x80

PORT_LATCH2       .equ 0x20
LATCH2_STROBE     .equ 0x04
LATCH2_VIDEO      .equ 0x08     ; Else F000h-FFFFh shows a half of the monitor ROM.
LATCH2_GRAPH_LED  .equ 0x10
LATCH2_LOCK_LED   .equ 0x20
LATCH2_UPPER_ROM  .equ 0x40

PORT_CONFIG           .equ 0x10
CONFIG_FLOPPY         .equ 0x01
CONFIG_COUNTRY        .equ 0x1c
CONFIG_V24_CONSOLE    .equ 0x1c ; Country 7 is reserved; our firmware takes it to mean a console on V.24.
CONFIG_SERIAL_PRINTER .equ 0x20
CONFIG_NTSC           .equ 0x40
CONFIG_BLANKING       .equ 0x80

PORT_KEYBOARD   .equ 0x20       ; Plus the row. A pressed key reads 1.
KEYBOARD_ROWS   .equ 12
PORT_BREAK_ROW  .equ 0x2a
BREAK_ROW_SHIFT .equ 0x04
BREAK_ROW_BREAK .equ 0x80

PORT_PRINTER         .equ 0x30
PORT_STATUS          .equ 0x30
STATUS_VSYNC         .equ 0x02
STATUS_PRINTER_ACK   .equ 0x04
STATUS_PRINTER_BUSY  .equ 0x08

PORT_USART_DATA    .equ 0x40
PORT_USART_CONTROL .equ 0x41
USART_TX_READY     .equ 0x01
USART_RX_READY     .equ 0x02
USART_TX_EMPTY     .equ 0x04
USART_DSR          .equ 0x80

PORT_CRTC_INDEX .equ 0x50
PORT_CRTC_DATA  .equ 0x51

PORT_DMA_ADDRESS .equ 0x64      ; Channel 2, the floppy's. Low byte first.
PORT_DMA_COUNT   .equ 0x65
PORT_DMA_MODE    .equ 0x68
DMA_TO_MEMORY    .equ 0x4000    ; Plus the number of bytes less one.
DMA_FROM_MEMORY  .equ 0x8000
DMA_FLOPPY_ONCE  .equ 0x44      ; Channel 2, until its terminal count.

PORT_PIC_COMMAND .equ 0x70
PORT_PIC_MASK    .equ 0x71

PORT_FLOPPY_UNIT    .equ 0xf0
FLOPPY_RESET        .equ 0x00
FLOPPY_RUN          .equ 0xff
FLOPPY_REST         .equ 0x80   ; The motors run on for a while.
FLOPPY_NO_INTERRUPT .equ 0x40   ; Read.
FLOPPY_MOTOR_OFF    .equ 0x80   ; Read.
PORT_FDC_DATA       .equ 0xf8
PORT_FDC_STATUS     .equ 0xf9
