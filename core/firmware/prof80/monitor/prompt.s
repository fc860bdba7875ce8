; The prompt, the table of commands, and the short ones.
        .include "prof80/monitor/private.inc"
        .globl enter_monitor, prompt, syntax_error, fail_with_following_text, fail, no_clock_text
        .globl monitor_stack

STACK_SIZE = 160

        .macro command handler, name, form
        .word \handler
        .asciz "\name"
        .asciz "\form"
        .endm

; A name's first letter is its key.
commands:
        command set_disk_address, "Address for read (write) from (to) disk", ""
        command boot, "Boot CP/M", ""
        command check_drive, "Check drive", "A to D"
        command display_memory, "Display memory", "(start)(,end)"
        command show_rom_end, "EPROM end location", ""
        command fill_memory, "Fill memory", "start,end,byte"
        command go, "Go to", "(address)"
        command help, "Help", ""
        command read_port, "In port", "port"
        command list_time, "List time", ""
        command move_memory, "Move memory", "start,end,destination"
        command set_time, "New date and time set", ""
        command write_port, "Out port", "port,byte"
        command read_from_drive, "Read from drive", "address,sectors"
        command substitute_memory, "Substitute memory", "address,"
        command test_memory, "Test memory", "start,end"
        command verify_memory, "Verify memory", "start,end,other start"
        command write_to_drive, "Write to drive", "address,sectors"
        command examine_registers, "X Register", "(name)"
        .word 0

enter_monitor:
        say "\r\nMonitor"
prompt:
        ld sp,monitor_stack
        say "\r\n:"
1:      call read_key
        cp LF
        jr z,1b
        cp ' ' + 1
        jr c,prompt
        call to_upper_case
        ld c,a
        ld hl,commands
2:      call take_handler
        jr z,3f
        ld a,(hl)
        cp c
        jr z,4f
        call skip_text
        call skip_text
        jr 2b
3:      ld a,c
        call print_a
        jr syntax_error
4:      call print_text
        call print_space
        ld hl,SYS_PROMPT
        push hl
        ex de,hl
        jp (hl)

; DE = the handler in the row at HL. Z at the table's end.
take_handler:
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        ld a,d
        or e
        ret

skip_text:
        ld a,(hl)
        inc hl
        or a
        jr nz,skip_text
        ret

syntax_error:
        fail_with "What?"

fail_with_following_text:
        pop hl
; Shows the text at HL on a new line.
fail:
        call print_new_line
        call print_text
        jp SYS_PROMPT

help:
        ld hl,commands
1:      call take_handler
        ret z
        call print_new_line
        call print_text
        inc hl
        call print_space
        call print_space
        call print_text
        inc hl
        jr 1b

show_rom_end:
        ld hl,rom_end - 1
        jp print_word

read_port:
        call read_last_argument
        ld b,h
        ld c,l
        in e,(c)
        call print_new_line
        ld a,e
        call print_hex
        call print_space
        ld a,e
        jp print_binary

write_port:
        call read_argument
        ld b,h
        ld c,l
        call read_last_argument
        out (c),l
        ret

list_time:
        call require_clock
        jp show_time

set_time:
        call require_clock
        ld hl,date_question
        ld de,parse_date
        call ask
        ld hl,time_question
        ld de,parse_time
        call ask
        jp write_clock

; Shows the question at HL, and has the routine at DE take the answer.
ask:
        call print_new_line
        call print_text
        call 1f
        jr c,syntax_error
        cp CR
        jr nz,syntax_error
        ret
1:      ex de,hl
        jp (hl)

require_clock:
        ld a,(SYS_CLOCK_GOOD)
        or a
        ret nz
        call fail_with_following_text
no_clock_text:
        .asciz "Clock failure"

        .section .bss
        .space STACK_SIZE
monitor_stack:
