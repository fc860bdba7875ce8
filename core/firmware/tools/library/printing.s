; Console output. All of it keeps BC and DE.
        .include "tools/tool.inc"
        .globl print_a, print_space, print_text, print_line, print_new_line, print_drive, print_file_name
        .globl print_decimal, print_decimal_in_column, print_hex, spell_file_name

; The text at HL ends with a zero.
print_text:
        ld a,(hl)
        or a
        ret z
        call print_a
        inc hl
        jp print_text

print_line:
        call print_text
print_new_line:
        ld a,CR
        call print_a
        ld a,LF
        jp print_a

print_space:
        ld a,' '
print_a:
        push de
        ld e,a
        dos BDOS_CONSOLE_OUTPUT
        pop de
        ret

; A = the drive, from 0.
print_drive:
        add a,'A'
        call print_a
        ld a,':'
        jp print_a

; The name in the FCB at HL.
print_file_name:
        push bc
        push de
        ld de,spelling
        call spell_file_name
        pop de
        pop bc
        ld hl,spelling
        jp print_text

; Writes the name in the FCB at HL to DE as NAME.TYP, and leaves DE at the zero after it. Changes B.
spell_file_name:
        ld b,NAME_LENGTH
        call spell_part
        ld a,'.'
        ld (de),a
        inc de
        ld b,TYPE_LENGTH
        call spell_part
        dec de
        ld a,(de)
        cp '.'
        jp z,1f
        inc de
1:      xor a
        ld (de),a
        ret

spell_part:
        inc hl
        ld a,(hl)
        and ~ATTRIBUTE_BIT
        cp ' '
        jp z,1f
        ld (de),a
        inc de
1:      dec b
        jp nz,spell_part
        ret

print_hex:
        push af
        rrca
        rrca
        rrca
        rrca
        call 1f
        pop af
1:      and 0x0f
        add a,'0'
        cp '9' + 1
        jp c,print_a
        add a,'A' - '9' - 1
        jp print_a

; Shows HL.
print_decimal:
        ld a,1
; The same, flush right in A places.
print_decimal_in_column:
        push bc
        push de
        ld c,a
        call print_digits
        pop de
        pop bc
        ret

print_digits:
        dec c
        ld de,-1
        push bc
        ld bc,-10
1:      inc de
        add hl,bc
        jp c,1b
        pop bc
        ld a,l
        add a,'0' + 10
        push af
        ex de,hl
        ld a,h
        or l
        call nz,print_digits
2:      dec c
        call p,print_space
        inc c
        dec c
        jp p,2b
        pop af
        jp print_a

        .section .bss
spelling: .space FILE_NAME_LENGTH + 2
