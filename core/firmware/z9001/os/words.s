; Taking the command line apart.

        part at_f1ea
; Moves the next word from the line to WORD, in capitals. B = its length, C = the separator behind it, and the
; carry in AF' is set if that was the line's end. NZ and carry: a name. Z alone: a number up to 99, in A.
; Z and carry: neither. Keeps HL.
parse_word:
        push hl
        call clear_word
        call skip_spaces
        ld de, WORD
1:      ld c, (hl)
        ld a, c
        cp 1
        jr c, 4f
        ld (hl), ' '
        cp ' '
        jr z, 4f
        cp ','
        jr z, 4f
        cp '.'
        jr z, 4f
        cp ':'
        jr z, 4f
        cp 'a'
        jr c, 2f
        sub 'a' - 'A'
2:      ld (de), a
        inc de
        inc hl
        inc b
        ld a, b
        cp LINE_LENGTH
        jr nz, 1b
4:      ex af, af'
        ld a, b
        ld (WORD_LENGTH), a
        call classify_word
        pop hl
        ret

classify_word:
        ld hl, (WORD)
        ld a, l
        cp '@'
        jr c, 1f
        or a
        scf
        ret
1:      ld a, b
        dec a
        jr nz, 2f
        ld h, l
        ld l, '0'
2:      cp 2
        jr nc, 3f
        ld a, l
        sub '0'
        cp 10
        jr nc, 3f
        ld l, a
        add a, a
        add a, a
        add a, l
        add a, a
        ld l, a
        ld a, h
        sub '0'
        cp 10
        jr nc, 3f
        add a, l
        cp a
        ret
3:      xor a
        jp bad_line

        part clr_word
; Leaves its first character, which programs that read past the line's end still find there. B = 0.
clear_word:
        ld hl, WORD + 1
        ld b, LINE_LENGTH
        xor a
        jp fill

        part spaces
; HL = the first character of the line that is no space, and A = that character. Keeps BC and DE.
skip_spaces:
        ld hl, LINE_TEXT - 1
1:      inc hl
        ld a, (hl)
        cp ' '
        jr z, 1b
        ret

        part at_f588
; Copies A characters of WORD to DE, and advances DE. Keeps C.
copy_word:
        ld hl, WORD
        ld b, a
1:      ld a, (hl)
        ld (de), a
        inc hl
        inc de
        djnz 1b
        ret

        part at_f5b9
; Takes the control codes out of the line buffer at DE, and ends its text with 0. Carry if nothing is left.
remove_controls:
        inc de
        push de
        ld a, (de)
        ld b, a
        inc de
        ld h, d
        ld l, e
        ld c, 0
        inc b
        jr 3f
1:      ld a, (de)
        inc de
        cp ' '
        jr c, 3f
        ld (hl), a
        inc hl
        inc c
3:      djnz 1b
        ld (hl), b
        pop de
        ld a, c
        ld (de), a
        or a
        ret nz
        scf
        ret

        part at_f836
; Adds or removes leading zeros until the digits behind the length byte at DE number A. DE = the first digit.
; Carry if they are too many. Keeps BC and HL.
fit_digits:
        push hl
        push bc
        ld c, a
1:      ld h, d
        ld l, e
        ld a, (hl)
        ld b, a
        cp c
        jr z, 5f
        jr nc, 3f
        inc (hl)
        inc b
        push de
        ld a, '0'
2:      inc hl
        ld e, (hl)
        ld (hl), a
        ld a, e
        djnz 2b
        pop de
        jr 1b
3:      inc hl
        ld a, (hl)
        cp '0'
        scf
        jr nz, 5f
        ld a, b
        dec a
        ld (de), a
4:      inc hl
        ld a, (hl)
        dec hl
        ld (hl), a
        inc hl
        djnz 4b
        jr 1b
5:      inc de
        pop bc
        pop hl
        ret
