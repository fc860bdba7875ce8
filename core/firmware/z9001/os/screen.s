; The CRT driver: the screen with its window and cursor, and the keyboard's buffer.

INK_MASK     = 0x70
PAPER_MASK   = 0x07
SOLID_BLOCK  = 0xff
OR_IMMEDIATE = 0xf6
TOGGLE_BLINK = 0x06
TOGGLE_CLICK = 0x11
SWAP_COLOURS = 0x16

        part at_f8f1
; A = the command. Those for the cursor give its address in HL.
crt_driver:
        cp DRIVER_INPUT
        jp z, wait_for_key
        jp nc, screen_command
        ld a, (KEY_BUFFER)
        or a
        ret

        part at_f924
; A = the next key. While a colour is awaited, 1 to 8 give 0 to 7 and other keys nothing.
wait_for_key:
        ld hl, KEY_BUFFER
1:      ld a, (hl)
        or a
        jr z, 1b
        ld c, a
        xor a
        ld (hl), a
        ld h, a
        ld l, a
        ld (STICKS), hl
        ld a, (AWAITED_COLOUR)
        or a
        ld a, c
        ret z
        sub '1'
        cp PAPER_MASK + 1
        jr nc, wait_for_key
        or a
        ret

        part screen
screen_command:
        cp DRIVER_SET_ADDRESS + 1
        ret nc
        ld b, a
        push de
        call hide_cursor
        pop de
        ld a, b
        cp DRIVER_HIDE
        ret z
        jr nc, 1f
        call put_character
        jr 3f
1:      cp DRIVER_MOVE
        jr z, 2f
        cp DRIVER_SET_ADDRESS
        jr nz, 3f
        ld hl, -SCREEN & 0xffff
        add hl, de
        ld de, -COLUMNS
        xor a
4:      inc a
        add hl, de
        jr c, 4b
        ld d, a
        ld a, l
        add a, COLUMNS + 1
        ld e, a
2:      ld (CURSOR_COLUMN), de
3:      call show_cursor
        ld de, (CURSOR_COLUMN)
        xor a
        ret

        part at_fa33
; HL = the cursor's address, DE = that of its attribute. Keeps BC.
hide_cursor:
        ld hl, (CURSOR_ADDRESS)
        ld a, (COLOUR_MAP)
        bit HAS_COLOUR_BIT, a
        jr nz, 1f
        ld a, (HIDDEN_CHARACTER)
        ld (hl), a
1:      ld d, h
        ld e, l
        res COLOUR_BIT, d
        ld a, (HIDDEN_ATTRIBUTE)
        ld (de), a
        or a
        ret

        part at_f9f3
; Shows it at its row and column. HL = its address.
show_cursor:
        ld de, (CURSOR_COLUMN)
        ld a, d
        dec e
        call find_cell
        ld (CURSOR_ADDRESS), hl
        ld a, (COLOUR_MAP)
        bit HAS_COLOUR_BIT, a
        jr nz, 1f
        ld a, (hl)
        ld (HIDDEN_CHARACTER), a
        ld (hl), SOLID_BLOCK
1:      res COLOUR_BIT, h
        ld a, (hl)
        ld (HIDDEN_ATTRIBUTE), a
        ld b, a
        ld a, (ATTRIBUTE)
        xor BLINK
        ld c, a
        xor b
        and BLINK | INK_MASK
        ld a, c
        call z, swap_colours
        ld (hl), a
        ld hl, (CURSOR_ADDRESS)
        or a
        ret

        part swap
; Exchanges ink and paper in the attribute A. Keeps DE and HL.
swap_colours:
        ld c, a
        rrca
        rrca
        rrca
        rrca
        xor c
        and INK_MASK | PAPER_MASK
        xor c
        ret

        part cell
; HL = the address of row A, counted from 1, and column E, counted from 0. Keeps BC.
find_cell:
        ld l, a
        ld h, 0
        push de
        ld d, h
        ld e, l
        add hl, hl
        add hl, hl
        add hl, de
        add hl, hl
        add hl, hl
        add hl, hl
        ld de, SCREEN - COLUMNS
        add hl, de
        pop de
        ld d, 0
        add hl, de
        ret

        part put
; Prints C at HL, with the cursor hidden.
put_character:
        ld a, (AWAITED_COLOUR)
        or a
        jp nz, take_colour
        ld a, c
        cp ' '
        jp c, obey_control
        ld (hl), a
        res COLOUR_BIT, h
        ld a, (ATTRIBUTE)
        ld (hl), a
        ld a, (KEY_CLICK)
        or a
        call nz, beep
cursor_right:
        ld hl, CURSOR_COLUMN
        inc (hl)
        ld a, (WINDOW_RIGHT)
        cp (hl)
        ret nz
        call carriage_return
cursor_down:
        ld hl, CURSOR_ROW
        inc (hl)
        ld a, (WINDOW_BOTTOM)
        dec a
        cp (hl)
        ret nc
        ld (hl), a
        jp scroll_up

        part left
cursor_left:
        ld hl, CURSOR_COLUMN
        dec (hl)
        ld a, (WINDOW_LEFT)
        cp (hl)
        ret nz
        ld a, (WINDOW_RIGHT)
        dec a
        ld (hl), a
cursor_up:
        ld hl, CURSOR_ROW
        dec (hl)
        ld a, (WINDOW_TOP)
        cp (hl)
        ret c
        inc a
        ld (hl), a
        jp scroll_down

        part clear
clear_window:
        ld a, (WINDOW_BOTTOM)
        ld d, a
1:      dec d
        ld a, (WINDOW_TOP)
        cp d
        jr nc, 2f
        call clear_row
        jr 1b
2:      inc a
        ld (CURSOR_ROW), a
carriage_return:
        ld a, (WINDOW_LEFT)
        inc a
        ld (CURSOR_COLUMN), a
        ret

        part control
; A = C = the code.
obey_control:
        ld hl, ATTRIBUTE
        cp BORDER
        jr z, 1f
        cp INK
        jr z, 1f
        cp PAPER
        jr z, 1f
        cp SWAP_COLOURS
        jr z, 2f
        cp TOGGLE_CLICK
        jr z, 3f
        sub TOGGLE_BLINK
        cp CR + 1 - TOGGLE_BLINK
        ret nc
        add a, a
        ld e, a
        ld d, 0
        ld hl, controls
        add hl, de
        ld a, (hl)
        inc hl
        ld h, (hl)
        ld l, a
        jp (hl)
1:      ld (AWAITED_COLOUR), a
        ret
2:      ld a, (hl)
        call swap_colours
        ld (hl), a
        ret
3:      ld hl, KEY_CLICK
        ld a, (hl)
        sub 1
        sbc a, a
        ld (hl), a
        ret

        part controls
controls:                       ; From 06h to 0Dh.
        .word toggle_blink, beep, cursor_left, cursor_right, cursor_down, cursor_up, clear_window, carriage_return

toggle_blink:
        ld hl, ATTRIBUTE
        ld a, (hl)
        xor BLINK
        ld (hl), a
        ret

        part colour
; C is the argument of the code A.
take_colour:
        ld hl, AWAITED_COLOUR
        ld (hl), 0
        ld l, ATTRIBUTE
        ld b, ~PAPER_MASK & 0xff
        cp PAPER
        jr z, 1f
        sla c
        sla c
        sla c
        cp BORDER
        jr z, 2f
        sla c
        ld b, ~INK_MASK & 0xff
1:      ld a, (hl)
        and b
        or c
        ld (hl), a
        ret
2:      in a, (PORT_SYSTEM)
        xor c
        and ~SYSTEM_BORDER & 0xff
        xor c
        out (PORT_SYSTEM), a
        ret

        part at_fa4f
scroll_up:
        .byte OR_IMMEDIATE      ; Swallows the next byte, and clears Z.
scroll_down:
        xor a
        ld hl, (WINDOW_TOP)
        ld d, l                 ; D = the row, E = the step to the one that it is copied from.
        ld e, 1
        jr nz, 1f
        ld d, h
        ld e, -1
1:      ld a, h
        sub l
        dec a
        ld b, a
2:      ld a, d
        add a, e
        ld d, a
        dec b
        ret m
        jr z, clear_row
        push bc
        push de
        call find_row
        ld a, d
        add a, e
        ex de, hl
        call find_row
        call nz, copy_row
        pop de
        pop bc
        jr 2b

copy_row:
        push hl
        push de
        push bc
        ldir
        pop bc
        pop de
        pop hl
        res COLOUR_BIT, h
        res COLOUR_BIT, d
        ldir
        ret

; Clears row D of the window. Keeps DE.
clear_row:
        ld a, d
        call find_row
        ret z
        push hl
        ld b, c
        ld a, ' '
        call fill
        pop hl
        res COLOUR_BIT, h
        ld b, c
        ld a, (ATTRIBUTE)
        and ~BLINK & 0xff
        jp fill

; HL = the window's first cell in row A, BC = its width, Z if that is 0. Keeps DE.
find_row:
        push de
        ld de, (WINDOW_LEFT)
        ld c, d
        call find_cell
        ld a, c
        sub e
        dec a
        ld c, a
        ld b, 0
        pop de
        ret
