; Printing text and reading lines.

        part at_f2fe
; These three keep BC, DE and HL.
print_new_line:
        ld a, CR
        call print_character
        ld a, LF
print_character:                ; F305h. Prints A.
        push hl
        push de
        push bc
        ld c, a
        call console_output
        pop bc
        pop de
        pop hl
        ret
print_space:                    ; F310h
        ld a, ' '
        jr print_character

        part at_f3e2
; Prints from DE up to a 0 that is no colour, and leaves DE there. Keeps BC and HL.
print_text:
        ld a, (de)
        or a
        jr nz, 1f
        ld a, (AWAITED_COLOUR)
        or a
        ret z
        xor a
1:      call print_character
        ret c
        inc de
        jr print_text

        part at_f35c
read_command_line:
        ld de, LINE_BUFFER
        ld a, LINE_LENGTH
        ld (de), a
        nop
        nop
        nop
; F365h. Reads a line into the buffer at DE: capacity, length, text. Carry and A = 0 on STOP. Keeps DE.
read_line:
        ld h, d
        ld l, e
        inc hl
        ld (hl), 0
1:      ld a, (de)
        cp (hl)
        jp z, print_new_line
        ld a, (AWAITED_COLOUR)
        ld b, a
        push hl
        push de
        push bc
        call console_input
        pop bc
        pop de
        pop hl
        ret c
        inc b
        djnz 3f
        cp CR
        jp z, print_new_line
        cp STOP
        jp z, stopped
        cp LF
        jr z, 1b
        cp UP
        jr z, 1b
        cp CTRL_P
        jr z, 4f
        cp BS
        jr z, 2f
        cp DELETE
        jr z, 2f
        cp ERASE_LINE
        jr nz, 3f
        ld b, LINE_LENGTH * 3
2:      inc b
5:      call erase_character
        djnz 5b
        jr 1b
3:      inc (hl)
        call find_last_character
        ld (bc), a
4:      call print_character
        ret c
        jr 1b

        part erase
; For the line whose length is at HL. Keeps BC, DE and HL.
erase_character:
        ld a, (hl)
        or a
        ret z
        push bc
        call find_last_character
        dec (hl)
        ld a, (bc)
        pop bc
        cp ' '
        ret c
        ld a, BS
        call print_character
        call print_space
        ld a, BS
        jp print_character

; BC = its address. Keeps A, DE and HL.
find_last_character:
        push hl
        ld c, (hl)
        ld b, 0
        add hl, bc
        ld b, h
        ld c, l
        pop hl
        ret
