; The V.24 line, on the 8251. The DOS runs it at 8N1.
        .include "alphatronic-pc-dos/board.inc"
        .globl board_line_status, board_line_read, board_line_write, board_line_open, board_line_close
        .globl restore_line_format

MODE_8N1 = 0x4e
MODE_7E2 = 0xfa
COMMAND_RESET = 0x40
COMMAND_RUN = 0x37
FRAME_MS = 20

board_line_status:
        in a,(PORT_USART_CONTROL)
        and USART_RX_READY
        ret z
        ld a,0xff
        ret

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

board_line_write:
        in a,(PORT_USART_CONTROL)
        and USART_TX_READY
        jr z,board_line_write
        ld a,c
        out (PORT_USART_DATA),a
        ret

board_line_close:
        call await_all_sent
restore_line_format:
        ld c,LINE_8N1
; A new mode needs a reset of the chip.
board_line_open:
        ld a,c
        or a
        ld a,MODE_8N1
        jr z,1f
        ld a,MODE_7E2
1:      ld hl,mode
        cp (hl)
        ret z
        ld (hl),a
        call await_all_sent
        ld a,COMMAND_RESET
        out (PORT_USART_CONTROL),a
        ld a,(mode)
        out (PORT_USART_CONTROL),a
        ld a,COMMAND_RUN
        out (PORT_USART_CONTROL),a
        ret

await_all_sent:
        in a,(PORT_USART_CONTROL)
        and USART_TX_EMPTY
        jr z,await_all_sent
        ret

        .data
mode: .byte MODE_7E2                    ; As the monitor leaves it.
