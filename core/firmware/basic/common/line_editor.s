; Reading a line from the keyboard. The target supplies read_edit_key, the KEY_ codes that it returns,
; cursor_left and LINE_LIMIT. In this file B is the line's length and C the cursor's place in it.

        cell before_line        ; INPUT puts a comma here.
        cell line_buffer,LINE_LIMIT+1
        cell line_length        ; While output goes to the buffer.
        cell line_overflowed

; Sends output to the line buffer, for edit_line_buffer. Keeps BC, DE and HL.
select_line_buffer:
        xor a
        ld (line_length),a
        push hl
        ld hl,line_buffer_sink
        call select_sink
        pop hl
        ret

line_buffer_sink:
        .if !EXTENDED
        ld hl,column            ; All outputs share it, and this is none.
        dec (hl)
        .endif
        ld hl,line_length
        ld a,(hl)
        cp LINE_LIMIT
        jp z,line_too_long
        inc (hl)
        ld hl,line_buffer
        call add_hl_a
        ld (hl),c
        ret

; Reads a line and starts a new one. HL = its text, ended by 0. Carry if the break key ended it.
read_line:
        xor a
        ld (line_length),a
; The same, beginning with what the buffer holds.
edit_line_buffer:
        call edit_in_place
        push af
        call new_line
        pop af
        ret

; The same, but the cursor stays behind the text.
edit_in_place:
        call select_console
        xor a
        ld (line_overflowed),a
        ld c,a
        ld a,(line_length)
        ld b,a
        call cursor_to_end
1:      call read_edit_key
        cp CR
        jr z,2f
        cp CTRL_C
        scf
        jr z,2f
        call obey_key
        jr 1b
2:      push af
        call cursor_to_end
        call buffer_at_cursor
        ld (hl),0
        ld hl,line_buffer
        pop af
        ret c
        ld a,(line_overflowed)
        or a
        ret z
        jp line_too_long

obey_key:
        cp KEY_LEFT
        jr z,step_left
        cp KEY_RIGHT
        jr z,step_right
        cp KEY_HOME
        jr z,cursor_to_start
        cp KEY_END
        jr z,cursor_to_end
        cp KEY_DELETE
        jp z,delete_here
        cp KEY_ERASE_LINE
        jr z,erase_line
        .if EXTENDED
        cp KEY_RUB_OUT
        jr z,rub_out
        cp TAB
        jr nz,1f
        ld a,' '
1:      cp ' '
        ret c
        call insert_here
        ret z
        .else
; The Z 9001 overwrites, and has a key that makes room.
        cp KEY_INSERT
        jr z,insert_space
        cp ' '
        ret c
        call buffer_at_cursor
        ld e,a
        ld a,b
        cp c
        ld a,e
        jr nz,1f
        call insert_here
        ret z
        jr step_right
1:      ld (hl),a
        .endif
; Carry if there is nothing to step over.
step_right:
        ld a,c
        cp b
        ccf
        ret c
        call buffer_at_cursor
        ld a,(hl)
        inc c
        call put_unwrapped
        or a
        ret

step_left:
        ld a,c
        sub 1
        ret c
        ld c,a
        call cursor_left
        or a
        ret

cursor_to_end:
        call step_right
        jr nc,cursor_to_end
        ret

cursor_to_start:
        call step_left
        jr nc,cursor_to_start
        ret

; HL = the cursor's place in the buffer. Keeps A, BC and DE.
buffer_at_cursor:
        push bc
        ld b,0
        ld hl,line_buffer
        add hl,bc
        pop bc
        ret

        .if !EXTENDED
insert_space:
        ld a,' '
        .endif
; Puts A before the cursor's character; the cursor is then on it. Z if the line is full.
insert_here:
        ld e,a
        ld a,b
        cp LINE_LIMIT
        jr nz,1f
        ld (line_overflowed),a
        ret
1:      inc b
        call buffer_at_cursor
        ld a,b
        sub c
        push af
2:      ld d,(hl)
        ld (hl),e
        ld e,d
        inc hl
        dec a
        jr nz,2b
        pop af
        dec a
        call nz,redraw_rest
        or 1
        ret

; Shows the text from the cursor on, and goes back.
redraw_rest:
        ld e,c
        call cursor_to_end
1:      ld a,c
        cp e
        ret z
        call step_left
        jr 1b

erase_line:
        call cursor_to_end
1:      call rub_out
        jr nc,1b
        ret

; Carry if there is nothing to the left.
rub_out:
        call step_left
        ret c
delete_here:
        ld a,b
        sub c
        ret z
        call buffer_at_cursor
1:      dec a
        jr z,2f
        inc hl
        ld d,(hl)
        dec hl
        ld (hl),d
        inc hl
        jr 1b
2:      ld (hl),' '
        ld (line_overflowed),a
        call redraw_rest
        dec b
        ret
