; MUSIC.COM: plays a tune and shows it as a piano roll; then the keyboard is a piano.
        .include "grip/demos/demo.inc"
        .globl main

; MIDI numbers.
F_SHARP4                equ 66
G4                      equ 67
A4                      equ 69
B4                      equ 71
C5                      equ 72
D5                      equ 74
E5                      equ 76
F_SHARP5                equ 78
G5                      equ 79
MIDDLE_C                equ 60

EIGHTH_TICKS            equ 16
GAP_TICKS               equ 2           ; Parts repeated notes.
EIGHTH_PIXELS           equ 15
ROLL_X                  equ 24
SEMITONE_PIXELS         equ 8
ROLL_Y                  equ 190         ; Of middle C.
KEY_TICKS               equ 12

        .text
main:   ld hl,title
        call send_text
        ld hl,ROLL_X
        ld (roll_x),hl
        ld hl,tune
1:      ld c,(hl)
        inc hl
        ld b,(hl)
        inc hl
        push hl
        call play_note
        call draw_note
        pop hl
        ld a,(hl)
        or a
        jr nz,1b
        ld hl,invitation
        call send_text

piano:  call receive
        cp ' '
        ld c,a
        ld a,CLEAR_SCREEN
        jp c,send
        ld a,c
        or 0x20
        ld hl,piano_keys
        ld bc,piano_keys_end - piano_keys
        cpir
        jr nz,piano
        ld a,MIDDLE_C + piano_keys_end - piano_keys - 1
        sub c
        ld c,a
        ld a,KEY_TICKS
        call play_ticks
        jr piano

; In: C = note, B = eighths. Keeps BC.
play_note:
        ld a,-GAP_TICKS
        ld d,b
1:      add a,EIGHTH_TICKS
        dec d
        jr nz,1b

; In: C = note, A = ticks. Keeps BC.
play_ticks:
        ld d,a
        ld a,GRIP_MELODY
        call send_command
        ld a,c
        call send_hex
        ld a,d
        call send_hex
        xor a
        call send_hex
        ld a,GAP_TICKS
        call send_hex
        ld a,GRIP_END_OF_DATA
        jp send

; In: C = note, B = eighths.
draw_note:
        ld a,GRIP_BOX
        call send_command
        ld a,GRIP_INK_SET
        call send
        ld a,MIDDLE_C
        sub c
        add a,a
        add a,a
        add a,a
        add a,ROLL_Y
        ld e,a
        ld hl,(roll_x)
        call send_point
        push de
        ld de,EIGHTH_PIXELS
1:      add hl,de
        djnz 1b
        ld (roll_x),hl
        pop de
        dec hl
        dec hl
        dec hl
        ld a,e
        add a,SEMITONE_PIXELS - 2
        ld e,a
        jp send_point

title:  .asciz "Minuet in G, by Christian Petzold"

invitation:
        at 23, 28
        .ascii " W E   T Y U   O P"
        at 24, 28
        .ascii "A S D F G H J K L"
        at 26, 0
        .asciz "These keys are a piano. RETURN ends. "

piano_keys:
        .ascii "awsedftgyhujkolp"
piano_keys_end:

; Note and eighths, a bar to a line.
tune:   db D5,2, G4,1, A4,1, B4,1, C5,1
        db D5,2, G4,2, G4,2
        db E5,2, C5,1, D5,1, E5,1, F_SHARP5,1
        db G5,2, G4,2, G4,2
        db C5,2, D5,1, C5,1, B4,1, A4,1
        db B4,2, C5,1, B4,1, A4,1, G4,1
        db A4,2, B4,1, A4,1, G4,1, F_SHARP4,1
        db G4,6
        db 0

        .bss
roll_x:                 ds 2
