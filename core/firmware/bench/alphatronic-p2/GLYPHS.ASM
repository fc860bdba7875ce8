; Fills the screen with all 256 codes. The video
; RAM shows only while the system page replaces
; the lowest 16 KB, so this runs above them.
PAGING  equ 78h
SYSTEM  equ 20h
ALL_RAM equ 60h
VIDEO   equ 3000h       ; 128 bytes a row

        org 8000h
start:  ld a,SYSTEM
        out (PAGING),a
        ld hl,VIDEO
        ld de,128-80
        ld a,0
        ld b,24
row:    ld c,80
cell:   ld (hl),a
        inc hl
        inc a
        dec c
        jp nz,cell
        add hl,de
        dec b
        jp nz,row
        ld a,ALL_RAM
        out (PAGING),a
        ret
