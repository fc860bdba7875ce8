; Routines for arithmetic that the 8080 lacks. Each macro puts the routine of that name in its place.

; Changes only A and HL.
        .macro define_add_a_to_hl
add_a_to_hl:
        add a,l
        ld l,a
        ret nc
        inc h
        ret
        .endm

; Z if equal, carry if DE is less. Changes only A.
        .macro define_compare_de_hl
compare_de_hl:
        ld a,d
        sub h
        ret nz
        ld a,e
        sub l
        ret
        .endm

; The lowest bit goes to the carry. Changes only A and HL.
        .macro define_halve_hl
halve_hl:
        xor a
        or h
        rra
        ld h,a
        ld a,l
        rra
        ld l,a
        ret
        .endm
