; Writing characters. A sink is a routine that takes a character in C and may change every register.

        cell sink,2
        cell column             ; From 0.
        cell line_width

        .if !EXTENDED
select_console:
        push hl
        ld hl,console_sink
        ld (sink),hl
        pop hl
        ret

select_sink:
        ld (sink),hl
        ret
        .endif

put_space:
        ld a,' '
; Writes A, on a new line if this one is full. Keeps all registers, except that in the 8K language CR is new_line.
put_char:
        .if !EXTENDED
        cp CR
        jr z,new_line
        .endif
        push af
        cp ' '
        jr c,1f
        ld a,1
        call wrap_before
1:      pop af
        .if EXTENDED
        cp TAB
        jp z,put_tab
        .endif
; Writes A however long the line is. Keeps all registers.
put_unwrapped:
        push hl
        push de
        push bc
        push af
        ld c,a
        ld hl,column
        cp ' '
        jr c,1f
        inc (hl)
1:      cp CR
        jr nz,2f
        ld (hl),0
2:      ld hl,(sink)
        call jump_hl
        pop af
        pop bc
        pop de
        pop hl
        ret

; Starts a new line unless A more characters fit on this one. Keeps BC, DE and HL.
wrap_before:
        push hl
        ld hl,column
        add a,(hl)
        ld l,a
        sbc a,a
        or l
        ld l,a
        ld a,(line_width)
        cp l
        pop hl
        ret nc
; Starts a new line unless the cursor is at the start of one. Keeps BC, DE and HL.
fresh_line:
        ld a,(column)
        or a
        ret z
new_line:
        ld a,CR
        call put_unwrapped
        ld a,LF
        .if EXTENDED
        jr put_unwrapped
        .else
        call put_unwrapped
        ld a,(null_count)
1:      dec a
        ret z
        push af
        xor a
        call put_unwrapped
        pop af
        jr 1b
        .endif

; Writes the text at HL up to its 0. Keeps BC and DE.
put_text:
        ld a,(hl)
        or a
        ret z
        call put_char
        inc hl
        jr put_text

put_line:
        call put_text
        jr new_line

; Writes A characters from DE on. Keeps C and HL.
put_counted:
        ld b,a
        inc b
1:      dec b
        ret z
        ld a,(de)
        inc de
        call put_char
        jr 1b

; Writes A spaces. Keeps BC, DE and HL.
put_spaces:
        or a
        ret z
        push af
        call put_space
        pop af
        dec a
        jr put_spaces

; Writes DE without a sign. Keeps BC, DE and HL.
put_word:
        push hl
        push de
        push bc
        call format_word
        call put_text
        pop bc
        pop de
        pop hl
        ret
