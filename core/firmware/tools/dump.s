; DUMP: shows a file in hexadecimal and as text.
        .include "tools/tool.inc"
        .globl main, usage

ROW_SIZE = 16

main:
        ld de,input_fcb
        call parse_one_file
        call require_end
        call require_input
        ld hl,0
        ld c,l                          ; CHL = the offset.
1:      push hl
        call read_row
        pop hl
        ret c
        call print_offset
        push hl
        call print_row
        pop hl
        call is_interrupted
        ret z
        ld de,ROW_SIZE
        add hl,de
        jp nc,1b
        inc c
        jp 1b

; Carry: the file has ended.
read_row:
        ld hl,row
        ld b,ROW_SIZE
1:      call read_byte
        ret c
        ld (hl),a
        inc hl
        dec b
        jp nz,1b
        ret

print_offset:
        ld a,c
        or a
        call nz,print_hex
        ld a,h
        call print_hex
        ld a,l
        jp print_hex

print_row:
        ld hl,row
        ld b,ROW_SIZE
1:      call print_space
        ld a,(hl)
        call print_hex
        inc hl
        dec b
        jp nz,1b
        say "  "
        ld hl,row
        ld b,ROW_SIZE
2:      ld a,(hl)
        sub ' '
        cp DEL - ' '
        ld a,(hl)
        jp c,3f
        ld a,'.'
3:      call print_a
        inc hl
        dec b
        jp nz,2b
        jp print_new_line

usage:
        fail_with "Use DUMP NAME."

        .section .bss
row: .space ROW_SIZE
