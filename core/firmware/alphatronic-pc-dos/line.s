; The V.24 line, on the 8251. The DOS runs it at 8N1.
        .include "alphatronic-pc-dos/board.inc"
        .globl board_line_read

FIRST_USART_MODE = USART_MODE_7E2
FRAME_MS = 20

        .include "dos/bios/i8251.s"

; Time is counted in frames of the picture. Between them the loop changes nothing, so an emulator can skip it.
board_line_read:
        ld b,STATUS_VSYNC               ; What the signal was last seen to be.
1:      in a,(PORT_USART_CONTROL)
        and USART_RX_READY
        jr nz,2f
        ld a,d
        or e
        scf
        ret z
        in a,(PORT_STATUS)
        and STATUS_VSYNC
        cp b
        ld b,a
        jr z,1b
        jr c,1b
        ld hl,-FRAME_MS
        add hl,de
        ex de,hl
        jr c,1b
        scf
        ret
2:      in a,(PORT_USART_DATA)
        ret
