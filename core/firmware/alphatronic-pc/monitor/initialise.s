; Upper half: setting up the chips.
        .include "alphatronic-pc/monitor/private.inc"

        .globl initialise, program_crtc

PIC_8080_EDGES  = 0x16          ; A single chip, with a vector every four bytes.
PIC_ALL_MASKED  = 0xff
USART_RESET     = 0x40
USART_7E2       = 0xfa          ; With the clock divided by 16.
USART_RUN       = 0x37          ; Both directions, with RTS and DTR.
CRTC_SETTINGS   = 14

initialise:
        ld a, PIC_8080_EDGES
        out (PORT_PIC_COMMAND), a
        ld a, MON_VECTORS >> 8
        out (PORT_PIC_MASK), a
        ld a, PIC_ALL_MASKED
        out (PORT_PIC_MASK), a

        ld hl, usart_settings
        ld bc, ((usart_settings_end - usart_settings) << 8) + PORT_USART_CONTROL
        otir

        in a, (PORT_CONFIG)
        and CONFIG_SERIAL_PRINTER
        jp z, install_layout
        ld hl, v24_output
        ld (MON_LPTOUT + 1), hl
        jp install_layout

usart_settings:                 ; Three zeros bring the chip from any state to where it takes a reset.
        .byte 0, 0, 0, USART_RESET, USART_7E2, USART_RUN
usart_settings_end:

; For the dot clock in MON_LATCH1 and the standard of DIP switch 5.
program_crtc:
        ld hl, crtc_pal
        in a, (PORT_CONFIG)
        and CONFIG_NTSC
        jr z, 1f
        ld hl, crtc_ntsc
1:      ld a, (MON_LATCH1)
        and LATCH1_80_COLUMNS
        ld a, 40
        jr z, 2f
        add a, a
        ld de, CRTC_SETTINGS
        add hl, de
2:      ld (MON_COLUMNS), a
        ld b, 0
3:      ld a, b
        out (PORT_CRTC_INDEX), a
        cp CRTC_CURSOR_SHAPE
        ld a, (hl)
        jr nz, 4f
        ld (MON_CURSOR_SHAPE), a
4:      out (PORT_CRTC_DATA), a
        inc hl
        inc b
        ld a, b
        cp CRTC_SETTINGS
        jr nz, 3b
        ret

; R0 to R13, for 40 and for 80 columns: line, shown, HSYNC, sync widths, frame, adjust, shown, VSYNC,
; interlace, lines in a row, cursor from and to, start address.
crtc_pal:
        .byte 70, 40, 52, 0x56, 30, 2, SCREEN_ROWS, 27, 0, 9, 0x49, 9, 0, 0
        .byte 126, 80, 95, 0x5c, 30, 4, SCREEN_ROWS, 27, 0, 9, 0x49, 9, 0, 0
crtc_ntsc:
        .byte 56, 40, 46, 0x55, 32, 6, SCREEN_ROWS, 28, 0, 7, 0x47, 7, 0, 0
        .byte 126, 80, 95, 0x5c, 29, 1, SCREEN_ROWS, 26, 0, 8, 0x48, 8, 0, 0
