; The console: the screen and the keyboard, or the V.24 line. All but read_line keep BC, DE and HL.
        .include "alphatronic-p2/monitor/private.inc"
        .include "include/i8251.inc"
        .globl start_console, chosen_console, console_status, console_input, console_output
        .globl show_character, show_inline, show_new_line, show_word, show_byte, show_space, read_line
        .globl is_break_typed

PARITY_BIT = 0x80

; Z chooses the line. Three zeros bring the 8251 from any state to where it takes a command.
start_console:
        ld a,CONSOLE_V24
        jp z,1f
        ld a,CONSOLE_SCREEN
1:      ld (console),a
        xor a
        .rept 3
        out (PORT_USART_CONTROL),a
        .endr
        .irp byte, USART_RESET, USART_MODE_8N1, USART_RUN
        ld a,\byte
        out (PORT_USART_CONTROL),a
        .endr
        ret

; Z if it is the line.
chosen_console:
        ld a,(console)
        or a
        ret

console_status:
        ld a,(key_waits)
        or a
        ret nz
        call take_console_key
        ld (waiting_key),a
        ccf
        sbc a,a
        ld (key_waits),a
        or a
        ret

; Carry: there is none.
take_console_key:
        call chosen_console
        jp nz,take_key
        in a,(PORT_USART_CONTROL)
        and USART_RX_READY
        scf
        ret z
        in a,(PORT_USART_DATA)
        and ~PARITY_BIT
        ret

console_input:
        call console_status
        jp z,console_input
        xor a
        ld (key_waits),a
        ld a,(waiting_key)
        ret

; Z if the next key is Ctrl+C, which is then taken. Any other key stays waiting.
is_break_typed:
        call console_status
        cp 0xff
        ret nz
        ld a,(waiting_key)
        cp CTRL_C
        ret nz
        jp console_input

console_output:
        call chosen_console
        jp nz,terminal_output
1:      in a,(PORT_USART_CONTROL)
        and USART_TX_READY
        jp z,1b
        ld a,c
        out (PORT_USART_DATA),a
        ret

; For the macro say.
show_inline:
        ex (sp),hl
1:      ld a,(hl)
        inc hl
        or a
        jp z,2f
        call show_character
        jp 1b
2:      ex (sp),hl
        ret

show_new_line:
        say "\r\n"
        ret

; HL in hexadecimal, and a space.
show_word:
        ld a,h
        call show_digits
        ld a,l
; A likewise.
show_byte:
        call show_digits
show_space:
        ld a,' '
; Shows A.
show_character:
        push bc
        ld c,a
        call console_output
        pop bc
        ret

show_digits:
        push af
        .rept 4
        rrca
        .endr
        call 1f
        pop af
1:      and 0x0f
        add a,'0'
        cp '9' + 1
        jp c,show_character
        add a,'A' - '9' - 1
        jp show_character

; HL = a line that the user has typed, ended by CR.
read_line:
        ld hl,LINE_BUFFER
1:      call console_input
        ld (hl),a
        cp CR
        jp z,3f
        .irp code, BS, DEL, KEY_CORRECT
        cp \code
        jp z,2f
        .endr
        cp ' '
        jp c,1b
        cp DEL
        jp nc,1b
        ld a,l
        cp (LINE_BUFFER + LINE_LIMIT) & 0xff
        jp z,1b
        ld a,(hl)
        inc hl
        call show_character
        jp 1b
2:      ld a,l
        cp LINE_BUFFER & 0xff
        jp z,1b
        dec hl
        say "\b \b"
        jp 1b
3:      ld hl,LINE_BUFFER
        jp show_new_line

        .section .bss
console:     .space 1
key_waits:   .space 1
waiting_key: .space 1
