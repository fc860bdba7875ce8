; One bit for each cell, set where it was written at half brightness. In protect mode such cells are
; neither overwritten nor erased.
        .include "grip/grip.inc"
        .globl clear_protection, update_protection, unprotect_to_end, delete_protection_row
        .globl insert_protection_row, blank_unprotected, next_field, skip_protected, any_is_protected

ROW_BYTES               equ COLUMNS / 8

        .text
clear_protection:
        xor a
        ld (any_is_protected),a
        ld hl,protection
        ld de,protection + 1
        ld bc,ROWS * ROW_BYTES - 1
        ld (hl),a
        ldir
        ret

; In: A = row. Out: HL = its bits, BC = the number of bytes after them up to the end of the last row.
protection_row:
        ld b,a
        ld a,(last_row)
        sub b
        call times_row_bytes
        ld a,b
        ld b,h
        ld c,l
        dec a
        call times_row_bytes
        ld de,protection
        add hl,de
        ret

; Out: HL = A * ROW_BYTES. Keeps BC.
times_row_bytes:
        ld l,a
        add a,a
        add a,a
        add a,l
        ld l,a
        ld h,0
        add hl,hl
        ret

; Out: the cursor's bit as the mask A in the byte (HL).
protection_bit:
        ld a,(row)
        dec a
        call times_row_bytes
        ld de,protection
        add hl,de
        jp column_bit

; After a character has been written at the cursor.
update_protection:
        ld a,(attributes)
        and 1 << DIM
        ld hl,any_is_protected
        jr z,1f
        ld (hl),a
        call protection_bit
        or (hl)
        ld (hl),a
        ret
1:      or (hl)
        ret z
        call protection_bit
        cpl
        and (hl)
        ld (hl),a
        ret

unprotect_to_end:
        ld a,(any_is_protected)
        or a
        ret z
        call protection_bit
        dec a
        and (hl)
        ld (hl),a
        ld a,(column)
        or 7
1:      add a,8
        cp COLUMNS
        ret nc
        inc hl
        ld (hl),0
        jr 1b

; These two take the row in A.
delete_protection_row:
        ld hl,any_is_protected
        bit DIM,(hl)
        ret z
        call protection_row
        ld a,b
        or c
        jr z,clear_row
        ex de,hl
        ld hl,ROW_BYTES
        add hl,de
        ldir
        ex de,hl
clear_row:
        ld b,ROW_BYTES
        xor a
        jp fill_bytes

insert_protection_row:
        ld hl,any_is_protected
        bit DIM,(hl)
        ret z
        call protection_row
        ld a,b
        or c
        jr z,clear_row
        add hl,bc
        dec hl
        ex de,hl
        ld hl,ROW_BYTES
        add hl,de
        ex de,hl
        lddr
        inc hl
        jr clear_row

; Out: NZ if the cursor's cell is protected.
is_protected:
        call protection_bit
        and (hl)
        ret

; Blanks the unprotected cells from the cursor to the end of its row.
blank_unprotected:
        ld a,(column)
        push af
1:      call cells_in_use
        jr c,2f
        call is_protected
        call z,blank_cell
        ld hl,column
        inc (hl)
        jr 1b
2:      pop af
        ld (column),a
        ret

; Moves the cursor to the start of the next unprotected field.
next_field:
        ld c,0
        call skip_while
skip_protected:
        ld c,0xff

; Moves on while cells are protected (C = FFh) or not (C = 0). If all are so, the cursor stays.
skip_while:
        call protection_bit
        ld b,a
        ld de,(column)
        or a
        ex af,af'                       ; Carry' is set once the search has gone on from the top.
1:      ld a,(hl)
        xor c
        jr z,2f
        and b
        jp nz,move_cursor
        inc e
        rlc b
        jr nc,1b
        dec e
2:      ld a,e                          ; On to the next eight cells.
        or 7
        inc a
        ld e,a
        ld b,1
        inc hl
        cp COLUMNS
        jr c,1b
        ld e,0
        ld a,(last_row)
        inc d
        cp d
        jr nc,1b
        ex af,af'
        ret c
        scf
        ex af,af'
        ld d,1
        ld hl,protection
        jr 1b

        .bss
any_is_protected:       ds 1            ; 1 << DIM, or 0.
protection:             ds ROWS * ROW_BYTES
