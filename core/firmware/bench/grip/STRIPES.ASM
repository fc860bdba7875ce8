; Lays diagonal stripes over the picture. Eight
; bytes in a row are a block of 8 x 8 pixels.
FLASH   equ 16h         ; bit 7 opens the RAM
VIDEO   equ 8000h

        org 4600h
start:  ld a,80h
        out (FLASH),a
        ld hl,VIDEO
        ld c,00000001b
next:   ld a,(hl)
        xor c
        ld (hl),a
        rlc c
        inc hl
        bit 7,h
        jr nz,next
        ret
