; Collecting the string space. Programs size it to the byte, so there is no room for helping marks: each round
; searches all descriptors for the highest text that has not been moved yet.

        cell highest_owner,2
        cell highest_text,2

; Keeps BC, DE and HL.
collect_garbage:
        push hl
        push de
        push bc
        ld hl,(strings_last)
        inc hl
1:      ld (strings_start),hl
        ld hl,(string_floor)
        dec hl
        ld (highest_text),hl
        ld hl,0
        ld (highest_owner),hl
        ld hl,consider_string
        call for_each_string
        ld hl,(highest_owner)
        ld a,h
        or a
        jp z,pop_all
        ld e,(hl)
        ld d,0
        push de
        inc hl
        inc hl
        push hl
        ld hl,(strings_start)
        call subtract_hl_de
        ex de,hl
        pop hl
        call store_de
        pop bc
        push de
        ld hl,(highest_text)
        call move_bytes
        pop hl
        jr 1b

consider_string:
        push hl
        push de
        push bc
        ld b,h
        ld c,l
        inc hl
        inc hl
        call load_de
        ld hl,(highest_text)
        call compare_hl_de
        jp nc,pop_all
        ld hl,(strings_start)
        ex de,hl
        call compare_hl_de
        jp nc,pop_all
        ld (highest_text),hl
        ld h,b
        ld l,c
        ld (highest_owner),hl
        jp pop_all
