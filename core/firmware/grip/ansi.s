; The ANSI sequences that CP/M programs are mostly installed for today. The 950 has no use for ESC [.
        .include "grip/grip.inc"
        .globl ansi_sequence

PARAMETERS              equ 8           ; Further ones replace the last.
LARGEST_TENS            equ 24          ; Ten times more, and a digit, would not fit a byte.
MODE_CURSOR             equ 25
MODE_TEKTRONIX          equ 38          ; xterm's, which its programs send around their plots.
ERASE_ALL               equ 2
RENDITIONS              equ (1 << REVERSED) | (1 << UNDERLINED)

        .text
ansi_sequence:
        ld hl,0
        ld (parameters),hl
        ld e,0
1:      push de
        call next_argument
        pop de
        cp ' '
        ret c
        cp '@'
        jr nc,run_sequence
        cp ';'
        jr nz,2f
        ld a,e
        cp PARAMETERS - 1
        adc a,0
        ld e,a
        call find_parameter
        ld (hl),0
        jr 1b
2:      sub '0'
        cp 10
        jr nc,1b
        call find_parameter
        ld c,(hl)
        ld (hl),0xff
        ld b,a
        ld a,LARGEST_TENS
        cp c
        jr c,1b
        ld a,b
        call add_digit
        ld (hl),c
        jr 1b

; Out: HL = the place of parameter E. Keeps A and E.
find_parameter:
        ld d,0
        ld hl,parameters
        add hl,de
        ret

; In: A = the final letter, E = the last parameter's number.
; A handler gets B = the first parameter but at least 1, C = the same as it came, and E.
run_sequence:
        ld d,a
        ld a,(parameters)
        ld c,a
        cp 1
        adc a,0
        ld b,a
        ld hl,text_sequences
        ld a,(is_tektronix)
        or a
        jr z,1f
        ld hl,mode_sequences
1:      ld a,(hl)
        inc hl
        or a
        ret z
        cp d
        ld a,0
        jp z,dispatch
        inc hl
        inc hl
        jr 1b

        .macro sequence letter, handler
        db \letter
        dw \handler
        .endm

text_sequences:
        sequence 'H', place_cursor
        sequence 'f', place_cursor
        sequence 'm', select_rendition
        sequence 'K', erase_in_row
        sequence 'J', erase_in_screen
        sequence 'A', go_up
        sequence 'B', go_down
        sequence 'C', go_right
        sequence 'D', go_left
        sequence 'L', insert_rows
        sequence 'M', delete_rows
mode_sequences:
        sequence 'h', set_mode
        sequence 'l', reset_mode
        db 0

set_mode:
        ld a,c
        cp MODE_TEKTRONIX
        jp z,enter_tektronix
        ld b,CURSOR_STEADY_BLOCK
        jr 1f
reset_mode:
        ld a,c
        cp MODE_TEKTRONIX
        jp z,leave_tektronix
        ld b,0
1:      cp MODE_CURSOR
        ret nz
        ld a,b
        ld (cursor_style),a
        jp want_service

place_cursor:
        ld a,(parameters + 1)
        sub 1
        adc a,0
        ld e,a
        ld d,b
; Goes to row D, from 1, and column E, or as near as the screen allows.
go_within_screen:
        ld a,(last_row)
        cp d
        jr nc,1f
        ld d,a
1:      ld a,COLUMNS - 1
        cp e
        jp nc,move_cursor
        ld e,a
        jp move_cursor

go_up:  ld de,(column)
1:      dec d
        jp z,2f
        djnz 1b
        dec d
2:      inc d
        jr go_within_screen

go_down:
        ld de,(column)
        ld a,d
        call add_b_saturating
        ld d,a
        jr go_within_screen

go_right:
        ld de,(column)
        ld a,e
        call add_b_saturating
        ld e,a
        jr go_within_screen

go_left:
        ld de,(column)
        ld a,e
        sub b
        ld e,a
        jr nc,go_within_screen
        ld e,0
        jr go_within_screen

add_b_saturating:
        add a,b
        ret nc
        sbc a,a
        ret

erase_in_row:
        ld a,c
        or a
        jp z,erase_to_end_of_row
        cp ERASE_ALL
        ret nz
        ld de,(column)
        push de
        call carriage_return
        call erase_to_end_of_row
        pop de
        jp move_cursor

erase_in_screen:
        ld a,c
        or a
        jp z,erase_to_end_of_screen
        cp ERASE_ALL
        jp z,clear_screen
        ret

insert_rows:
        push bc
        call insert_row
        pop bc
        djnz insert_rows
        ret

delete_rows:
        push bc
        call delete_row
        pop bc
        djnz delete_rows
        ret

select_rendition:
        ld b,e
        inc b
        ld de,parameters
1:      ld a,(de)
        inc de
        ld hl,renditions
2:      cp (hl)
        inc hl
        jr z,3f
        inc hl
        inc hl
        bit 7,(hl)
        jr z,2b
        jr 4f
3:      ld c,(hl)
        inc hl
        ld a,(hl)
        ld hl,attributes
        call merge_bits
4:      djnz 1b
        ret

; The parameter, the attributes that it concerns, and their values.
renditions:
        db 0, RENDITIONS, 0
        db 4, 1 << UNDERLINED, 0xff
        db 7, 1 << REVERSED, 0xff
        db 24, 1 << UNDERLINED, 0
        db 27, 1 << REVERSED, 0
        db 0xff

        .bss
parameters:             ds PARAMETERS
