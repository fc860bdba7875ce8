; Renumbering. References are changed first, while the lines still have their old numbers.

        cell renumber_from,2
        cell renumber_to,2      ; The last line to change.
        cell renumber_new,2
        cell renumber_step,2
        cell renumber_growth,2
        cell renumber_action,2
        cell renumber_line,2

statement_renumber:
        .if EXTENDED
        ld de,10
        call optional_line_number
        push de
        ld de,0
        call optional_line_number
        pop bc
        push de
        ld de,LAST_LINE_NUMBER
        push de
        push bc
        .else
        ld de,0
        call optional_line_number
        push de
        push de
        ld de,LAST_LINE_NUMBER
        call optional_line_number
        pop bc
        push de
        ld a,b                  ; The first line keeps its number unless told otherwise.
        or c
        ld d,b
        ld e,c
        jp nz,1f
        ld e,10
1:      call optional_line_number
        push de
        .endif
        ld de,10
        call optional_line_number
        call expect_end
        ld a,d
        or e
        jp z,illegal_call
        ex de,hl
        ld (renumber_step),hl
        pop hl
        ld (renumber_new),hl
        pop hl
        ld (renumber_to),hl
        pop hl
        ld (renumber_from),hl

        call check_new_order
        call forget_variables
        ld hl,(variables_start)
        ld (renumber_growth),hl
        ld hl,measure_reference
        call for_each_reference
        ld hl,(renumber_growth)
        .if !EXTENDED
        ld de,16                ; The stack is deeper when the text grows.
        add hl,de
        .endif
        call check_room
        ld hl,rewrite_reference
        call for_each_reference

        call first_renumbering
1:      call next_renumbering
        jp z,2f
        call store_de
        jp 1b
2:      call link_program
        jp ready

; Raises an error unless the new numbers fit and keep the lines in order.
check_new_order:
        call first_renumbering
        ld bc,0                 ; The least number that the next line may have.
1:      push bc
        call next_renumbering
        pop bc
        ret z
        ld a,e
        sub c
        ld a,d
        sbc a,b
        jp c,illegal_call
        ld hl,LAST_LINE_NUMBER
        call compare_hl_de
        jp c,illegal_call
        ld b,d
        ld c,e
        inc bc
        jp 1b

        cell walk_line,2
        cell walk_number,2

; Keeps BC and DE.
first_renumbering:
        ld hl,(program_start)
        ld (walk_line),hl
        ld hl,(renumber_new)
        ld (walk_number),hl
        ret

; For the next line: HL = where its number is, BC = that number, DE = its new one. Z if there is none.
next_renumbering:
        ld hl,(walk_line)
        call load_de
        ld a,d
        or a
        ret z
        push hl
        call load_hl
        ex de,hl
        ld (walk_line),hl
        ld b,d
        ld c,e
        ld hl,(renumber_to)
        call compare_hl_de
        jp c,2f
        ld hl,(renumber_from)
        ex de,hl
        call compare_hl_de
        ex de,hl
        jp c,2f
        ld hl,(walk_number)
        ex de,hl
        ld hl,(renumber_step)
        add hl,de
        jp nc,1f
        ld hl,DIRECT_MODE
1:      ld (walk_number),hl
2:      pop hl
        or h
        ret

; Calls the routine HL for each line number in the text, with HL at its digits. It leaves HL behind them.
for_each_reference:
        ld (renumber_action),hl
        ld hl,(program_start)
        dec hl
1:      inc hl
        ld (renumber_line),hl
        dec hl
        call enter_next_line
        ret z
2:      call next_token
        jp z,1b
        call takes_line_number
        jp nz,2b
3:      call next_char
        call digit_here
        jp nc,4f
        call 5f
        call this_char
        cp ','
        jp z,3b
4:      dec hl
        jp 2b
5:      push hl
        ld hl,(renumber_action)
        ex (sp),hl
        ret

; Z if a line number may follow the token A at HL. Keeps HL, except that it passes over the relation of ERL.
takes_line_number:
        .if EXTENDED
        cp TOKEN_ERL
        jp z,2f
        .endif
        ld b,a
        ld de,tokens_with_line_numbers
        ld c,TOKENS_WITH_LINE_NUMBERS
        call is_among
        ret
        .if EXTENDED
2:      ld d,h
        ld e,l
        call next_char
        sub TOKEN_GREATER
        cp 3
        jp c,2b
        ex de,hl
        ld a,(hl)
        cp TOKEN_ERL
        jp z,3f
        xor a
        ret
3:      or a
        ret
        .endif

; Z if B is one of the C bytes at DE. Keeps B and HL.
is_among:
        ld a,(de)
        cp b
        ret z
        inc de
        dec c
        jp nz,is_among
        inc c
        ret

tokens_with_line_numbers:
        .byte TOKEN_GOTO, TOKEN_GOSUB, TOKEN_THEN, TOKEN_ELSE, TOKEN_RESTORE, TOKEN_RUN
        .if EXTENDED
        .byte TOKEN_RESUME
        .endif
TOKENS_WITH_LINE_NUMBERS = . - tokens_with_line_numbers

; Parses a reference and formats its new number. DE = how much longer that is; A = its length.
; Carry if there is no such line, with DE = the number.
translate_reference:
        ld c,l
        call parse_line_digits
        ld a,l
        sub c
        push hl
        push af
        call first_renumbering
1:      push de
        call next_renumbering
        pop hl
        ex de,hl
        jp z,2f
        ld a,c
        cp e
        jp nz,1b
        ld a,b
        cp d
        jp nz,1b
        ex de,hl
        call format_word
        pop bc
        pop hl
        ld c,a
        sub b
        ld e,a
        sbc a,a
        ld d,a
        or a
        ld a,c
        ret
2:      pop af
        pop hl
        scf
        ret

measure_reference:
        call translate_reference
        jp c,report_reference
        inc d
        ret z
        dec d
        push hl
        ld hl,(renumber_growth)
        add hl,de
        ld (renumber_growth),hl
        pop hl
        ret

; Line 0 is no fault: ON ERROR GOTO and RESUME give it a meaning of its own.
report_reference:
        ld a,d
        or e
        ret z
        push hl
        ld hl,undefined_line_text
        call put_text
        call put_word
        ld hl,in_line_text
        call put_text
        ld hl,(renumber_line)
        dec hl
        call enter_next_line
        call put_word
        pop hl
        jp new_line

rewrite_reference:
        call translate_reference
        ret c
        push af
        call resize_program
        add hl,de
        pop af
        push de
        push hl
        ld e,a
        ld d,0
        call subtract_hl_de
        ld a,e
        ld de,number_text+1
        ex de,hl
        call copy_short
        pop hl
        pop de
        ld a,e
        or a
        ret z
        push hl
        ld hl,(renumber_line)
        call link_lines
        pop hl
        ret

; HL = the next token in the line that is part of a statement, and A = that token; or with Z the line's end.
; Keeps BC and DE.
next_token:
        inc hl
1:      ld a,(hl)
        or a
        jp m,2f
        ret z
        cp QUOTE
        jp nz,next_token
        call skip_quoted
        jp nz,next_token
        ret
2:      cp TOKEN_REM
        jp z,skip_line
        .if EXTENDED
        cp FUNCTION_PREFIX
        jp nz,3f
        inc hl
        jp next_token
        .else
        cp TOKEN_REMARK
        jp z,skip_line
        .endif
3:      cp TOKEN_DATA
        ret nz
        call skip_statement
        jp 1b
