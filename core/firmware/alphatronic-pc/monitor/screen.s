; Screen output: characters, control codes and the cursor. Video RAM is written without waiting for the beam.
; The first routine is at MON_SCREEN_OUTPUT.
        .include "alphatronic-pc/monitor/private.inc"

        .globl screen_output, console_cold_start, console_warm_start, select_cpm_codes
        .globl cursor_address, row_address, place_cursor, convert_to_graphics, find_entry, jump_through, upper_case
        .globl cursor_home, cursor_left, cursor_right, cursor_up, cursor_down

FIRST_UPPER_GLYPH = 0xa0

; Shows C, and returns it in A. Keeps BC and HL, and DE unless an escape answers in it.
screen_output:
        push bc
        push hl
        ld (caller_de), de
        ld hl, MON_PRINTING
        ld a, (hl)
        ld (MON_PREVIOUS), a
        ld (hl), c
        call interpret
        call place_cursor
        ld de, (caller_de)
        pop hl
        pop bc
        ld a, c
        or a
        ret

interpret:
        ld a, (MON_ESCAPE_STATE)
        or a
        jp nz, continue_escape
        ld hl, MON_GRAPHICS
        ld a, (graphics_only)
        or (hl)
        ld a, c
        jr nz, interpret_graphics
        cp ' '
        jr c, control
        cp DEL
        jr c, store
        cp FIRST_UPPER_GLYPH
        jr c, control
        cp GRAPH_CODE
        jr z, toggle_graphics
        cp NO_CODE
        ret z

; Puts A under the cursor and advances.
store:  ld c, a
        call cursor_address
        ld (hl), c
        set ATTRIBUTE_BIT, h
        ld a, (MON_ATTRIBUTE)
        ld (hl), a
        call next_column
        ret c
        jr next_row

; HL = MON_GRAPHICS, A and C = the byte.
interpret_graphics:
        ld a, (graphics_only)
        or a
        jr nz, 2f
        ld a, (MON_BASIC_MODE)
        or a
        ld a, c
        jr z, 1f
        ld (hl), 0              ; The prefix counts for one byte.
        jr store
1:      cp GRAPH_CODE
        jr z, toggle_graphics
        or a
        jp m, store
        jr 3f
2:      ld a, c
        cp 0x60
        ret nc
3:      cp ' '
        jr c, control
        call convert_to_graphics
        jr store

toggle_graphics:
        ld a, (hl)
        or a
        ld (hl), 0
        ld a, LATCH2_GRAPH_LED
        jp nz, clear_latch2
        ld (hl), a
        ld a, (MON_BASIC_MODE)
        or a
        ret nz
        ld a, (hl)
        jp set_latch2

; Turns 20h-3Fh in A into 00h-1Fh, 40h-5Fh into 80h-9Fh and 60h-7Fh into E0h-FFh. Destroys only AF.
convert_to_graphics:
        sub 0x20
        cp 0x20
        ret c
        add a, 0x60
        cp 0xa0
        ret c
        add a, 0x40
        ret

control:
        ld hl, (control_codes)
        ld de, 3
        call find_entry
        ret nz
        jp jump_through

line_feed:
        ld a, (MON_PREVIOUS)
        cp CR
        ret z
        jr next_row

new_line:
        xor a
        ld (MON_CURSOR_COLUMN), a
next_row:
        ld hl, MON_CURSOR_ROW
        ld b, (hl)
        inc b
        ld a, (MON_WINDOW_END)
        cp b
        jr z, 1f
        ld a, b
        cp SCREEN_ROWS
        ret nc
        ld (hl), b
        ret
1:      ld a, (basic_was_started)
        ld b, a
        ld a, (MON_BASIC_MODE)
        and b
        ret nz
        ld a, (MON_OPTIONS)
        and OPTION_SCROLL
        jp nz, scroll
        ld a, (MON_WINDOW_TOP)
        ld (hl), a
        ret

; Moves right with carry, or back to column 0 without.
next_column:
        ld a, (MON_COLUMNS)
        ld b, a
        ld hl, MON_CURSOR_COLUMN
        jr count_up

cursor_right:
        call next_column
        ret c
cursor_down:
        ld b, SCREEN_ROWS
        ld hl, MON_CURSOR_ROW
count_up:                       ; (HL), modulo B.
        inc (hl)
        ld a, (hl)
        cp b
        ret c
        ld (hl), 0
        ret

backspace:
        call cursor_address
        ld (hl), ' '
cursor_left:
        ld hl, MON_CURSOR_COLUMN
        dec (hl)
        ret p
        ld a, (MON_COLUMNS)
        dec a
        ld (hl), a
cursor_up:
        ld hl, MON_CURSOR_ROW
        dec (hl)
        ret p
        ld (hl), SCREEN_ROWS - 1
        ret

cursor_home:
        ld hl, 0
        ld (MON_CURSOR_ROW), hl
        ret

inverse_on:
        ld a, (MON_ATTRIBUTE)
        or ATTRIBUTE_INVERSE
        jr 1f
inverse_off:
        ld a, (MON_ATTRIBUTE)
        and ~ATTRIBUTE_INVERSE & 0xff
1:      ld (MON_ATTRIBUTE), a
        ret

; HL = the cell under the cursor. Destroys AF and DE.
cursor_address:
        ld a, (MON_CURSOR_ROW)
        call row_address
        ld a, (MON_CURSOR_COLUMN)
        ld e, a
        ld d, 0
        add hl, de
        ret

; HL = the first cell of row A. Destroys only AF.
row_address:
        ld l, a
        add a, a
        add a, a
        add a, l
        ld l, a
        ld h, 0
        add hl, hl
        add hl, hl
        add hl, hl
        ld a, (MON_COLUMNS)
        cp 40 + 1
        jr c, 1f
        add hl, hl
1:      ld a, h
        or VIDEO_RAM >> 8
        ld h, a
        ret

; Tells the CRTC where the cursor is. Keeps BC.
place_cursor:
        call cursor_address
        ld a, CRTC_CURSOR_HIGH
        out (PORT_CRTC_INDEX), a
        ld a, h
        sub VIDEO_RAM >> 8
        out (PORT_CRTC_DATA), a
        ld a, CRTC_CURSOR_LOW
        out (PORT_CRTC_INDEX), a
        ld a, l
        out (PORT_CRTC_DATA), a
        ret

; Looks for C among the first bytes of the DE-byte entries at HL, which end with 0.
; Z if found, with HL at the entry's second byte. Keeps BC.
find_entry:
        ld a, (hl)
        sub 1
        ret c
        inc a
        cp c
        jr z, 1f
        add hl, de
        jr find_entry
1:      inc hl
        ret

; Jumps to the address at HL. Keeps BC and DE.
jump_through:
        ld a, (hl)
        inc hl
        ld h, (hl)
        ld l, a
        jp (hl)

; Of A. Destroys only AF.
upper_case:
        cp 'a'
        ret c
        cp 'z' + 1
        ret nc
        sub LOWER_CASE_BIT
        ret

console_cold_start:
        call bell
        ld a, (MON_PRINTING)
        ld c, a
        call set_width
        call unblank
; The keyboard's state stays, so that a key that is still down does not count twice.
console_warm_start:
        ld hl, MON_ESCAPE_STATE
        ld bc, MON_BELL_LENGTH - MON_ESCAPE_STATE
        xor a
        jp fill

select_cpm_codes:
        ld hl, cpm_control_codes
        ld (control_codes), hl
        ld hl, install_cpm_keys
        jp call_upper

        .macro code byte, routine
        .byte \byte
        .word \routine
        .endm

        .macro common_codes
        code CR, new_line
        code LF, line_feed
        code ESC, begin_escape
        code BS, backspace
        code BELL, bell
        code FORM_FEED, clear_screen
        .endm

control_codes:
        .word standard_control_codes

standard_control_codes:
        common_codes
        code 0x1c, cursor_right
        code 0x1d, cursor_left
        code 0x1e, cursor_up
        code 0x1f, cursor_down
        code 0x99, inverse_on
        code 0x9a, inverse_off
        .byte 0

cpm_control_codes:
        common_codes
        code 0x82, cursor_right
        code 0x89, cursor_up
        code 0x8b, cursor_down
        code 0x1c, inverse_on
        code 0x12, inverse_off
        .byte 0
