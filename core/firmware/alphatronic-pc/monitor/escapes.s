; Escape sequences. A handler gets its last parameter in C and the one before in B.
        .include "alphatronic-pc/monitor/private.inc"

        .globl begin_escape, continue_escape, set_width

AWAITS_COMMAND  = 0xff          ; Otherwise MON_ESCAPE_STATE is the number of parameters to come.
CURSOR_LINE     = 0x1f
CURSOR_HIDDEN   = 0x20
CURSOR_BLINKING = 0x40

begin_escape:
        ld a, AWAITS_COMMAND
        ld (MON_ESCAPE_STATE), a
        ret

; A = MON_ESCAPE_STATE, C = the byte.
continue_escape:
        inc a
        jr z, take_command
        ld hl, escape_parameter
        ld b, (hl)
        ld (hl), c
        ld hl, MON_ESCAPE_STATE
        dec (hl)
        ret nz
        ld hl, (escape_handler)
        jp jump_through

take_command:
        ld (MON_ESCAPE_STATE), a
        ld hl, graphics_only    ; In graphics mode, any byte after ESC only ends the mode.
        cp (hl)
        ld (hl), a
        ret nz
        ld a, c
        call upper_case
        ld c, a
        ld hl, escapes
        ld de, 4
        call find_entry
        ret nz
        ld a, (hl)
        inc hl
        or a
        jp z, jump_through
; A = the number of parameters to come, HL = where the handler's address is.
await_parameters:
        ld (MON_ESCAPE_STATE), a
        ld (escape_handler), hl
        ret

        .macro escape command, parameters, handler
        .byte \command, \parameters
        .word \handler
        .endm

escapes:
        escape 'Y', 2, position_as_vt52
        escape 0x16, 2, position_in_binary
        escape 'K', 0, erase_to_end_of_row
        escape 0x19, 0, erase_to_end_of_row
        escape 'J', 0, erase_to_end_of_screen
        escape 'F', 0, erase_row
        escape 'E', 0, clear_screen
        escape 'A', 0, cursor_up
        escape 'B', 0, cursor_down
        escape 'C', 0, cursor_right
        escape 0x1a, 0, cursor_right
        escape 'D', 0, cursor_left
        escape 'H', 0, cursor_home
        escape 0x11, 0, cursor_home
        escape 0x12, 0, hide_cursor
        escape 0x13, 0, show_cursor
        escape 0x17, 0, report_position
        escape 0x18, 0, write_raw
        escape 0x1c, 0, read_raw
        escape 0x10, 1, repeat_space
        escape 0x1d, 2, repeat_code
        escape 'G', 1, delete_character
        escape 'I', 1, insert_space
        escape 'T', 1, take_ink_to_clear
        escape 'U', 1, take_ink
        escape 'V', 1, set_style
        escape 'S', 1, set_width
        escape '1', 0, begin_graphics
        escape 0x0c, 1, set_options
        escape 0x09, 0, exchange_key_table
        .byte 0

begin_graphics:
        ld a, 1
        ld (graphics_only), a
        ret

position_as_vt52:
        ld a, b
        call remove_offset
        ld b, a
        ld a, c
        call remove_offset
        ld c, a
        jr position

remove_offset:
        sub ' '
        ret nc
        xor a
        ret

position_in_binary:
        ld a, b
        or a
        jr z, position
        dec b
position:
        ld a, SCREEN_ROWS
        call clamp
        ld (MON_CURSOR_ROW), a
        ld b, c
        ld a, (MON_COLUMNS)
        call clamp
        ld (MON_CURSOR_COLUMN), a
        ret

; A = B, but less than A.
clamp:  dec a
        cp b
        ret c
        ld a, b
        ret

hide_cursor:
        ld c, CURSOR_HIDDEN
        jr 1f
show_cursor:
        ld c, CURSOR_BLINKING
1:      ld a, CRTC_CURSOR_SHAPE
        out (PORT_CRTC_INDEX), a
        ld a, (MON_CURSOR_SHAPE)
        and CURSOR_LINE
        or c
        ld (MON_CURSOR_SHAPE), a
        out (PORT_CRTC_DATA), a
        ret

report_position:
        ld hl, (MON_CURSOR_ROW)
        ld d, l
        ld e, h
        ld (caller_de), de
        ret

write_raw:
        call cursor_address
        ld a, (caller_de)
        ld (hl), a
        jr advance_unless_last

read_raw:
        call cursor_address
        ld a, (hl)
        ld (caller_de), a
; Z in the last cell.
advance_unless_last:
        call cells_to_end_of_screen
        dec bc
        ld a, b
        or c
        ret z
        call cursor_right
        or 1
        ret

repeat_space:
        ld b, c
        ld c, ' '
repeat_code:
        ld a, b
        or a
        ret z
1:      push bc
        call cursor_address
        ld (hl), c
        call advance_unless_last
        pop bc
        ret z
        djnz 1b
        ret

; HL = the cell under the cursor, BC = its distance from column C. Carry unless C is on its right.
span_to_column:
        ld a, (MON_COLUMNS)
        dec a
        cp c
        ret c
        call cursor_address
        ld a, c
        scf
        sbc a, e
        ld c, a
        ld b, d
        inc bc
        ret

delete_character:
        call span_to_column
        ret c
        ld d, h
        ld e, l
        inc hl
        ldir
        jr 1f
insert_space:
        call span_to_column
        ret c
        add hl, bc
        ld d, h
        ld e, l
        dec hl
        lddr
1:      ld a, ' '
        ld (de), a
        ret

take_ink_to_clear:
        ld hl, 2f
        jr 1f
take_ink:
        ld hl, 3f
1:      ld a, ATTRIBUTE_INK
        call check_digit
        ret c
        ld a, 1
        jp await_parameters
2:      .word set_colours_and_clear
3:      .word set_colours

; Carry unless C is a digit from 0 to A. Destroys AF and E.
check_digit:
        ld e, a
        ld a, c
        sub '0'
        ret c
        inc e
        cp e
        ccf
        ret

set_colours_and_clear:
        call set_colours
        ret c
        jp clear_in_colour

; B = the ink's digit, C = the paper's. Carry if they are refused.
set_colours:
        ld a, ATTRIBUTE_INK
        call check_digit
        ret c
        ld a, b
        and ATTRIBUTE_INK
        ld b, a
        ld a, c
        and ATTRIBUTE_INK
        ld c, a
        cp b
        jr nz, 1f
        ld a, (MON_OPTIONS)
        and OPTION_EQUAL_COLOURS
        scf
        ret z
1:      ld a, c
        rlca
        rlca
        rlca
        or b
        ld b, ATTRIBUTE_BLINK | ATTRIBUTE_INVERSE
        jr change_attribute

set_style:
        ld a, 3
        call check_digit
        ret c
        rrca                    ; Into ATTRIBUTE_BLINK and ATTRIBUTE_INVERSE.
        rrca
        ld b, ATTRIBUTE_INK | ATTRIBUTE_PAPER
; Keeps the bits of B and adds those of A. Clears carry.
change_attribute:
        ld hl, MON_ATTRIBUTE
        ld c, a
        ld a, (hl)
        and b
        or c
        ld (hl), a
        ret

set_options:
        ld a, c
        ld (MON_OPTIONS), a
        and OPTION_KEEP_SCREEN
        ret nz
        jp clear_screen

exchange_key_table:
        ld de, (caller_de)
        ld hl, MON_KEY_TABLE
        ld b, 2 * KEY_POSITIONS
1:      ld c, (hl)
        ld a, (de)
        ld (hl), a
        ld a, c
        ld (de), a
        inc hl
        inc de
        djnz 1b
        ret

; C = '0' for 40 columns or '1' for 80; anything else does nothing.
set_width:
        ld a, 1
        call check_digit
        ret c
        ld c, a
        ld a, LATCH1_80_COLUMNS
        call clear_latch1
        ld a, c
        call set_latch1
        ld hl, program_crtc
        call call_upper
        jp clear_screen
