; What the extended language adds to loops: integer variables, FOR loops that run no time, and WHILE.

        cell loop_start,VALUE_SIZE
        cell scan_line,2

; The frame of a FOR is on the stack. Sets the variable, and skips the loop if that is beyond the limit.
enter_loop:
        ld (text_mark),hl
        ld hl,0
        add hl,sp
        ld (frame_top),hl
        ld hl,loop_start
        call load_value
        ld hl,(loop_variable)
        call store_value
        ld hl,8
        add hl,sp
        ld a,(loop_type)
        cp TYPE_INTEGER
        jp z,1f
        call float_compare
        jp 2f
1:      call load_hl
        call integer_compare
2:      pop bc
        push bc
        and b
        and GREATER|LESS
        ld hl,(text_mark)
        jp z,statement_done
        call start_scan
        ld b,0
3:      inc b
4:      call next_token_in_program
        jp z,for_without_next
        cp TOKEN_FOR
        jp z,3b
        cp TOKEN_NEXT
        jp nz,4b
5:      call next_char          ; Each variable of a NEXT closes one loop.
        jp z,6f
        cp ','
        jp nz,5b
6:      dec b
        jp z,7f
        cp ','
        jp z,5b
        dec hl
        jp 4b
7:      ld (text_mark),hl
        ld hl,(scan_line)
        ld (current_line),hl
        jp leave_loop

; Prepares next_token_in_program to search from HL on.
start_scan:
        ex de,hl
        ld hl,(current_line)
        ld (scan_line),hl
        ex de,hl
        dec hl
        ret

; As next_token, but goes on in the following lines, and sets scan_line. Keeps BC.
next_token_in_program:
        call next_token
        ret nz
        call enter_next_line
        ret z
        set_de scan_line
        jp next_token_in_program

; DE = the variable's address, HL = the step's.
next_integer:
        ld a,(de)
        add a,(hl)
        ld c,a
        inc de
        inc hl
        ld a,(de)
        adc a,(hl)
        ld b,a
        ld a,(de)
        xor (hl)
        jp m,1f
        ld a,b
        xor (hl)
        jp m,overflow
1:      ld a,b
        ld (de),a
        dec de
        ld a,c
        ld (de),a
        inc hl
        inc hl
        inc hl
        call load_hl
        ld d,b
        ld e,c
        call integer_compare
        jp next_compared

; DE = behind the WEND of the WHILE whose condition is at HL, and BC = its line. Keeps HL.
find_wend:
        push hl
        dec hl
        call recall
        call nz,search_wend
        pop hl
        ret

search_wend:
        push hl
        inc hl
        call start_scan
        ld b,0
1:      inc b
2:      call next_token_in_program
        jp z,while_without_wend
        cp TOKEN_WHILE
        jp z,1b
        cp TOKEN_WEND
        jp nz,2b
        dec b
        jp nz,2b
        call next_char
        ex de,hl
        ld hl,(scan_line)
        ld b,h
        ld c,l
        jp remember

statement_while:
        call find_wend
        ld (text_mark),hl
        call loop_base
        ld sp,hl
        ld hl,(text_mark)
        push hl
        ld hl,(current_line)
        push hl
        push de
        ld l,FRAME_WHILE
        push hl
        ld hl,0
        add hl,sp
; HL = the frame of a WHILE, which becomes the newest.
test_while:
        ld sp,hl
        ld (frame_top),hl
        ld de,FRAME_WHILE-4
        add hl,de
        call load_de
        set_de current_line
        call load_hl
        call evaluate_condition
        or a
        jp nz,statement_done
        pop hl
        pop hl
        pop hl
        pop hl
        call find_wend
        ld h,b
        ld l,c
        ld (current_line),hl
        ex de,hl
        jp frames_changed

statement_wend:
        ex de,hl
        call find_loop
        jp z,test_while
        jp wend_without_while
