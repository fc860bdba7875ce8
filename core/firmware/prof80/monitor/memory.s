; The commands D, F, M, S, T and V. A range is HL up to and including DE.
        .include "prof80/monitor/private.inc"
        .globl display_memory, fill_memory, move_memory, substitute_memory, test_memory, verify_memory

DUMP_BYTES = 256
ROW_BYTES = 16

; Steps HL on. Z if it was at the range's end.
step_in_range:
        or a
        sbc hl,de
        add hl,de
        inc hl
        ret

display_memory:
        call read_number
        push af
        jr nc,1f
        ld hl,(SYS_NEXT_DUMP)
1:      ex de,hl
        ld hl,DUMP_BYTES - 1
        add hl,de
        jr nc,2f
        ld hl,0xffff
2:      pop af
        call nz,read_last_argument
        call order_range
3:      call display_row
        ld (SYS_NEXT_DUMP),hl
        ret z
        call allow_pause
        jr 3b

; Z if the range is done.
display_row:
        call print_address
        push hl
        ld b,ROW_BYTES
1:      ld a,(hl)
        call print_spaced_hex
        call step_in_range
        jr z,3f
        djnz 1b
        jr 4f
2:      say "   "
3:      djnz 2b
4:      say "  "
        pop hl
        ld b,ROW_BYTES
5:      ld a,(hl)
        cp DEL
        jr nc,6f
        cp ' '
        jr nc,7f
6:      ld a,'.'
7:      call print_a
        call step_in_range
        ret z
        djnz 5b
        ret

print_address:
        call print_new_line
        jp print_word

print_spaced_hex:
        push af
        call print_space
        pop af
        jp print_hex

; A range, and BC = the number after it.
read_range_and_number:
        call read_range
        jp z,syntax_error
        push hl
        call read_last_argument
        ld b,h
        ld c,l
        pop hl
        ret

fill_memory:
        call read_range_and_number
1:      ld (hl),c
        call step_in_range
        jr nz,1b
        ret

move_memory:
        call read_range_and_number
1:      ld a,(hl)
        ld (bc),a
        inc bc
        call step_in_range
        jr nz,1b
        ret

verify_memory:
        call read_range_and_number
1:      ld a,(bc)
        cp (hl)
        call nz,show_difference
        inc bc
        call step_in_range
        jr nz,1b
        ret

show_difference:
        call print_address
        ld a,(hl)
        call print_spaced_hex
        say "  "
        push hl
        ld h,b
        ld l,c
        call print_word
        pop hl
        ld a,(bc)
        call print_spaced_hex
        jp allow_pause

substitute_memory:
        call read_number
        jp c,syntax_error
1:      call print_address
        ld a,(hl)
        call print_spaced_hex
        call print_space
        ex de,hl
        call read_edit
        ex de,hl
        jr c,2f
        ld (hl),e
2:      ret z
        inc hl
        jr 1b

; Each byte is changed for a moment only, and nothing may interrupt then: it may be the stack's.
test_memory:
        call read_range
        jp nz,syntax_error
1:      ld a,i
        di
        ex af,af'
        ld c,(hl)
        ld a,c
        cpl
        ld (hl),a
        xor (hl)
        ld b,a
        ld (hl),c
        ld a,c
        xor (hl)
        or b
        ex af,af'
        jp po,2f
        ei
2:      ex af,af'
        call nz,show_bad_bits
        call step_in_range
        jr nz,1b
        ret

show_bad_bits:
        ld b,a
        call print_address
        call print_space
        ld a,b
        call print_binary
        jp allow_pause
