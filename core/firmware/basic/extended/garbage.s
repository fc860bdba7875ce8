; Collecting the string space, in time proportional to its size.
;
; Behind each text stand the address of its descriptor and its length. The address is filled in only during
; a collection; otherwise its high byte is 0.

; Keeps BC, DE and HL.
collect_garbage:
        push hl
        push de
        push bc
        ld hl,mark_string
        call for_each_string
        ld hl,(strings_last)
        inc hl
        ld d,h
        ld e,l
; HL is behind the next block to look at, and DE is the lowest that has been kept.
1:      ld a,(strings_start)
        cp l
        jp nz,2f
        ld a,(strings_start+1)
        cp h
        jp z,5f
2:      dec hl
        ld c,(hl)
        dec hl
        ld a,(hl)
        or a
        jp nz,3f
        dec hl
        ld a,l
        sub c
        ld l,a
        jp nc,1b
        dec h
        jp 1b
3:      ld b,a
        ex de,hl
        dec hl
        ld (hl),c
        dec hl
        ld (hl),0
        dec hl
        ex de,hl
        dec hl
        ld a,c
        ld c,(hl)
        push bc
        ld c,a
4:      dec hl
        dec de
        ld a,(hl)
        ld (de),a
        dec c
        jp nz,4b
        ex (sp),hl
        inc hl
        inc hl
        call store_de
        pop hl
        jp 1b
5:      ex de,hl
        ld (strings_start),hl
        jp pop_all

mark_string:
        push hl
        push de
        ld b,h
        ld c,l
        inc hl
        inc hl
        call load_de
        ld hl,(strings_start)
        ex de,hl
        call compare_hl_de
        jp c,1f
        ld a,(bc)
        call add_hl_a
        ld (hl),c
        inc hl
        ld (hl),b
1:      pop de
        pop hl
        ret
