; DATE: shows or sets PROF-80's clock.
        .include "include/bdos.inc"
        .include "prof80/monitor.inc"
        .globl main, usage, take_date_character

ANSWER_SIZE = 20

main:
        ld l,BIOS_MACHINE
        call bios_field
        cp MACHINE_PROF80
        ld hl,no_clock_text
        jp nz,fail
        call next_character
        jp z,show_time
        ld hl,set_word
        call choose_word
        jr nc,ask_for_both
        call take_date
        call next_character
take_time:
        call parse_time
        jr c,usage
        call check_end
        call write_clock
        jp show_time

ask_for_both:
        call require_end
        ld hl,date_question
        call ask
        call take_date
        call require_end
        ld hl,time_question
        call ask
        jr take_time

take_date:
        call parse_date
        jr c,usage
; A = the character after a date or a time.
check_end:
        cp ' ' + 1
        ret c
usage:
        ld hl,usage_text
        jp fail

ask:
        call print_text
        ld de,answer
        ld c,BDOS_READ_LINE
        call BDOS
        call print_new_line
        ld hl,answer + 1
        call take_line
        jp next_character

; Unlike the library's, it does not pass over blanks.
take_date_character:
        ld hl,(cursor)
        ld a,(hl)
        or a
        ret z
        inc hl
        ld (cursor),hl
        ret

set_word:
        .asciz "SET"
        .word 0
        .byte 0
no_clock_text:
        .asciz "This machine has no clock."
usage_text:
        .asciz "Use DATE, DATE SET or DATE MM/DD/YY HH:MM:SS."

        .data
answer: .byte ANSWER_SIZE
        .space ANSWER_SIZE + 1
