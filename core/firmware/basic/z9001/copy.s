; Copying memory, with the Z80's instructions for it.

; Copies BC bytes from HL to DE, which may overlap.
move_bytes:
        call compare_hl_de
        jr nc,copy_bytes
        ld a,b
        or c
        ret z
        add hl,bc
        dec hl
        ex de,hl
        add hl,bc
        dec hl
        ex de,hl
        lddr
        ret

; Copies A bytes from HL to DE, and leaves both behind them.
copy_short:
        ld c,a
        ld b,0
; The same for BC bytes.
copy_bytes:
        ld a,b
        or c
        ret z
        ldir
        ret
