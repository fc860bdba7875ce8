; The printer line on SOD: 4800 baud, eight data bits and two stop bits.
        .include "alphatronic-p2/monitor/private.inc"
        .globl print_byte

FRAME_BITS = 11
BIT_T_STATES = CLOCK_KHZ * 1000 / 4800
SHIFTING_T_STATES = 49
ROUND_T_STATES = 14

; ROM_PRINT.
print_byte:
        keep_registers
1:      in a,(PORT_PRINTER_LINES)
        or a                            ; The carry holds the next bit, and this is the start bit.
        jp z,1b
        ld b,FRAME_BITS
2:      ld a,SIM_SET_SOD << 1
        rra
        sim
        ld a,(BIT_T_STATES - SHIFTING_T_STATES) / ROUND_T_STATES
3:      dec a
        jp nz,3b
        scf
        ld a,c
        rra
        ld c,a
        dec b
        jp nz,2b
        ret
