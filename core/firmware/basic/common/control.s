; GOTO, GOSUB, IF, ON, FOR and NEXT.
;
; Open loops and subroutines are frames on the CPU's stack. A frame begins with its size, which also tells
; its kind, and a spare byte. It ends with the line number and the text pointer to go back to.
FRAME_NONE  = 0                 ; The bottom of the stack.
FRAME_GOSUB = 6
FRAME_WHILE = 8                 ; In between: the address of its WEND.
FRAME_FOR   = 16                ; In between: the variable's address, the step, the limit.

; The spare byte of a FOR frame is the comparison with the limit that ends the loop, plus perhaps this.
INTEGER_LOOP = 0x80

; Parses a line number and finds its line. DE = the 0 before that line.
line_target:
        .if EXTENDED
        call recall
        ret z
        push hl
        call search_target
        jp remember
search_target:
        .endif
        call parse_line_number
        push hl
        ld a,(current_line)
        sub e
        ld a,(current_line+1)
        sbc a,d
        jr nc,1f
        call skip_line
        inc hl
        call find_line_from
        jr z,2f
1:      call find_line
        jp nz,undefined_line
2:      dec hl
        ex de,hl
        pop hl
        ret

statement_goto:
        call line_target
        ex de,hl
        ret

statement_gosub:
        call check_stack
        call line_target
        pop bc
        push hl
        ld hl,(current_line)
        push hl
        ld l,FRAME_GOSUB
        push hl
        ex de,hl
        jp frames_changed

statement_return:
        jp nz,syntax_error
        ld hl,(frame_top)
        ld d,0
1:      ld a,(hl)
        or a
        jp z,return_without_gosub
        cp FRAME_GOSUB
        jr z,2f
        ld e,a
        add hl,de
        jr 1b
2:      ld sp,hl
        pop hl
        pop hl
        ld (current_line),hl
        pop hl
        call skip_statement
        jp frames_changed

statement_on:
        .if EXTENDED
        cp TOKEN_ERROR
        jp z,on_error
        .endif
        call evaluate_byte
        ld c,a
        ld b,(hl)
        ld a,b
        cp TOKEN_GOTO
        jr z,1f
        cp TOKEN_GOSUB
        jp nz,syntax_error
1:      call next_char
        dec c
        jr z,3f
2:      call this_char
        ret z
        cp ','
        jr z,1b
        inc hl
        jr 2b
3:      ld a,b
        cp TOKEN_GOTO
        jr z,statement_goto
        jr statement_gosub

statement_if:
        call evaluate_condition
        ld b,a
        ld a,(hl)
        cp TOKEN_THEN
        jr z,1f
        cp TOKEN_GOTO
        jp nz,syntax_error
1:      inc b
        djnz 2f
        call find_else
        ret z
2:      push hl
        call next_char
        call digit_here
        pop de
        jp c,statement_goto
        ex de,hl
        pop de
        jp statement

; A = 0 if the expression is false.
evaluate_condition:
        call evaluate
        .if EXTENDED
        ld a,(value_type)
        cp TYPE_INTEGER
        jr nz,1f
        ld a,d
        or e
        ret
        .endif
1:      call to_float
        ld a,b
        ret

; HL = the ELSE that belongs to this IF, or with Z the end of the line. The 8K language takes the first.
find_else:
        ld b,0
1:      inc b
2:      call next_token
        ret z
        .if EXTENDED
        cp TOKEN_IF
        jr z,1b
        .endif
        cp TOKEN_ELSE
        jr nz,2b
        djnz 2b
        or a
        ret

; Looks among the frames of the current subroutine for the loop whose first word is DE. With D = 0 any FOR
; will do. Z if it is there; HL = the frame, and BC = its size. Keeps DE.
find_loop:
        ld hl,(frame_top)
        ld b,0
1:      ld a,(hl)
        cp FRAME_GOSUB+1
        ret c
        ld c,a
        sub FRAME_FOR
        or d
        ret z
        inc hl
        inc hl
        ld a,(hl)
        inc hl
        cp e
        jr nz,2f
        ld a,(hl)
        cp d
2:      dec hl
        dec hl
        dec hl
        ret z
        add hl,bc
        jr 1b

; HL = what SP must be before a frame is pushed for the loop DE: a loop that starts anew loses its old frame.
; Keeps DE.
loop_base:
        call check_stack
        call find_loop
        add hl,bc
        ret z
        ld hl,(frame_top)
        ret

        cell loop_variable,2
        cell loop_type

statement_for:
        call scalar_address
        set_de loop_variable
        ld a,(value_type)
        ld (loop_type),a
        rrca
        jp c,type_mismatch
        .if EXTENDED
; The limit and the step are worked out before the variable changes.
        expect TOKEN_EQUALS
        call loop_value
        push hl
        call keep_right
        ld de,loop_start
        ld a,VALUE_SIZE
        call copy_short
        pop hl
        .else
        call assign_expression
        .endif
        expect TOKEN_TO
        ld (text_mark),hl
        ld hl,(loop_variable)
        ex de,hl
        call loop_base
        ld sp,hl
        ld (frame_top),hl
        push hl                 ; Room for the text pointer.
        ld hl,(current_line)
        push hl
        ld hl,(text_mark)
        call loop_value
        push bc
        push de
        ld a,(hl)
        cp TOKEN_STEP
        jr z,1f
        push hl
        ld hl,default_step
        call loop_value
        pop hl
        jr 2f
1:      call next_char
        call loop_value
2:      push bc
        push de
        push hl
        .if EXTENDED
        ld a,(loop_type)
        cp TYPE_INTEGER
        ld h,0
        jr nz,3f
        call integer_to_float
        ld h,INTEGER_LOOP
3:      call float_sign
        or h
        .else
        call float_sign
        .endif
        ld b,a
        ld c,FRAME_FOR
        ld hl,(loop_variable)
        ex (sp),hl
        push bc
        ex de,hl
        ld hl,FRAME_FOR-2
        add hl,sp
        call store_de
        ex de,hl
        .if EXTENDED
        jp enter_loop
        .else
        jp frames_changed
        .endif

default_step:
        .asciz "1"

; Evaluates an expression to the type of the loop's variable.
loop_value:
        .if EXTENDED
        call evaluate
        ld a,(loop_type)
        jp convert_value
        .else
        jp evaluate_float
        .endif

statement_next:
        ld d,0
        call nz,scalar_address
        ld (text_mark),hl
        call find_loop
        jp nz,next_without_for
        ld sp,hl
        ld (frame_top),hl
        inc hl
        ld a,(hl)
        inc hl
        call load_de
        push af
        .if EXTENDED
        or a
        jp m,next_integer
        .endif
        push hl
        push de
        push hl
        ex de,hl
        call load_value
        pop hl
        call float_add
        pop hl
        call store_value
        pop hl
        inc hl
        inc hl
        inc hl
        inc hl
        call float_compare
; A = the comparison of the variable with the limit.
next_compared:
        pop bc
        and b
        jr nz,leave_loop
        ld hl,FRAME_FOR-4
        add hl,sp
; Goes on where the line number and text pointer at HL say.
repeat_loop:
        call load_de
        set_de current_line
        call load_hl
        jp statement_done

leave_loop:
        ld hl,FRAME_FOR
        add hl,sp
        ld sp,hl
        ld (frame_top),hl
        ld hl,(text_mark)
        call accept_comma
        jp nz,statement_done
        or a
        jr statement_next
