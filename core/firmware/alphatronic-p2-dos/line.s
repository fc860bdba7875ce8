; The V.24 line, on the 8251. The DOS runs it at 8N1.
        .include "alphatronic-p2-dos/board.inc"
        .globl board_line_read

FIRST_USART_MODE = USART_MODE_8N1
LOOKS_PER_MS = 4
LOOK_T_STATES = 44

        .include "dos/bios/i8251.s"

; The machine has no timer, and the jumpers may withhold the sync pulses, so time is counted in T-states.
board_line_read:
        call board_line_status
        jp nz,3f
        ld a,d
        or e
        jp z,count_idle_look
1:      ld b,LOOKS_PER_MS
2:      delay CLOCK_KHZ/LOOKS_PER_MS-LOOK_T_STATES
        in a,(PORT_USART_CONTROL)
        and USART_RX_READY
        jp nz,3f
        dec b
        jp nz,2b
        dec de
        ld a,d
        or e
        jp nz,1b
        scf
        ret
3:      in a,(PORT_USART_DATA)
        ret
