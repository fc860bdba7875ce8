; Paints the first 640 cells in all eight
; colours. Each cell has an attribute byte:
; ink in bits 0-2, paper in bits 3-5.
ATTRIBUTES equ 0F800h
CELLS   equ 640

start:  ld hl,ATTRIBUTES
        ld bc,CELLS
cell:   ld a,l
        add a,a         ; four cells alike
        and 38h         ; the paper
        ld e,a
        rrca
        rrca
        rrca
        xor 7           ; the opposite ink
        or e
        ld (hl),a
        inc hl
        dec bc
        ld a,b
        or c
        jr nz,cell
        ret
