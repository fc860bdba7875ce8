; CLEAR, SWAP, RANDOMIZE, CALL, and the statements that write into a string.

SMALLEST_STACK = STACK_MARGIN + 0x200

        cell memory_limit,2     ; The last address that BASIC may use.

; Puts a stack of DE bytes below HL, the last address to use, and the strings below that.
place_stack:
        ld (stack_base),hl
        call subtract_hl_de
        ld (strings_last),hl
        ret

; CLEAR [string space] [,[last address] [,stack size]]. Strings need no space of their own.
statement_clear:
        jp z,3f
        cp ','
        call nz,evaluate_address
        ex de,hl
        ld hl,(stack_base)
        push hl
        ex de,hl
        call accept_comma
        jp nz,1f
        call this_char
        jp z,1f
        cp ','
        jp z,1f
        call evaluate_address
        pop bc
        push de
1:      push hl
        ld hl,(strings_last)
        ex de,hl
        ld hl,(stack_base)
        call subtract_hl_de
        ex de,hl
        pop hl
        call accept_comma
        call z,evaluate_address
        call expect_end
        ex (sp),hl
        call check_memory_plan
        call place_stack
        pop hl
3:
        .if DISK
        call close_all_files
        .endif
        ld (text_mark),hl
        ld hl,(stack_base)
        dec hl
        dec hl
        ld sp,hl
        call forget_variables
        ld hl,(text_mark)
        jp statement_done

; Raises an error unless memory may end at HL with a stack of DE bytes. Keeps HL. DE grows if it is too small
; for us: listings ask for what MBASIC needs.
check_memory_plan:
        push hl
        ld hl,-SMALLEST_STACK
        add hl,de
        pop hl
        jp c,1f
        ld de,SMALLEST_STACK
1:      push hl
        push de
        ex de,hl
        ld hl,(memory_limit)
        call compare_hl_de
        jp c,out_of_memory
        ex de,hl
        pop de
        push de
        call subtract_hl_de
        jp c,out_of_memory
        ex de,hl
        ld hl,(variables_start)
        call compare_hl_de
        jp nc,out_of_memory
        pop de
        pop hl
        ret

statement_swap:
        call variable_address
        push de
        ex de,hl
        ld hl,(arrays_start)
        push hl
        ex de,hl
        ld a,(value_type)
        push af
        call expect_comma
        call variable_address
        pop bc
        ld a,(value_type)
        cp b
        jp nz,type_mismatch
        and TYPE_SIZE_MASK
        ld (text_mark),hl
        pop bc
        pop hl
        push af
; If the second variable is new, an element of an array has moved.
        ld a,l
        sub c
        ld a,h
        sbc a,b
        jp c,1f
        push de
        ld d,b
        ld e,c
        call subtract_hl_de
        ex de,hl
        ld hl,(arrays_start)
        add hl,de
        pop de
1:      pop bc
        call swap_bytes
        ld hl,(text_mark)
        ret

statement_randomize:
        jp z,1f
        call evaluate_float
        push hl
        jp 2f
1:      push hl
        ld hl,seed_question
        call ask
        ld hl,line_buffer
        call parse_signed_number
        call to_float
2:      ld a,c
        xor e
        ld l,a
        ld h,d
        call seed_random
        ld a,b
        ld (random_state+2),a
        ld a,8                  ; Stirs, so that seeds close together give sequences far apart.
3:      push af
        call next_random
        pop af
        dec a
        jp nz,3b
        pop hl
        ret

seed_question:
        .byte QUOTE
        .ascii "Random number seed (-32768 to 32767)"
        .byte QUOTE, ';', 0

; CALL variable [(a [,b [,c]])]: the routine gets the addresses of the arguments in HL, DE and BC.
        cell call_arguments,6
statement_call:
        call digit_here
        jp c,3f
        ld a,(hl)
        cp '&'
        jp z,3f
        call scalar_address
        push hl
        ld a,(value_type)
        rrca
        jp c,type_mismatch
        ex de,hl
        call load_value
        pop hl
        call to_address
        jp 4f
3:      call evaluate_address
4:      push de
        ld a,(hl)
        cp '('
        jp nz,2f
; The first round makes the variables, so that nothing moves in the second.
        push hl
        call parse_call_arguments
        pop hl
        call parse_call_arguments
2:      ex (sp),hl
        ld de,pop_text_pointer
        push de
        push hl
        ld hl,call_arguments+2
        call load_value
        ld hl,(call_arguments)
        ret

pop_text_pointer:
        pop hl
        ret

parse_call_arguments:
        ld de,call_arguments
        ld b,3
1:      push bc
        push de
        call next_char
        call variable_address
        ex (sp),hl
        call store_de
        ex de,hl
        pop hl
        pop bc
        ld a,(hl)
        cp ','
        jp nz,expect_close
        dec b
        jp nz,1b
        jp syntax_error

; Parses a string variable whose text is to be changed where it is. DE = its descriptor.
writable_string:
        call variable_address
        call to_string
        push hl
        push de
        call read_descriptor
        jp z,1f
        ld hl,(variables_start)
        call compare_hl_de
        jp c,1f
        ld hl,(program_start)
        ex de,hl
        call compare_hl_de
        jp c,1f
        pop de                  ; It is in the program, which must not change.
        push de
        ld bc,255
        call substring
        pop hl
        push hl
        ld a,TYPE_STRING
        call assign
1:      pop de
        pop hl
        ret

; The prefix of the two-byte tokens leads here. MID$(variable, place [,count]) = string
statement_mid:
        expect (TOKEN_MID&0xff)|FIRST_TOKEN
        call expect_open
        call writable_string
        push de
        call comma_byte
        jp z,illegal_call
        dec a
        push af
        call accept_comma
        ld a,255
        call z,evaluate_byte
        pop bc
        ld c,a
        push bc
        call expect_close
        expect TOKEN_EQUALS
        call evaluate_text
        pop bc
        call limit_c
        ex (sp),hl
        ex de,hl
        call read_descriptor
        sub b
        jp c,illegal_call
        jp z,illegal_call
        call limit_c
        ex de,hl
        ld a,b
        call add_hl_a
        ex de,hl
        ld a,c
        call copy_short
        pop hl
        ret

; C = the smaller of A and C.
limit_c:
        cp c
        ret nc
        ld c,a
        ret

statement_lset:
        xor a
        jp 1f
statement_rset:
        ld a,0xff
1:      push af
        call writable_string
        push de
        expect TOKEN_EQUALS
        call evaluate_text
        ld (text_mark),hl
        ld c,a
        pop hl
        ex de,hl
        call read_descriptor
        call limit_c
        sub c
        ld b,a                  ; Spaces to add.
        pop af
        push de
        push bc
        and b
        push af
        ex de,hl
        call add_hl_a
        ex de,hl
        ld b,0
        call move_bytes
        pop af
        pop bc
        pop hl
        or a
        ld a,c
        call z,add_hl_a
        ld e,b
        ld d,0
        ld a,' '
        call fill_bytes
        ld hl,(text_mark)
        ret
