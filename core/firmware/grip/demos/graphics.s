; GRAPHICS.COM: a ripple with its hidden lines left out, and a rosette.
        .include "grip/demos/demo.inc"
        .globl main

REACH                   equ 44          ; Steps from the middle of the ripple to its edge.
STEP_PIXELS             equ 5
LINES                   equ REACH + 1   ; They are two steps apart, and each lies one further right.
SAMPLES                 equ 2 * REACH + 1
HORIZON_SIZE            equ SAMPLES + LINES
FRONT_Y                 equ 240
LINE_PIXELS             equ 4
LEFT_X                  equ (GRIP_WIDTH - HORIZON_SIZE * STEP_PIXELS) / 2
PINS                    equ 16
PIN_BYTES               equ 3

        .text
main:   ld hl,ripple_title
        call send_text
        call draw_ripple
        call pause
        ld hl,rosette_title
        call send_text
        call draw_rosette
        jp pause

ripple_title:
        .asciz "A ripple: 768 x 280 pixels, drawn by a second Z80"
rosette_title:
        .asciz "A rosette"

; From the front to the back. A sample shows if it rises above all that lies in front of it.
draw_ripple:
        ld hl,horizon
        ld b,HORIZON_SIZE
1:      ld (hl),0xff
        inc hl
        djnz 1b
        ld c,0                          ; C = line, B = sample, D = the y before, or 0 if that is hidden.
2:      ld b,0
        ld d,b
3:      call sample_y
        call is_in_sight
        jr c,4f
        ld e,0
        jr 5f
4:      inc d
        dec d
        call nz,draw_piece
5:      ld d,e
        inc b
        ld a,b
        cp SAMPLES
        jr nz,3b
        inc c
        ld a,c
        cp LINES
        jr nz,2b
        ret

; Out: E = y of sample B in line C. Keeps BC and D.
sample_y:
        push de
        ld a,b
        call distance_squared
        ex de,hl
        ld a,c
        add a,a
        call distance_squared
        add hl,de
        ex de,hl
        ld hl,heights
        add hl,de
        ld a,FRONT_Y
        .rept LINE_PIXELS
        sub c
        .endr
        sub (hl)
        pop de
        ld e,a
        ret

; Out: HL = (A - REACH) squared. Keeps BC and DE.
distance_squared:
        push de
        ld e,a
        ld d,0
        ld hl,squares
        add hl,de
        add hl,de
        ld e,(hl)
        inc hl
        ld d,(hl)
        ex de,hl
        pop de
        ret

; Out: carry if y = E is above the horizon at sample B of line C, which it then raises. Keeps BC and DE.
is_in_sight:
        ld a,b
        add a,c
        ld hl,horizon
        add a,l
        ld l,a
        jr nc,1f
        inc h
1:      ld a,e
        cp (hl)
        ret nc
        ld (hl),a
        ret

; Joins y = E at sample B of line C to y = D at the sample before. Keeps BC and DE.
draw_piece:
        push de
        ld a,b
        add a,c
        ld e,a
        ld d,0
        ld hl,LEFT_X
        .rept STEP_PIXELS
        add hl,de
        .endr
        pop de
        call send_line
        push de
        ld e,d
        .rept STEP_PIXELS
        dec hl
        .endr
        call send_point
        pop de
        ret

; Joins every pin to every later one.
draw_rosette:
        ld bc,0
1:      ld b,c
        inc b
2:      ld a,c
        call pin_position
        call send_line
        ld a,b
        call pin_position
        call send_point
        inc b
        ld a,b
        cp PINS
        jr nz,2b
        inc c
        ld a,c
        cp PINS - 1
        jr nz,1b
        ret

; Out: HL = x and E = y of pin A. Keeps BC.
pin_position:
        ld e,a
        ld d,0
        ld hl,pins
        .rept PIN_BYTES
        add hl,de
        .endr
        ld e,(hl)
        inc hl
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        ret

; A pixel is twice as tall as it is wide.
pins:
angle   defl 0
        .rept PINS
        take_sine 118, angle
        db 136 + sine
        take_sine 243, angle+64
        dw GRIP_WIDTH / 2 + sine
angle   defl angle + 256 / PINS
        .endr

squares:
step    defl -REACH
        .rept SAMPLES
        dw step * step
step    defl step + 1
        .endr

; By the square of the distance from the middle: a cosine that dies away. `radius` is in 16ths of a step.
heights:
square  defl 0
radius  defl 0
        .rept 2 * REACH * REACH + 1
        .rept 16
        .if radius * radius < 256 * square
radius  defl radius + 1
        .endif
        .endr
        take_sine 14000/(radius+170), radius+64
        db sine
square  defl square + 1
        .endr

        .bss
horizon:                ds HORIZON_SIZE
