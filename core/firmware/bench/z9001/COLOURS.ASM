; Stripes of all eight colours. Each cell has an
; attribute: paper in bits 0-2, ink in bits 4-6.
ATTRIBUTES equ 0E800h
SYSTEM  equ 88h         ; bits 3-5: the border
BLUE    equ 4

        org 400h
start:  ld a,BLUE*8
        out (SYSTEM),a
        ld hl,ATTRIBUTES
        ld d,24
row:    ld a,70h        ; white on black
stripe: ld b,5
cell:   ld (hl),a
        inc hl
        djnz cell
        sub 0Fh         ; ink - 1, paper + 1
        jr nc,stripe
        dec d
        jr nz,row
        or a            ; carry would mean an error
        ret
