; Runs on GRIP's own Z80. RST 08h shows the
; character in A, and may change all registers.
        org 4600h
start:  ld a,'A'
next:   push af
        rst 08h
        pop af
        inc a
        cp 'Z'+1
        jr nz,next
        ret
