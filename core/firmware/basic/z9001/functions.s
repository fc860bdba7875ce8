; The functions and the ways to machine code that only the Z 9001 has.

function_pi:
        push hl
        ld hl,half_pi
        call load_value
        inc b
        pop hl
        jp return_float

function_deek:
        ex de,hl
        call load_de
        jp return_integer

statement_doke:
        call evaluate_address
        push de
        call expect_comma
        call evaluate_integer
        ex (sp),hl
        call store_de
        pop hl
        ret

; STRING$(count, text)
function_string:
        call expect_open
        call evaluate_byte
        push af
        call expect_comma
        call evaluate_string
        call expect_close
        ex (sp),hl
        ld c,h
        push de
        ld a,(de)
        ld e,c
        ld d,0
        call byte_product
        inc h
        dec h
        jp nz,string_too_long
        ld a,l
        call allocate_string
        ex de,hl
        pop de
        push af
        push hl
        call take_string
        ex de,hl
        inc c
1:      dec c
        jr z,2f
        push bc
        push hl
        push af
        call copy_short
        pop af
        pop hl
        pop bc
        jr 1b
2:      pop de
        pop af
        pop hl
        jp push_string

; INSTR(wanted, text)
function_instr:
        call expect_open
        call evaluate_string
        push de
        call expect_comma
        call evaluate_text
        ld b,a
        call expect_close
        ex (sp),hl
        ex de,hl
        call take_string
        jp z,illegal_call
        ld c,a
        call find_text
        pop hl
        jp return_byte

function_usr:
        ld hl,usr_value
        call store_value
        call USR_JUMP
load_usr_value:
        ld hl,usr_value
        jp load_value

usr_argument:
        push hl
        call load_usr_value
        pop hl
        jp float_to_integer

usr_result:
        ld d,a
        ld e,b
        call integer_to_float
        ld hl,usr_value
        jp store_value

; CALL address, or CALL*hex.
statement_call:
        cp TOKEN_TIMES
        jr z,1f
        call evaluate_address
        jr 3f
1:      ld de,0
2:      call next_char
        jr z,3f
        cp TOKEN_DEF
        jr nz,4f
        ld a,0x0d               ; These three digits have become a token.
        call append_hex
        ld a,0x0e
        call append_hex
        ld a,'F'
4:      call hex_digit
        jp nc,syntax_error
        call append_hex
        jr 2b
3:      push hl
        ex de,hl
        call jump_hl
        pop hl
        ret

append_hex:
        ex de,hl
        add hl,hl
        add hl,hl
        add hl,hl
        add hl,hl
        or l
        ld l,a
        ex de,hl
        ret
