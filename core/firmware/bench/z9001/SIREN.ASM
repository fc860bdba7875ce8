; A rising tone. Channel 0 of the CTC drives the
; beeper while bit 7 of port 88h is set.
SOUND   equ 80h
SYSTEM  equ 88h
LOAD    equ 05h         ; a count follows
STOP    equ 03h

        org 400h
start:  in a,(SYSTEM)
        set 7,a
        out (SYSTEM),a
        ld b,150
rise:   ld a,LOAD
        out (SOUND),a
        ld a,b
        add a,60
        out (SOUND),a
        ld de,600
pause:  dec de
        ld a,d
        or e
        jr nz,pause
        djnz rise
        ld a,STOP
        out (SOUND),a
        in a,(SYSTEM)
        and 7Fh
        out (SYSTEM),a
        ret
