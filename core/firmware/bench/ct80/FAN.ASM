; Has GRIP draw a fan of lines. A coordinate is
; two bytes: 32 + n / 32, then 32 + n mod 32.
LINK    equ 0C0h
STATUS  equ 0C1h
MAY_WRITE equ 6         ; a bit of STATUS
ESC     equ 1Bh

        org 100h
start:  ld c,32
line:   ld a,c
        ld (top_x),a
        ld hl,order
        ld b,order_end-order
send:   in a,(STATUS)
        bit MAY_WRITE,a
        jr z,send
        ld a,(hl)
        out (LINK),a
        inc hl
        djnz send
        inc c
        ld a,c
        cp 32+25
        jr nz,line
        ret

order:  db ESC,ESC,'L1'
        db 32+12,32, 32+8,32+23 ; 384, 279
top_x:  db 32,32, 32+3,32       ; x, 96
order_end:
