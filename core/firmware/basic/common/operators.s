; The binary operators. Each gets the left value with its type in A, and the right one in right_operand
; with its type in value_type.

; Brings both operands to one type. Carry: strings. Z: integers, with HL = the right one.
; Else floats, with HL = the address of the right one.
match_operands:
        ld hl,value_type
        cp (hl)
        jr nz,1f
        ld hl,right_operand
        .if EXTENDED
        cp TYPE_INTEGER
        jr z,2f
        .endif
        or a
        rrca
        ret
        .if EXTENDED
2:      ld hl,(right_operand)
        ret
        .endif
1:
; Makes floats of both operands. HL = the address of the right one; NZ and no carry.
float_operands:
        ld hl,value_type
        .if EXTENDED
        rrca
        jp c,type_mismatch
        rrca
        call c,integer_to_float
        ld a,(hl)
        ld (hl),TYPE_FLOAT
        rrca
        jp c,type_mismatch
        rrca
        jr nc,1f
        push bc
        push de
        ld hl,(right_operand)
        ex de,hl
        call integer_to_float
        call keep_right
        pop de
        pop bc
        .else
        or (hl)
        rrca
        jp c,type_mismatch
        .endif
1:      ld hl,right_operand
        or h
        ret

; Makes integers of both operands: DE the left one, HL the right one.
integer_operands:
        .if EXTENDED
        push af
        push bc
        push de
        ld hl,right_operand
        call load_value
        call to_integer
        ex de,hl
        pop de
        pop bc
        pop af
        cp TYPE_INTEGER
        ret z
        ld (value_type),a
        jp to_integer
        .else
        call float_operands
        push bc
        push de
        call load_value
        call float_to_integer
        ex de,hl
        pop de
        pop bc
        jp float_to_integer
        .endif

operator_add:
        call match_operands
        jp c,concatenate
        .if EXTENDED
        jp z,integer_add
        .endif
        jp float_add

operator_subtract:
        .if EXTENDED
        call match_operands
        jp c,type_mismatch
        jp z,integer_subtract
        .else
        call float_operands
        .endif
        jp float_subtract

operator_multiply:
        .if EXTENDED
        call match_operands
        jp c,type_mismatch
        jp z,integer_multiply
        .else
        call float_operands
        .endif
        jp float_multiply

operator_divide:
        call float_operands
        jp float_divide

operator_power:
        call float_operands
        jp float_power

operator_and:
        call integer_operands
        ld a,d
        and h
        ld d,a
        ld a,e
        and l
        ld e,a
        jp return_integer

operator_or:
        call integer_operands
or_words:
        ld a,d
        or h
        ld d,a
        ld a,e
        or l
        ld e,a
        jp return_integer

operator_compare:
        call match_operands
        jr c,1f
        .if EXTENDED
        jr nz,3f
        call integer_compare
        jr 2f
        .endif
3:      call float_compare
        jr 2f
1:      call string_compare
2:      ld hl,relation
        and (hl)
        ld de,0
        jp z,return_integer
        dec de
        jp return_integer
