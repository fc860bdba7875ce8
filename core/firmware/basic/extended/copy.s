; Copying memory.

; Copies BC bytes from HL to DE, which may overlap.
move_bytes:
        call compare_hl_de
        ret z
        jp nc,copy_bytes
        add hl,bc
        ex de,hl
        add hl,bc
        ex de,hl
        inc b
        inc c
        jp 2f
1:      dec hl
        dec de
        ld a,(hl)
        ld (de),a
2:      dec c
        jp nz,1b
        djnz 1b
        ret

; Copies A bytes from HL to DE, and leaves both behind them.
copy_short:
        ld c,a
        ld b,0
; The same for BC bytes.
copy_bytes:
        inc b
        inc c
        jp 2f
1:      ld a,(hl)
        ld (de),a
        inc hl
        inc de
2:      dec c
        jp nz,1b
        djnz 1b
        ret
