; Greets, then counts from 1 to 9.
; Click left of a line to stop there.
SYSTEM  equ 5
PUTCHAR equ 2           ; shows E
PRINT   equ 9           ; shows DE, up to 0

        org 400h
start:  ld de,greeting
        ld c,PRINT
        call SYSTEM
        ld a,'1'
next:   call show
        inc a
        cp '9'+1
        jr nz,next
        ret             ; carry would mean an error

; Shows the character in A, and keeps it.
show:   push af
        ld e,a
        ld c,PUTCHAR
        call SYSTEM
        pop af
        ret

greeting:
        db 'Hello from the bench: ',0
