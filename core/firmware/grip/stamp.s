; Puts 9 lines of pixels into the cell at the cursor. This sets the speed of text, so there is unrolled
; code for each of the 8 shifts of a cell within its two bytes. It is entered twice: for the lines in the
; upper row of blocks, and for those in the lower one.
        .include "grip/grip.inc"
        .globl stamp_over, stamp_fresh, locate_cell, wrap_to_next_block

        .text
; In: BC = lines, 8 pixels wide. The ninth pixel becomes 0.
stamp_over:
        ld hl,over_entries
        jr 1f

; The same for lines of 7 pixels, where the cell and the rest of its row hold only zeros.
stamp_fresh:
        ld hl,fresh_entries
1:      ld a,(column)
        and 7
        add a,a
        add a,a
        ld l,a
        ld a,(row_phase)
        or l
        ld l,a
        ld e,(hl)
        inc l
        ld d,(hl)
        inc l
        push de
        ld de,both_to_next_block
        push de
        ld e,(hl)
        inc l
        ld d,(hl)
        push de
        call locate_cell
        ld de,BLOCK
        ex de,hl
        add hl,de
        set 7,h
        ex de,hl
        ret                             ; Into the three addresses pushed above.

; Out: HL = the first line of the cursor's left byte. Keeps BC.
locate_cell:
        ld hl,column_offsets
        ld a,(column)
        add a,a
        ld l,a
        ld e,(hl)
        inc l
        ld d,(hl)
        ld hl,(row_address)
        add hl,de
        set 7,h
        ret

        .macro to_next_block high, low
        ld a,\low
        sub BLOCK
        ld \low,a
        ld a,\high
        add a,BLOCK_ROW_PAGES
        or VIDEO / 256
        ld \high,a
        .endm

both_to_next_block:
        to_next_block d, e

; After INC L has left a block, moves HL to the top of the block below that one. Changes A only.
wrap_to_next_block:
        to_next_block h, l
        ret

; Out: A = the line at BC, rotated into place.
        .macro fetch_line shift
        ld a,(bc)
        .if \shift <= 4
        .rept \shift
        rlca
        .endr
        .else
        .rept 8 - \shift
        rrca
        .endr
        .endif
        .endm

; These two draw a line into the left byte (HL) and the right byte (DE), and step down.
        .macro fresh_line shift
        fetch_line \shift
        .if \shift <= 1
        or (hl)
        ld (hl),a
        .else
        ld (de),a
        and (0xff << \shift) & 0xff
        or (hl)
        ld (hl),a
        ld a,(de)
        and (1 << \shift) - 1
        ld (de),a
        inc e
        .endif
        inc l
        inc bc
        .endm

        .macro over_line shift
        fetch_line \shift
        xor (hl)
        and (0xff << \shift) & 0xff
        xor (hl)
        ld (hl),a
        ex de,hl
        fetch_line \shift
        and (1 << \shift) - 1
        xor (hl)
        and (2 << \shift) - 1
        xor (hl)
        ld (hl),a
        ex de,hl
        inc e
        inc l
        inc bc
        .endm

        .macro run kind, shift
\kind\()_run_\shift:
        \kind\()_line \shift
\kind\()_size_\shift equ $ - \kind\()_run_\shift
        .rept BLOCK - 1
        \kind\()_line \shift
        .endr
        ret
        .endm

; Where to enter a run for the lower lines and for the upper ones, if the cell starts at line `phase`.
        .macro entries kind, shift, phase
        dw \kind\()_run_\shift + (BLOCK - 1 - \phase) * \kind\()_size_\shift
        dw \kind\()_run_\shift + \phase * \kind\()_size_\shift
        .endm

        .macro entry_page kind
        .irp phase, 0, 1, 2, 3, 4, 5, 6, 7
        .irp shift, 0, 1, 2, 3, 4, 5, 6, 7
        entries \kind, \shift, \phase
        .endr
        .endr
        .endm

        .irp shift, 0, 1, 2, 3, 4, 5, 6, 7
        run fresh, \shift
        run over, \shift
        .endr

; Each of these tables starts a page.
        .data
fresh_entries:
        entry_page fresh
over_entries:
        entry_page over
column_offsets:
x       defl 0
        .rept COLUMNS
        dw x & ~7
x       defl x + CELL
        .endr
