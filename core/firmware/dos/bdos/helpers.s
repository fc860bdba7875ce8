; Arithmetic that the 8080 lacks.
        .include "dos/dos.inc"
        .include "include/arithmetic.inc"
        .globl fcb_field, entry_field, add_a_to_hl, compare_de_hl, shift_left, shift_right, fill_with_zeros

; See point_at_entry.
entry_field:
        ld hl,(entry)
        jp add_a_to_hl

; See point_at_fcb.
fcb_field:
        ld hl,(argument)
        define_add_a_to_hl

        define_compare_de_hl

; Shifts HL by A places. Keeps BC and DE.
shift_left:
        or a
        ret z
        add hl,hl
        dec a
        jp shift_left

; Shifts HL by B places, at least one. Keeps C and DE.
shift_right:
        xor a
        or h
        rra
        ld h,a
        ld a,l
        rra
        ld l,a
        dec b
        jp nz,shift_right
        ret

; Clears B bytes from HL on. Keeps A, C and DE.
fill_with_zeros:
        ld (hl),0
        inc hl
        dec b
        jp nz,fill_with_zeros
        ret
