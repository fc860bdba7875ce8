; Sends a line through the 8251, which the ROM
; has set up. It shows in the V.24 panel.
LATCH   equ 10h
COPY    equ 0E468h      ; the ROM's copy of it
V24     equ 04h         ; else: the cassette
USART   equ 40h
CONTROL equ 41h
READY   equ 01h

start:  ld a,(COPY)
        or V24
        ld (COPY),a
        out (LATCH),a
        ld a,37h        ; send, receive, DTR, RTS
        out (CONTROL),a
        ld hl,message
next:   ld a,(hl)
        or a
        ret z
wait:   in a,(CONTROL)
        and READY
        jr z,wait
        ld a,(hl)
        out (USART),a
        inc hl
        jr next

message:
        db 'Greetings from the 8251',13,10,0
