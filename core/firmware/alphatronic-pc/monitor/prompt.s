; The command monitor: its entries, its prompt and the reading of numbers.
        .include "alphatronic-pc/monitor/private.inc"

        .globl monitor, breakpoint, prompt, refuse, read_arguments, read_numbers, digit_value
        .globl memory_limit, caller_basic_mode

MAX_ARGUMENTS   = 3

memory_limit:                   ; The highest address that M may write.
        .word 0xffff
caller_basic_mode:
        .byte 0

monitor:
        ld (CALLER_STACK), sp
        ld a, (MON_BASIC_MODE)
        ld (caller_basic_mode), a
        call leave_basic_mode
        ld hl, text_title
        call print_page
        ld hl, (memory_limit)
        call print_word
        ld hl, text_hint
        call print_text
        jr prompt

leave_basic_mode:
        xor a
        ld (MON_BASIC_MODE), a
        ld (MON_GRAPHICS), a
        ld (MON_ESCAPE_STATE), a
        ret

; The address after the RST is on the stack.
breakpoint:
        ld (MON_REGISTERS + 6), hl
        pop hl
        ld (MON_REGISTERS), hl
        ld (MON_REGISTERS + 2), bc
        ld (MON_REGISTERS + 4), de
        push af
        pop hl
        ld (MON_REGISTERS + 8), hl
        ld a, i
        ld (MON_REGISTERS + 10), a
        ld (MON_REGISTERS + 11), ix
        ld (MON_REGISTERS + 13), iy
        call leave_basic_mode
        ld hl, text_break
        call print_text
        ld hl, (MON_REGISTERS)
        call print_word
        jr prompt

; These two are jumped to from any depth.
refuse: ld hl, text_refusal
        call print_text
prompt: ld hl, (CALLER_STACK)
        ld a, h
        or l
        jr nz, 1f
        ld sp, MON_STACK        ; Nobody called us, so E starts the machine again.
        ld hl, MON_LEAVE_PACK
        push hl
        ld (CALLER_STACK), sp
1:      ld sp, (CALLER_STACK)
        call print_new_line
        ld a, '*'
        call console_output
2:      call console_input
        cp CR
        jr z, prompt
        cp ' ' + 1
        jr c, 2b
        cp DEL
        jr nc, 2b
        call upper_case
        ld c, a
        call console_output
        call print_space
        ld hl, commands
        ld de, 3
        call find_entry
        jr nz, refuse
        ld de, prompt
        push de
        jp jump_through

; Carry unless A is a hexadecimal digit, else A = its value. Destroys only AF.
digit_value:
        call upper_case
        sub '0'
        ret c
        cp 10
        ccf
        ret nc
        sub 'A' - '0'
        ret c
        add a, 10
        cp 16
        ccf
        ret

; Reads digits and separators into line_buffer until RETURN, and ends them with 0.
read_line:
        ld hl, line_buffer
        ld b, 0
1:      call console_input
        ld (hl), 0
        cp CR
        ret z
        cp BS
        jr z, 3f
        cp DEL
        jr z, 3f
        ld (hl), a
        cp ' '
        jr z, 2f
        cp ','
        jr z, 2f
        call digit_value
        jp c, refuse
2:      ld a, b
        cp LINE_CAPACITY
        jp z, refuse
        ld a, (hl)
        call console_output
        inc hl
        inc b
        jr 1b
3:      ld a, b
        or a
        jr z, 1b
        dec hl
        dec b
        push hl
        ld hl, text_rub_out
        call print_text
        pop hl
        jr 1b

; Reads a line of numbers into `arguments`, and gives B = how many there were.
read_numbers:
        call read_line
        ld de, line_buffer
        ld hl, arguments
        ld b, 0
1:      ld a, (de)
        or a
        ret z
        inc de
        call digit_value
        jr c, 1b
        ld c, a
        ld a, b
        cp MAX_ARGUMENTS
        jp z, refuse
        inc b
        ld (hl), c
        inc hl
        ld (hl), 0
2:      ld a, (de)
        call digit_value
        jr c, 3f
        inc de
        dec hl
        rld                     ; Shifts the digit in, so that the last four count.
        inc hl
        rld
        jr 2b
3:      inc hl
        jr 1b

; The same, but refuses fewer than A numbers. HL = the first, DE = the second.
read_arguments:
        push af
        call read_numbers
        pop af
        dec a
        cp b
        jp nc, refuse
        ld hl, (arguments)
        ld de, (arguments + 2)
        ret
