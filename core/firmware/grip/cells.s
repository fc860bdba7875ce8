; Erasing, inverting and moving the cell at the cursor. Its 9 pixels lie in two neighbouring bytes, starting at bit
; column mod 8, and its 9 lines in two rows of blocks.
        .include "grip/grip.inc"
        .globl locate_row, invert_cell, blank_cell, invert_ninth_column, toggle_ninth_pixel
        .globl invert_last_line, blank_to_end, cells_in_use, insert_cell, delete_cell, row_address
        .globl row_phase, row_extent

        .text
; After the cursor's row or the origin has changed. Keeps BC and DE.
locate_row:
        ld a,(row)
        call extent_address
        ld (row_extent),hl
        ld a,(row)
        call band_address
        ld a,MARGIN_BYTES
        call bytes_right
        ld (row_address),hl
        ld a,l
        and BLOCK - 1
        rrca
        rrca
        rrca
        ld (row_phase),a
        ret

; Out: HL as from locate_cell, C = the cell's pixels in the left byte, B = those in the right byte. Keeps DE.
cell_masks:
        push de
        call locate_cell
        pop de
        push hl
        ld a,(column)
        and 7
        add a,a
        ld hl,mask_pairs
        add_hl_a
        ld c,(hl)
        inc hl
        ld b,(hl)
        pop hl
        ret

mask_pairs:
        .irp shift, 0, 1, 2, 3, 4, 5, 6, 7
        dw 0x1ff << \shift
        .endr

invert_cell:
        ld de,0x00ff
        jr paint_cell

blank_cell:
        ld a,(paper)
        ld e,a
        ld d,0xff

; Clears the cell's pixels if D is FFh, then inverts them if E is.
paint_cell:
        call cell_masks
        push bc
        call paint_bytes
        pop bc
        ld c,b
        ld a,1
        call bytes_right

; The same for the pixels C in the 9 bytes from HL down. Keeps DE and HL.
paint_bytes:
        push de
        push hl
        ld a,c
        and d
        cpl
        ld d,a
        ld a,c
        and e
        ld e,a
        ld a,l
        and BLOCK - 1
        ld c,a
        xor BLOCK - 1
        call 1f
        call wrap_to_next_block
        ld a,c
        call 1f
        pop hl
        pop de
        ret
1:      ld b,a
        inc b
2:      ld a,(hl)
        and d
        xor e
        ld (hl),a
        inc l
        djnz 2b
        ret

invert_ninth_column:
        call cell_masks
        ld a,b
        and c
        ld c,a
        ld a,1
        call bytes_right
        ld de,0x00ff
        jr paint_bytes

; Inverts the ninth pixel of line A of the cell.
toggle_ninth_pixel:
        ld d,a
        call cell_masks
        ld a,b
        and c
        ld b,a
        ld c,0
        jr 1f

invert_last_line:
        ld d,CELL - 1
        call cell_masks
1:      ld a,d
        call lines_down
        ld a,(hl)
        xor c
        ld (hl),a
        ld a,1
        call bytes_right
        ld a,(hl)
        xor b
        ld (hl),a
        ret

; Blanks from the cursor to the end of its row.
blank_to_end:
        ld a,(column)
        or a
        ld a,(row)
        jp z,blank_band
        ld hl,(row_extent)
        ld a,(column)
        cp (hl)
        ret nc
        ld e,(hl)
        inc e
        jr z,1f                         ; Graphics may be left in the margin.
        ld (hl),a
1:      dec e
        push de
        call blank_cell
        pop de
        ld a,(column)
        inc a
        call bytes_of_cells
        add a,MARGIN_BYTES - 1
        ld d,a
        ld a,e
        call bytes_of_extent
        ld c,d
        ld a,(row)
        jp blank_bytes

; Out: A = the row's extent, at most COLUMNS; carry unless it reaches beyond the cursor.
cells_in_use:
        ld hl,(row_extent)
        ld a,(hl)
        cp COLUMNS
        jr c,1f
        ld a,COLUMNS
1:      ld hl,column
        dec a
        cp (hl)
        inc a
        ret nz
        scf
        ret

; Moves the cells from the cursor on one to the right, and blanks the cursor's.
insert_cell:
        call cells_in_use
        ret c
        cp COLUMNS
        jr z,1f
        inc a
        ld hl,(row_extent)
        ld (hl),a
1:      ld ix,shift_right
        call shift_cells
        jp blank_cell

; Moves the cells after the cursor one to the left.
delete_cell:
        call cells_in_use
        ret c
        ld ix,shift_left

; Runs IX on each line of the bytes from the cursor to the end of cell A - 1. The pixels to the left of
; the cursor stay.
shift_cells:
        call bytes_of_cells
        ld d,a
        ld a,(column)
        inc a
        call bytes_of_cells
        sub 2
        ld e,a
        ld a,d
        sub e
        ld d,a
        call cell_masks
        ld b,d
        ld e,CELL
1:      push de
        ld a,(hl)
        push af
        push bc
        push hl
        ld a,(paper)
        ld c,a
        rra
        ex af,af'
        call 2f
        pop hl
        pop bc
        pop af
        ld d,a
        xor (hl)
        and c
        xor d
        ld (hl),a
        ld a,1
        call lines_down
        pop de
        dec e
        jr nz,1b
        ret
2:      jp (ix)

; Passes each of B bytes on to the next, with one more bit through the alternate carry: 9 pixels in all.
        .macro shift_line rotation, step
        ld de,\step
1:      ex af,af'
        ld a,(hl)
        ld (hl),c
        \rotation
        ld c,a
        ex af,af'
        add hl,de
        set 7,h
        djnz 1b
        ret
        .endm

shift_right:
        shift_line rla, BLOCK

shift_left:
        ld a,b
        dec a
        call bytes_right
        shift_line rra, -BLOCK

        .bss
row_address:            ds 2            ; The first line of the cursor's row, at column 0.
row_phase:              ds 1            ; 32 times that line's place in its block.
row_extent:             ds 2            ; Points into `extents`.
