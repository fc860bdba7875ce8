; Reading a line. The caller's buffer holds its capacity, the line's length, and the characters.
        .include "dos/dos.inc"
        .globl read_line

TAB_WIDTH = 8
CONTROL_TO_LETTER = 0x40

read_line:
        ld a,(column)
        ld (first_column),a
        call point_at_length
        ld (hl),0
next_key:
        call point_at_length
        dec hl
        cp (hl)
        jp nc,end_line
        call read_key
        ld c,a
        cp CR
        jp z,end_line
        cp LF
        jp z,end_line
        ld hl,next_key
        push hl
        call point_at_length
        ld b,a
        ld a,c
        cp BS
        jp z,erase_character
        cp DEL
        jp z,erase_character
        cp CTRL_U
        jp z,erase_line
        cp CTRL_X
        jp z,erase_line
        cp CTRL_R
        jp z,retype_line
        cp CTRL_E
        jp z,break_row
        cp CTRL_P
        jp z,toggle_printer
        inc (hl)
        ld a,(hl)
        call add_a_to_hl
        ld (hl),c
        call echo_character
        ld a,c
        sub CTRL_C
        or b
        ret nz
        jp WARM_BOOT                    ; Ctrl-C as the first character.

end_line:
        ld c,CR
        jp show_character

; HL = the address of the length, A = the length.
point_at_length:
        ld hl,(argument)
        inc hl
        ld a,(hl)
        ret

; The editing keys start with HL at the length, and the length in B.
erase_line:
        ld b,1
erase_character:
        dec b
        ld a,b
        inc a
        ret z
        ld (hl),b
        call column_after_line
1:      ld a,(column)
        cp e
        ret z
        push de
        dec a
        push af
        ld hl,rub_out
        call show_text
        pop af
        ld (column),a                   ; Also where the count has wrapped around.
        pop de
        jp 1b

; E = the column in which the echo of the B characters after HL ends.
column_after_line:
        ld a,(first_column)
        ld e,a
        inc b
1:      dec b
        ret z
        inc hl
        inc e
        ld a,(hl)
        cp ' '
        jp nc,1b
        inc e
        cp TAB
        jp nz,1b
        ld a,e
        add a,TAB_WIDTH - 2
        and -TAB_WIDTH
        ld e,a
        jp 1b

retype_line:
        push hl
        call show_new_line
        pop hl
        xor a
        ld (first_column),a
        inc b
1:      dec b
        ret z
        inc hl
        ld c,(hl)
        call echo_character
        jp 1b

break_row:
        ld a,(column)
        push af
        call show_new_line
        pop af
        ld (column),a
        ret

toggle_printer:
        ld a,(echoes_to_printer)
        cpl
        ld (echoes_to_printer),a
        ret

; Shows C, and a control code as ^ and a letter. Keeps BC and HL.
echo_character:
        ld a,c
        cp ' '
        jp nc,show_character
        cp TAB
        jp z,show_character
        push bc
        ld b,c
        ld c,'^'
        call show_character
        ld a,b
        or CONTROL_TO_LETTER
        ld c,a
        call show_character
        pop bc
        ret

rub_out:
        .byte BS, ' ', BS, 0

        .data
first_column: .byte 0
