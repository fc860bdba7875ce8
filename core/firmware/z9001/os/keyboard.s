; The key matrix. At rest all columns are low, and any key interrupts. The 64 Hz tick then scans until all keys are
; up again; a tick is longer than a key bounces. A position is row x 8 + column.

KEY_VECTOR    = 0x08
DEBOUNCING    = 0x7f
FIRST_REPEAT  = 40              ; Ticks.
NEXT_REPEAT   = 6
STICK_1_ROWS  = 0x7f            ; Each stick shares a row with keys, and rows 0 to 5 count for both.
STICK_2_ROWS  = 0xbf
NO_POSITION   = 0xff
AT_LETTERS    = 16
AT_SPECIALS   = 43
AT_CARET      = 46
AT_GRAPHIC    = 59
AT_LOCK       = 62
SHIFT_BIT     = 0               ; Their columns.
CONTROL_BIT   = 2
CONTROL_CODES = 0x1f

        part key_rest
; Keeps all but A and the flags.
rest_keyboard:
        call start_tick
        output PORT_COLUMNS_CONTROL, PIO_BIT_MODE
        xor a
        ld (HELD_KEY), a
        out (PORT_COLUMNS_CONTROL), a
        out (PORT_COLUMNS), a
        output PORT_ROWS_CONTROL, KEY_VECTOR
        output PORT_ROWS_CONTROL, PIO_BIT_MODE
        output PORT_ROWS_CONTROL, 0xff
        in a, (PORT_ROWS)       ; A key that is still down must not count again.
        cp NO_POSITION          ; No row is low.
        jr nz, 1f
        ld (HELD_POSITION), a
1:      output PORT_ROWS_CONTROL, PIO_WATCH_ANY_LOW
        xor a
        out (PORT_ROWS_CONTROL), a
        ret

        part at_fce4
key_interrupt:
        push af
        output PORT_ROWS_CONTROL, PIO_INTERRUPT_OFF
        ld a, DEBOUNCING
        ld (HELD_KEY), a
        output PORT_TICK, CTC_INTERRUPT | CTC_SLOW | CTC_LOAD
        output PORT_TICK, TICK_CONSTANT
        pop af
        ei
        reti

        part at_fcfb
tick_interrupt:
        ei
        push af
        push hl
        push de
        push bc
        call poll_keys
        pop bc
        pop de
        pop hl
        pop af
        reti

        part poll
poll_keys:
        call scan_keys
        ld (STICKS), de
        ld a, (HELD_POSITION)
        cp l
        ld a, l
        ld (HELD_POSITION), a
        push af
        call decode_key
        ld (HELD_KEY), a
        ld c, a
        pop af
        ld hl, REPEAT_COUNTER
        jr nz, 2f
        dec (hl)
        jr nz, 4f
        ld (hl), NEXT_REPEAT
        jr 3f
2:      ld (hl), FIRST_REPEAT
        call toggle_modes
3:      ld hl, KEY_BUFFER
        ld a, (hl)
        cp STOP
        jr z, 4f
        ld a, c
        or a
        jr z, 4f
        ld (hl), a
4:      ld a, (STICKS)
        ld hl, STICKS + 1
        or (hl)
        ret nz
        jp rest_keyboard

        part modes
; For a key that has just gone down at position A. Keeps C.
toggle_modes:
        cp AT_LOCK
        jr z, 1f
        cp AT_GRAPHIC
        ret nz
        in a, (PORT_SYSTEM)
        xor SYSTEM_GRAPHIC
        out (PORT_SYSTEM), a
        ret
1:      ld hl, SHIFT_LOCK
        ld a, (hl)
        sub 1
        sbc a, a
        ld (hl), a
        ret

        part scan
; E and D = the joysticks, L = the position of a key or NO_POSITION, H = the modifiers.
scan_keys:
        ld hl, NO_POSITION
        ld de, 0
        ld bc, 7 << 8 | 0x80    ; B = the column, C = its bit.
1:      ld a, c
        cpl
        out (PORT_COLUMNS), a
        in a, (PORT_ROWS)
        xor 0xff
        call nz, note_column
        dec b
        srl c
        jr nc, 1b
        xor a
        out (PORT_COLUMNS), a
        ret

        part column
; Adds the rows A that are closed in this column to the scan.
note_column:
        push af
        and STICK_1_ROWS
        jr z, 1f
        ld a, e
        or c
        ld e, a
1:      pop af
        push af
        and STICK_2_ROWS
        jr z, 2f
        ld a, d
        or c
        ld d, a
2:      ld a, c
        and 1 << SHIFT_BIT | 1 << CONTROL_BIT
        jr z, 3f
        pop af
        add a, a                ; The modifiers are in row 7.
        push af
        sbc a, a
        and c
        or h
        ld h, a
        pop af
        srl a
        ret z
        push af
3:      pop af
        ld l, b
4:      rrca
        ret c
        .rept 8
        inc l
        .endr
        jr 4b

        part sticks
; C and B = the joysticks.
read_sticks:
        di
        call scan_keys
        ei
        ld b, d
        ld c, e
        ret

        part at_fd30
scan_if_set:
        ld a, (hl)
        or a
        ret z
; FD33h. A = the code of the key that is down, or 0 with Z. Leaves interrupts off. Keeps BC, DE and HL.
scan_now:
        di
        push hl
        push de
        push bc
        call scan_keys
        call decode_key
        or a
        pop bc
        pop de
        pop hl
        ret

        part decode
; A = the code for position L with the modifiers H, or 0.
decode_key:
        ld a, l
        inc a
        ret z
        ld a, (SHIFT_LOCK)
        or a
        jr z, 1f
        set SHIFT_BIT, h
1:      ld b, h
        ld h, 0
        in a, (PORT_SYSTEM)
        and SYSTEM_GRAPHIC
        ld a, l
        jr z, 2f
        cp AT_SPECIALS
        jr c, graphic_code
        cp AT_CARET
        jr nz, 2f
        ld l, AT_SPECIALS
        jr graphic_code
2:      cp AT_LETTERS
        jr c, 3f
        sub AT_SPECIALS - AT_LETTERS
        ld l, a
        sub AT_LETTERS
        cp 64 - AT_SPECIALS
        jr c, 3f
        add a, AT_SPECIALS - AT_LETTERS + '@'
        cp '@'
        jr z, 4f
        bit SHIFT_BIT, b
        jr z, 4f
        add a, 'a' - 'A'
        jr 4f
3:      add hl, hl
        ld de, key_codes
        bit SHIFT_BIT, b
        jr z, 5f
        inc de
5:      add hl, de
        ld a, (hl)
4:      bit CONTROL_BIT, b
        ret z
        cp '@'
        jr nc, 6f
        xor a
6:      and CONTROL_CODES
        ret

graphic_code:
        ld de, graphic_codes_with_control
        bit CONTROL_BIT, b
        jr nz, 1f
        ld de, graphic_codes_with_shift
        bit SHIFT_BIT, b
        jr nz, 1f
        ld de, graphic_codes
1:      add hl, de
        ld a, (hl)
        ret

        part keycodes
key_codes:                      ; Alone and with SHIFT, for all positions but the letters.
        .ascii "0_1!2"
        .byte 0x22
        .ascii "3#4$5%6&7'8(9):*;+,<=-.>?/"
        .byte 0x19, 0x18, 0x13, 0x1e, 0x1a, DELETE, '^', '^', 0, 0
        .byte BS, BS, RIGHT, RIGHT, LF, LF, UP, UP, ESC, ERASE_LINE, CR, CR, STOP, STOP, ' ', ' '
        .byte 0, 0, INK, PAPER, 0, 0, 0, 0, 0x1c, 0, 0x1d, 0, 0, 0, 0, 0

; For the positions up to Z, and then ^.
        part graphic1
graphic_codes:
        .byte 0xb3, 0xa0, 0xa1, 0x9e, 0x9f, 0xc0, 0xc7, 0xb4, 0xb0, 0xb1, 0x8f, 0xfe, 0xfc, 0xff, 0xfd, 0xbe
        .byte 0xb2, 0xa3, 0xf9, 0xaa, 0xa5, 0xa9, 0x88, 0xc8, 0xc6, 0xbc, 0xb6, 0xbb, 0xba, 0xfb, 0xfa, 0xbd
        .byte 0xb8, 0xa8, 0xc1, 0xa6, 0x89, 0xb5, 0xf8, 0xa4, 0xa2, 0xa7, 0xc5, 0xb9
        part graphic2
graphic_codes_with_shift:
        .byte 0xd2, 0xec, 0xed, 0xee, 0xef, 0xf0, 0xca, 0xcc, 0xd0, 0xd1, 0xda, 0xde, 0xdc, 0xdf, 0xdd, 0xdb
        .byte 0xd3, 0xf2, 0xe0, 0xe2, 0xf4, 0xe8, 0xf5, 0xf6, 0x8a, 0xd4, 0x8b, 0xd8, 0xd9, 0xcd, 0xce, 0xd5
        .byte 0xd6, 0xea, 0xe7, 0xf3, 0xe6, 0xc9, 0xe1, 0xe9, 0xe3, 0xe4, 0xcb, 0xd7
        part graphic3
graphic_codes_with_control:
        .byte 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x98, 0x94, 0x9d, 0x97, 0x9a, 0x99
        .byte 0x00, 0xab, 0x8d, 0x82, 0x85, 0x86, 0x84, 0xcf, 0xc3, 0x96, 0x90, 0x9b, 0x9c, 0xaf, 0xc4, 0x95
        .byte 0x92, 0xae, 0x87, 0xac, 0x8c, 0x91, 0x83, 0xad, 0x80, 0x81, 0xc2, 0x93
