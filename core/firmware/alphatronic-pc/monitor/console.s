; The console of the start-up code and the command monitor: screen and keyboard, or the V.24 line.
        .include "alphatronic-pc/monitor/private.inc"

        .globl console_is_v24, console_status, console_input, console_output
        .globl print_page, print_text, show_text, print_new_line, print_space, print_word, print_byte

; Z if DIP switches 1 to 3 are all off. Destroys only AF.
console_is_v24:
        ld a, (country)
        cp CONFIG_V24_CONSOLE
        ret

; NZ if a character waits. Destroys only AF.
console_status:
        call console_is_v24
        jp z, usart_status
        call MON_CRTST
        or a
        ret

; A = the next character. Destroys only AF.
console_input:
        call console_is_v24
        jp nz, MON_CRTIN
1:      call usart_status
        jr z, 1b
        in a, (PORT_USART_DATA)
        ret

; These four destroy only AF.
print_new_line:
        ld a, CR
        call console_output
        ld a, LF
        jr console_output

print_word:                     ; HL
        ld a, h
        call print_byte
        ld a, l
print_byte:                     ; A
        push af
        .rept 4
        rrca
        .endr
        call print_digit
        pop af
print_digit:
        and 0x0f
        add a, '0'
        cp '9' + 1
        jr c, console_output
        add a, 'A' - '9' - 1
        jr console_output

print_space:
        ld a, ' '

; Shows A, and prints it too while the echo is on. Destroys only AF.
console_output:
        push bc
        ld c, a
        ld a, (MON_ECHO)
        or a
        call nz, echo
        call console_is_v24
        push af
        call z, usart_output
        pop af
        call nz, MON_CRTOUT
        pop bc
        ret

; Prints C. In BASIC mode, BREAK ends the wait for the printer instead of jumping to 0000h.
echo:   push de
        push hl
        ld hl, MON_BASIC_MODE
        inc (hl)
        call MON_LPTOUT
        dec (hl)
        pop hl
        pop de
        ret

; Prints the text at HL on an empty screen, or on a new line of the terminal.
print_page:
        push hl
        call console_is_v24
        push af
        call z, print_new_line
        pop af
        call nz, clear_screen
        pop hl

; Prints the text at HL in the upper half, where LF stands for a new line. Destroys AF and HL.
print_text:
        call read_upper
        ret z
        cp LF
        jr nz, 1f
        ld a, CR
        call console_output
        ld a, LF
1:      call console_output
        jr print_text

; The same for the screen, wherever the console is.
show_text:
        call read_upper
        ret z
        ld c, a
        call screen_output
        jr show_text

; A = the upper half's byte at HL, with Z if it is 0; advances HL.
read_upper:
        ld a, LATCH2_UPPER_ROM
        out (PORT_LATCH2), a
        ld a, (hl)
        inc hl
        or a
        push af
        ld a, (MON_LATCH2)
        out (PORT_LATCH2), a
        pop af
        ret
