; Names, of which two characters count, and DEF FN. A parsed name is in BC: B the first character, C the second
; or 0. A stored name is C, then B.

STRING_FLAG   = 0x80            ; In the second character.
FUNCTION_FLAG = 0x80            ; In the first. The value is the address of the text behind the name.

; Parses a name and sets value_type. A = the next character.
parse_name:
        ld a,(hl)
        ld b,a
        sub 'A'
        cp 26
        jp nc,syntax_error
        ld c,0
1:      call next_char
        sub 'A'
        cp 26
        call nc,digit_here
        ld a,(hl)
        jr nc,2f
        inc c
        dec c
        jr nz,1b
        ld c,a
        jr 1b
2:      cp '$'
        jr nz,set_name_type
        ld a,c
        or STRING_FLAG
        ld c,a
        call next_char
; Sets value_type from the name. A = the character at HL.
set_name_type:
        ld a,c
        rla
        ld a,TYPE_FLOAT
        adc a,0
        ld (value_type),a
        ld a,(hl)
        ret

; Z if the named simple variable is there; then DE = the address of its value. Keeps BC and HL.
find_scalar:
        push hl
        ld hl,(arrays_start)
        ex de,hl
        ld hl,(variables_start)
1:      call compare_hl_de
        jr z,3f
        call match_name
        jr z,2f
        inc hl
        inc hl
        inc hl
        inc hl
        jr 1b
3:      or h
2:      ex de,hl
        pop hl
        ret

; Makes the named simple variable. DE = the address of its value. Keeps BC and HL.
make_scalar:
        push hl
        ld a,2+VALUE_SIZE
        call open_variable_gap
        call store_name
        ex de,hl
        pop hl
        ret

store_name:
        ld (hl),c
        inc hl
        ld (hl),b
        inc hl
        ret

; Z if the stored name at HL is the parsed one. Leaves HL behind it either way. Keeps BC and DE.
match_name:
        ld a,(hl)
        inc hl
        cp c
        ld a,(hl)
        inc hl
        ret nz
        cp b
        ret

; From a stored name to behind it. Z if it is a string's. Keeps DE.
skip_scalar_name:
skip_name:
        ld a,(hl)
        inc hl
        inc hl
        cpl
        and STRING_FLAG
        ret

parse_function_name:
        call parse_name
        call to_float
        ld a,b
        or FUNCTION_FLAG
        ld b,a
        ret

statement_def:
        call forbid_direct
        expect TOKEN_FN
        call parse_function_name
        call find_or_make_scalar
        ex de,hl
        call store_de
        ex de,hl
        call parse_parameter    ; Makes it now, as no variable may be made in an expression.
        jp skip_statement

; Parses "(name)=". DE = the variable's address.
parse_parameter:
        call expect_open
        call scalar_address
        call to_float
        call expect_close
        expect TOKEN_EQUALS
        ret

; The parameter's own value waits on the stack.
function_fn:
        call parse_function_name
        call find_scalar
        jp nz,undefined_function
        push de
        call bracketed
        call to_float
        ex (sp),hl
        push bc
        push de
        call load_hl
        call parse_parameter
        ld (text_mark),hl
        call swap_parameter
        push de
        ld hl,(text_mark)
        call evaluate_float
        call expect_end
        call keep_right
        pop de
        call swap_parameter
        pop hl
        pop hl
        ld hl,right_operand
        call load_value
        pop hl
        ret

; Exchanges the variable at DE with the float that the caller has pushed. Keeps DE.
swap_parameter:
        push de
        ld hl,4
        add hl,sp
        ld b,VALUE_SIZE
        call swap_bytes
        pop de
        ret
