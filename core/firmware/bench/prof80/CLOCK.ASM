; Shows the time. The uPD1990 is worked by flags
; of port D8h, and answers in bit 7 of port DBh.
FLAGS   equ 0D8h
STATUS  equ 0DBh
C0      equ 00h         ; the command's bits
C1      equ 10h
C2      equ 20h
TICK    equ 40h
HIGH    equ 80h
STROBE  equ 0FCh        ; plus its value
BDOS    equ 5

flag    macro value
        ld a,&value
        out (FLAGS),a
        endm

        org 100h
start:  flag C0+HIGH    ; 3: read the time
        flag C1+HIGH
        flag C2
        call obey
        flag C1         ; 1: shift it out
        call obey
        ld hl,seconds
        call field
        ld hl,minutes
        call field
        ld hl,hours
        call field
        flag C0         ; 0: hold
        call obey
        ld de,message
        ld c,9
        jp BDOS

obey:   flag STROBE+1
        flag STROBE
        ret

; Reads two digits to HL, the lower one first.
field:  inc hl
        call digit
        dec hl
digit:  ld b,4
next:   in a,(STATUS)
        cp 80h          ; the bit is inverted
        rr c
        flag TICK+HIGH
        flag TICK
        djnz next
        ld a,c
        rrca
        rrca
        rrca
        rrca
        and 0Fh
        add a,'0'
        ld (hl),a
        ret

message: db 'It is '
hours:   db 'hh:'
minutes: db 'mm:'
seconds: db 'ss$'
