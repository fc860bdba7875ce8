; The command monitor's commands. Each returns to the prompt.
        .include "alphatronic-pc/monitor/private.inc"

        .globl commands

DEFAULT_DUMP    = 0x80
BREAKPOINT_RESTART = 0x0038
BASIC_PRINT     = 0x18

        .macro command letter, routine
        .byte \letter
        .word \routine
        .endm

commands:
        command 'A', ask_for_limit
        command 'C', change
        command 'D', dump
        command 'E', exit
        command 'G', go
        command 'M', move
        command 'P', toggle_echo
        command 'R', show_registers
        command 'W', toggle_width
        command '?', help
        .byte 0

help:   ld hl, text_help
        jp print_text

; HL = DE - HL; refuses a range that runs backwards.
measure_range:
        ex de, hl
        or a
        sbc hl, de
        ret nc
        jp refuse

dump:   ld a, 1
        call read_arguments
        push hl
        dec b
        push af
        call nz, measure_range
        pop af
        ex de, hl
        pop hl
        jr nz, 1f
        ld de, DEFAULT_DUMP - 1
1:      ld c, 16                ; C = the bytes in a line, DE = the bytes left less one.
        call console_is_v24
        jr z, dump_line
        ld a, (MON_COLUMNS)
        cp 80
        jr z, dump_line
        ld c, 8
dump_line:
        call print_new_line
        call print_word
        ld b, c
        push hl
        push de
1:      call print_space
        ld a, (hl)
        call print_byte
        call step_dump
        jr c, 3f
        djnz 1b
        jr 4f
2:      call print_space
        call print_space
        call print_space
3:      djnz 2b
4:      call print_space
        pop de
        pop hl
        ld b, c
5:      ld a, (hl)
        cp DEL
        jr nc, 6f
        cp ' '
        jr nc, 7f
6:      ld a, '.'
7:      call console_output
        call step_dump
        ret c
        djnz 5b
        in a, (PORT_BREAK_ROW)
        and BREAK_ROW_BREAK
        jr z, dump_line
        ret

; Advances HL and counts DE down; carry if that was the last byte.
step_dump:
        inc hl
        ld a, d
        or e
        dec de
        ret nz
        scf
        ret

change: ld a, 1
        call read_arguments
1:      call print_new_line
        call print_word
2:      call print_space
        ld a, (hl)
        call print_byte
        ld a, '-'
        call console_output
        call console_input
        cp '-'
        jr nz, 3f
        dec hl
        jr 1b
3:      cp ' '
        jr z, 4f
        call echo_digit
        ret c
        ld b, a
        call console_input
        call echo_digit
        ret c
        ld c, a
        ld a, b
        .rept 4
        rlca
        .endr
        or c
        ld (hl), a
4:      inc hl
        ld a, l
        and 7
        jr z, 1b
        jr 2b

; Like digit_value, and shows a good digit. Destroys C.
echo_digit:
        ld c, a
        call digit_value
        ret c
        push af
        ld a, c
        call console_output
        pop af
        ret

move:   ld a, 3
        call read_arguments
        call measure_range
        ld b, h
        ld c, l
        ld hl, (arguments + 4)
        add hl, bc
        jr c, area_over
        ex de, hl               ; DE = the last address to write.
        ld hl, (memory_limit)
        sbc hl, de
        jr c, area_over
        inc bc
        ld hl, (arguments + 2)
        sbc hl, de
        ld hl, (arguments + 2)
        jr nc, 1f
        lddr
        jr 2f
1:      ld hl, (arguments)
        ld de, (arguments + 4)
        ldir
2:      ld hl, text_completed
        jp print_text

area_over:
        ld hl, text_area_over
        call print_text
ask_for_limit:
        ld hl, text_ask_for_limit
        call print_text
        call read_numbers
        ld hl, 0xffff
        inc b
        dec b
        jr z, 1f
        ld hl, (arguments)
1:      ld (memory_limit), hl
        ret

go:     ld a, 1
        call read_arguments
        call print_new_line
        ld a, JUMP_OPCODE
        ld (BREAKPOINT_RESTART), a
        ld de, MON_BRKPNT
        ld (BREAKPOINT_RESTART + 1), de
        jp (hl)

show_registers:
        ld hl, text_registers
        call print_text
        ld hl, MON_REGISTERS
        ld b, 5                 ; PC, BC, DE, HL and AF.
        call print_words
        ld a, (hl)
        inc hl
        call print_byte
        call print_space
        ld b, 2                 ; IX and IY.
print_words:
        ld e, (hl)
        inc hl
        ld d, (hl)
        inc hl
        ex de, hl
        call print_word
        call print_space
        ex de, hl
        djnz print_words
        ret

toggle_echo:
        ld a, (MON_ECHO)
        or a
        jr nz, 1f
        ld hl, text_echo_on
        call print_text
        ld a, 1
        ld (MON_ECHO), a
        ret
1:      call print_new_line     ; Ends the printer's last line.
        xor a
        ld (MON_ECHO), a
        ld hl, text_echo_off
        jp print_text

toggle_width:
        ld a, (MON_LATCH1)
        cpl
        and LATCH1_80_COLUMNS
        add a, '0'
        ld c, a
        jp set_width

exit:   ld sp, (CALLER_STACK)
        ld hl, 0
        ld (CALLER_STACK), hl
        ld a, (caller_basic_mode)
        ld (MON_BASIC_MODE), a
        ld a, (MON_BASIC_MARK_ADDRESS)
        cp MON_BASIC_MARK
        ret nz
        ld a, FORM_FEED
        rst BASIC_PRINT
        ret
