; Blinks the IN USE lamp five times. Bits 6-4 of
; port D8h choose a flag, and bit 7 is its value.
FLAGS   equ 0D8h
IN_USE  equ 50h
ON      equ 80h

        org 100h
start:  ld b,5
blink:  ld a,IN_USE+ON
        out (FLAGS),a
        call pause
        ld a,IN_USE
        out (FLAGS),a
        call pause
        djnz blink
        ret

; Waits 0.15 s at 6 MHz.
pause:  ld de,35000
count:  dec de
        ld a,d
        or e
        jr nz,count
        ret
