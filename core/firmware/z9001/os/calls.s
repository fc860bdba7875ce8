; The jump table, and CALL 5.

        part at_f000
        jp cold_start
        jp warm_start
        jp console_status
        jp console_input
        jp console_output
        jp list_output
        jp punch_output
        jp reader_input
        jp read_sticks
        jp no_such_function
        jp set_time
        jp get_time
        jp set_tape_buffer
        jp read_next_block
        jp write_next_block
        jp list_status
        jp get_cursor_address
        jp set_cursor_address
        jp no_such_function
        jp get_io_byte
        jp set_io_byte
        jp get_ram_state
        jp set_ram_state

; Every address here is F000h or more, so its top bits can tell which registers are results: those that are 0.
GIVES_A  = 0x8000
GIVES_BC = 0x4000
GIVES_DE = 0x2000
ADDRESS_BITS = 0xe0
VERSION  = 0x0102

        part function
functions:
        .word cold_start
        .word console_input - GIVES_A
        .word console_output
        .word reader_input - GIVES_A
        .word punch_output
        .word list_output
        .word read_sticks - GIVES_BC
        .word get_io_byte - GIVES_A
        .word set_io_byte
        .word print_text
        .word read_line                                 ; 10
        .word console_status - GIVES_A
        .word get_version - GIVES_BC
        .word open_for_reading
        .word close_after_reading - GIVES_BC
        .word open_for_writing - GIVES_A
        .word close_after_writing - GIVES_A
        .word get_cursor - GIVES_BC - GIVES_DE
        .word move_cursor
        .word no_such_function
        .word read_next_block - GIVES_A                 ; 20
        .word write_next_block - GIVES_A
        .word set_time
        .word get_time - GIVES_A - GIVES_BC
        .word format_time
        .word rest_interrupts
        .word set_tape_buffer
        .word get_ram_state - GIVES_A
        .word set_ram_state
        .word hide_console_cursor
        .word show_console_cursor - GIVES_BC            ; 30
        .word remove_controls
        .word no_such_function
        .word read_wanted_block - GIVES_A
FUNCTION_COUNT = (. - functions) / 2

        entry f314, call_function
system_call = 0xf314

        part call
; C = the function. It gets the caller's A and DE, and DE again in BC. Of the flags, only the carry changes.
call_function:
        ld (CALLER_SP), sp
        ld sp, CALL_STACK
        push af
        push hl
        push de
        ld (RESULT_BC), bc
        ld (RESULT_A), a
        ld a, c
        cp FUNCTION_COUNT
        jr c, 1f
        ld c, FUNCTION_COUNT - 2
1:      ld b, 0
        ld hl, functions
        add hl, bc
        add hl, bc
        ld c, (hl)
        inc hl
        ld a, (hl)
        push af
        or ADDRESS_BITS
        ld h, a
        ld l, c
        ld b, d
        ld c, e
        ld a, (RESULT_A)
        call jump_to_hl
        pop hl
        jr c, 5f
        add hl, hl
        jr c, 2f
        ld (RESULT_A), a
2:      add hl, hl
        jr c, 3f
        ld (RESULT_BC), bc
3:      add hl, hl
        jr c, 4f
        pop hl
        push de
4:      pop de
        pop hl
        pop af
        scf
        ccf
        jr 6f
5:      call report_error
        pop de
        pop hl
        pop af
        scf
6:      ld a, (RESULT_A)
        ld bc, (RESULT_BC)
        ld sp, (CALLER_SP)
        ret

        part version
get_version:
        ld bc, VERSION
        or a
        ret

        part io_byte
set_io_byte:
        ld a, c
        ld (IO_BYTE), a
get_io_byte:
        ld a, (IO_BYTE)
        ld c, a
        or a
        ret
