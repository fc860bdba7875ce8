; What follows a reset. Two jumpers steer it: without the pulse on RST 5.5 the console is the V.24 line,
; and without the one on RST 6.5 nothing is booted.
        .include "alphatronic-p2/monitor/private.inc"
        .globl start

LOOKS_PER_FRAME = 1500          ; A little more than one frame.

start:
        di
        ld sp,MONITOR_STACK
        ld a,SIM_SET_SOD | SIM_SOD
        sim
        ld hl,STATIC_RAM
1:      ld (hl),0
        inc hl
        ld a,h
        cp (STATIC_RAM + STATIC_RAM_SIZE) >> 8
        jp nz,1b
        xor a
        out (PORT_BEEPER),a
        call start_floppy
        call start_screen
        call start_keyboard
        call find_pulses
        push af
        and RIM_RST55
        call start_console
        say "lab80 monitor for the alphatronic P2\r\n"
        pop af
        and RIM_RST65
        jp nz,boot
        jp prompt

; A = the bits of RIM that change in the course of a frame.
find_pulses:
        rim
        ld b,a
        ld c,0
        ld de,LOOKS_PER_FRAME
1:      rim
        xor b
        or c
        ld c,a
        dec de
        ld a,d
        or e
        jp nz,1b
        ld a,c
        ret
