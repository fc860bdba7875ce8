; SOS. Port 10h cannot be read back, so the ROM
; keeps a copy of what its other bits must be.
LATCH   equ 10h
COPY    equ 0E468h
BUZZER  equ 10h

start:  ld hl,lengths
signal: ld a,(hl)
        or a
        ret z
        ld b,a
        ld a,(COPY)
        or BUZZER
        out (LATCH),a
        call pause
        ld a,(COPY)
        out (LATCH),a
        ld b,1
        call pause
        inc hl
        jr signal

; Waits B times 65 ms.
pause:  ld de,10000
count:  dec de
        ld a,d
        or e
        jr nz,count
        djnz pause
        ret

lengths:
        db 1,1,1,3,3,3,1,1,1,0
