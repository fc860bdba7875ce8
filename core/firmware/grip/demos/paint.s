; PAINT.COM: draws with the light pen, which is the mouse.
        .include "grip/demos/demo.inc"
        .globl main

POINT_BYTES             equ 4

        .text
main:   ld hl,title
        call send_text
        ld c,0                          ; C is 1 while `last` holds the stroke's latest point.
poll:   ld a,GRIP_READ_PEN
        call send_command
        ld d,0                          ; D gets a key that came before the answer.
1:      call receive
        cp GRIP_ANSWER
        jr z,2f
        ld d,a
        jr 1b
2:      call receive
        sub '0'
        call nz,follow_pen
        ld c,a
        call receive                    ; The answer's CR.
        ld a,d
        cp ' '
        jr z,wipe
        or a
        jr z,poll
        ld hl,goodbye
        jp send_text

wipe:   ld a,CLEAR_SCREEN
        call send
        jr main

; Takes the pen's point and joins it to the last. Out: A = 1. Keeps D.
follow_pen:
        ld hl,latest
        ld b,POINT_BYTES
1:      call receive
        ld (hl),a
        inc hl
        djnz 1b
        dec c
        call nz,remember
        ld hl,line
        call send_text
remember:
        push de
        ld hl,latest
        ld de,last
        ld bc,POINT_BYTES
        ldir
        pop de
        ld a,1
        ret

title:  .asciz "\033.0Hold the mouse button down to draw. SPACE wipes, any other key ends."
goodbye:
        .asciz "\032\033.2"

line:   command GRIP_LINE, GRIP_INK_SET
last:   ds POINT_BYTES
latest: ds POINT_BYTES
        db 0
