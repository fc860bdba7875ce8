; The prompt, and the parsing of commands: a letter, then hexadecimal numbers.
        .include "alphatronic-p2/monitor/private.inc"
        .globl prompt, stop_program, run_command, refuse, take_number, need_number, need_range, need_end
        .globl skip_separators, command_text

stop_program:
        pop hl
        dec hl
        ld sp,MONITOR_STACK
        say "\r\nStopped at "
        call show_word
        call show_new_line
prompt:
        ld sp,MONITOR_STACK
        ld a,DRIVES_OFF
        out (PORT_DRIVES),a
        say "*"
        call read_line
        ld (command_text),hl
        call run_command
        jp prompt

; Runs the line at command_text, and leaves that at its CR. A command that fails goes to the prompt.
run_command:
        call skip_separators
        ret z
        inc hl
        ld (command_text),hl
        call to_upper_case
        ld c,a
        ld hl,commands
        jp look_up

to_upper_case:
        cp 'a'
        ret c
        sub LOWER_CASE_BIT
        ret

; HL = command_text, moved on to A, the next character that counts. Z if the line ends there.
skip_separators:
        ld hl,(command_text)
        dec hl
1:      inc hl
        ld a,(hl)
        cp ' '
        jp z,1b
        cp ','
        jp z,1b
        ld (command_text),hl
        cp CR
        ret

; HL = the next number. Z if the line has ended instead. Keeps BC and DE.
take_number:
        call skip_separators
        ret z
        call digit_value
        jp c,refuse
        push de
        ex de,hl
        ld hl,0
1:      .rept 4
        add hl,hl
        jp c,refuse
        .endr
        or l
        ld l,a
        inc de
        ld a,(de)
        call digit_value
        jp nc,1b
        ex de,hl
        ld (command_text),hl
        ex de,hl
        pop de
        or 0xff
        ret

; A = the value of the digit A. Carry: it is none.
digit_value:
        call to_upper_case
        sub '0'
        ret c
        cp 10
        ccf
        ret nc
        sub 'A' - '0'
        ret c
        add a,10
        cp 16
        ccf
        ret

; HL = the first of two addresses, DE = the second, which is not lower.
need_range:
        call need_number
        ex de,hl
        call need_number
        ex de,hl
        call compare_de_hl
        ret nc
        jp refuse

; Keeps BC, DE and HL.
need_end:
        push hl
        call skip_separators
        pop hl
        ret z
        jp refuse

need_number:
        call take_number
        ret nz
refuse:
        say "That is no command. H lists them.\r\n"
        jp prompt

        .section .bss
command_text: .space 2
