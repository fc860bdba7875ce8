; A rising tone. Timer B of the STI drives the
; speaker, and two flags set the volume.
VOLUME  equ 17h         ; in bit 7
TIMERS  equ 29h
COUNT_B equ 2Ah
TIMER_A equ 70h         ; the ROM needs it
BY_50   equ 04h         ; timer B's prescaler

        org 4600h
start:  ld a,80h
        out (VOLUME),a
        ld a,TIMER_A+BY_50
        out (TIMERS),a
        ld b,100
rise:   ld a,b
        add a,30
        out (COUNT_B),a
        ld de,1500
pause:  dec de
        ld a,d
        or e
        jr nz,pause
        djnz rise
        out (VOLUME),a  ; A is 0
        ld a,TIMER_A
        out (TIMERS),a
        ret
