; Greets, then counts from 1 to 9.
; Click left of a line to stop there.
BDOS    equ 5
PUTCHAR equ 2           ; shows E
PRINT   equ 9           ; shows DE, up to $

        org 100h
start:  ld de,greeting
        ld c,PRINT
        call BDOS
        ld a,'1'
next:   call show
        inc a
        cp '9'+1
        jp nz,next
        ret

; Shows the character in A, and keeps it.
show:   push af
        ld e,a
        ld c,PUTCHAR
        call BDOS
        pop af
        ret

greeting:
        db 'Hello from the bench: $'
