; Erasing and scrolling. The first routine is at MON_CLEAR_SCREEN.
        .include "alphatronic-pc/monitor/private.inc"

        .globl clear_screen, clear_in_colour, erase_row, erase_to_end_of_row, erase_to_end_of_screen
        .globl cells_to_end_of_screen, scroll, fill

clear_screen:
        ld a, DEFAULT_ATTRIBUTE
        ld (MON_ATTRIBUTE), a
clear_in_colour:
        ld a, (MON_ATTRIBUTE)
        ld (ATTRIBUTE_RAM), a
        call cursor_home
        call erase_to_end_of_screen
        call place_cursor
        jp unblank

; HL = the cell under the cursor, BC = the number of cells from it on.
cells_to_end_of_screen:
        call cursor_address
        ex de, hl
        ld a, SCREEN_ROWS
; HL = DE, BC = the number of cells from there to the start of row A.
cells_before_row:
        call row_address
        or a
        sbc hl, de
        ld b, h
        ld c, l
        ex de, hl
        ret

erase_to_end_of_screen:
        call cells_to_end_of_screen
        jr erase

erase_row:
        ld a, (MON_CURSOR_ROW)
        call row_address
        jr 1f
erase_to_end_of_row:
        call cursor_address
1:      ex de, hl
        ld a, (MON_CURSOR_ROW)
        inc a
        call cells_before_row

; Blanks BC cells from HL on, and gives them the attribute of the first.
erase:  push hl
        push bc
        ld a, ' '
        call fill
        pop bc
        pop hl
        set ATTRIBUTE_BIT, h
        ld a, (hl)

; Writes A to BC bytes from HL on.
fill:   ld (hl), a
        dec bc
        ld a, b
        or c
        ret z
        ld d, h
        ld e, l
        inc de
        ldir
        ret

; Moves the window up by a row. The cursor is in its last one.
scroll: ld a, (MON_WINDOW_TOP)
        call row_address
        ex de, hl
        ld a, (MON_CURSOR_ROW)
        call cells_before_row
        jr z, 1f
        jr c, 1f
        push hl
        push bc
        call move_up
        pop bc
        pop hl
        set ATTRIBUTE_BIT, h
        call move_up
1:      call erase_row
        jp unblank

; Fills BC bytes from HL on with those a row below.
move_up:
        ex de, hl
        ld hl, (MON_COLUMNS)
        ld h, 0
        add hl, de
        ldir
        ret
