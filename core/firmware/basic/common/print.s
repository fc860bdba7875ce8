; The items of a PRINT statement.

; Prints the rest of a PRINT statement on the selected output.
print_items:
        call this_char
        jp z,new_line
1:      cp ';'
        jr z,2f
        cp ','
        jr z,3f
        cp TOKEN_TAB
        jr z,4f
        cp TOKEN_SPC
        jr z,4f
        .if EXTENDED
        cp TOKEN_USING
        jp z,print_using
        .else
        cp TOKEN_AT
        jp z,print_at
        call set_colour_if_named
        jr z,6f
        .endif
        call evaluate
        call print_value
        jr print_items
        .if !EXTENDED
6:      call accept_comma
        jr 5f
        .endif
3:      call next_zone
2:      inc hl
        jr 5f
4:      call print_spacing
5:      call this_char
        jr nz,1b
        ret

; Keeps HL.
print_value:
        ld a,(value_type)
        rrca
        jr c,1f
        push hl
        call format_value
        ex de,hl
        pop hl
        inc a
        jr put_item
1:      call take_string
        .if !EXTENDED
        jp put_counted
        .endif
; Writes A characters from DE on, on one line if they fit on one. Keeps HL.
put_item:
        push af
        or a
        call nz,wrap_before
        pop af
        jp put_counted

next_zone:
        ld a,(column)
        ld b,a
1:      sub ZONE_WIDTH
        jr nc,1b
        cpl
        inc a
        ld c,a
        .if EXTENDED
; The zone must fit on the line as a whole.
        ld a,(line_width)
        cp NO_WRAP
        jr z,2f
        sub ZONE_WIDTH
        jp c,new_line
        sub c
        jp c,new_line
        cp b
        jp c,new_line
        .else
        ld a,b
        cp ZONE_WIDTH           ; Text that just fills a zone is followed directly.
        ret z
        cp 2*ZONE_WIDTH
        ret z
        jp nc,new_line
        .endif
2:      ld a,c
        jp put_spaces

; TAB( or SPC(, whose token is in A.
print_spacing:
        push af
        call next_char
        .if EXTENDED
        call evaluate_integer
        call expect_close
        pop af
        cp TOKEN_SPC
        jr z,spacing_count
        dec de                  ; TAB counts from 1.
        call within_line
        ld a,(column)
        ld b,a
        ld a,e
        sub b
        jp nc,put_spaces
        call new_line
        ld a,e
        jp put_spaces
spacing_count:
        call within_line
        ld a,e
        jp put_spaces

; E = DE modulo the width, or 0 if DE is negative. Keeps HL.
within_line:
        ld a,d
        or a
        jp p,1f
        ld e,0
        ret
1:      push hl
        ld a,(line_width)
        ld l,a
        ld h,0
        call divide_words
        ex de,hl
        pop hl
        ret
        .else
        call evaluate_byte
        call expect_close
        pop af
        cp TOKEN_SPC
        ld a,e
        jp z,put_spaces
        ld a,(column)
        ld b,a
        ld a,e
        sub b
        ret c
        jp put_spaces
        .endif
