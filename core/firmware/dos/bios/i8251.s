; The V.24 line on an 8251, but for board_line_read, which needs a measure of time. A board includes this
; file after it has defined the ports and their bits, and FIRST_USART_MODE as its ROM leaves the chip.
        .include "include/i8251.inc"
        .globl board_line_status, board_line_write, board_line_open, board_line_close, restore_line_format

board_line_status:
        in a,(PORT_USART_CONTROL)
        and USART_RX_READY
        ret z
        ld a,0xff
        ret

board_line_write:
        in a,(PORT_USART_CONTROL)
        and USART_TX_READY
        jp z,board_line_write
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
        ld a,USART_MODE_8N1
        jp z,1f
        ld a,USART_MODE_7E2
1:      ld hl,mode
        cp (hl)
        ret z
        ld (hl),a
        call await_all_sent
        ld a,USART_RESET
        out (PORT_USART_CONTROL),a
        ld a,(mode)
        out (PORT_USART_CONTROL),a
        ld a,USART_RUN
        out (PORT_USART_CONTROL),a
        ret

await_all_sent:
        in a,(PORT_USART_CONTROL)
        and USART_TX_EMPTY
        jp z,await_all_sent
        ret

        .data
mode: .byte FIRST_USART_MODE
        .text
