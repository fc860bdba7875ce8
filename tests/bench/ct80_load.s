; Keeps both CPUs of the c't80 busy, as a CP/M program. KIND_TEXT scrolls text as fast as GRIP takes it, so
; PROF-80 mostly polls the link. KIND_PLOT computes the ends of lines while GRIP draws the one before.
        .include "include/ascii.inc"
        .include "include/bios.inc"
        .include "grip/commands.inc"

ROUNDS_PER_LINE = 40
COUNTER = 0x8000                ; Shows the benchmark that the program runs.

        .ifdef KIND_TEXT
1:      ld hl,text
        call show
        jr 1b
text:   .asciz "The quick brown fox jumps over the lazy dog, 0123456789 times in a row.\r\n"
        .else
        ld de,1
1:      ld hl,coordinates
        ld c,4
2:      ld b,ROUNDS_PER_LINE / 4
3:      call next_random
        djnz 3b
        ld a,d
        and 7
        add a,GRIP_BIAS
        ld (hl),a
        inc hl
        ld a,e
        and 31
        add a,GRIP_BIAS
        ld (hl),a
        inc hl
        dec c
        jr nz,2b
        push de
        ld hl,line
        call show
        pop de
        jr 1b

; DE = DE * 25173 + 13849, by shifting and adding.
next_random:
        push bc
        push hl
        ld bc,25173
        ld hl,0
        ld a,16
1:      add hl,hl
        sla c
        rl b
        jr nc,2f
        add hl,de
2:      dec a
        jr nz,1b
        ld de,13849
        add hl,de
        ex de,hl
        pop hl
        pop bc
        ret

line:   .byte ESC, ESC, GRIP_LINE, GRIP_INK_INVERT
coordinates:
        .space 8
        .byte 0
        .endif

show:
        ld bc,(COUNTER)
        inc bc
        ld (COUNTER),bc
1:      ld a,(hl)
        or a
        ret z
        ld c,a
        inc hl
        push hl
        call console_output
        pop hl
        jr 1b

console_output:
        ld a,(BIOS_PAGE)
        ld h,a
        ld l,BIOS_CONSOLE_OUTPUT
        jp (hl)
