; Starting, the memory's size, and messages.

STRING_SPACE  = 256
FIRST_NULLS   = 10
FIRST_PAGE_LINES = 10
LEAST_FREE    = 160             ; Between the program and the strings: enough to type CLEAR again.

ERROR_MISSING_OPERAND = 19
ERROR_DEVICE          = 20
ERROR_LINE_TOO_LONG   = 15

cold_start:
        ld hl,WARM_JUMP
        ld sp,FIRST_LINE+0x100
        ld de,FIRST_LINE-WARM_JUMP
        call clear_bytes
        ld (program_start),hl
        ld a,OPCODE_JP
        ld (WARM_JUMP),a
        ld (USR_JUMP),a
        ld hl,warm_start
        ld (WARM_JUMP+1),hl
        ld hl,illegal_call
        ld (USR_JUMP+1),hl
        ld hl,(NO_WRAP << 8) | (FIRST_NULLS+1)
        ld (null_count),hl
        ld a,FIRST_PAGE_LINES
        ld (page_lines),a
        ld hl,DIRECT_MODE
        ld (current_line),hl
        call restart_random
        ld hl,(OS_LAST_RAM)
        call set_first_memory
        call new_program
        call reset_devices
        ld hl,banner
        call put_text
        call read_line
        jp c,OS_WARM_START
        call this_char
        jr z,1f
        call parse_line_number
        ex de,hl
        call set_first_memory
1:      call forget_variables
        call free_bytes
        ex de,hl
        call put_word
        ld hl,bytes_free_text
        call put_line
warm_start:
        ld hl,(stack_base)
        dec hl
        dec hl
        ld sp,hl
        call forget_frames
        jp ready

set_first_memory:
        ld de,STRING_SPACE
; Lets the memory end at HL, with DE bytes for strings.
set_memory:
        push hl
        call subtract_hl_de
        jp c,out_of_memory
        ex de,hl
        ld hl,(variables_start)
        ld a,LEAST_FREE
        call add_hl_a
        call compare_hl_de
        jp nc,out_of_memory
        ex de,hl
        ex (sp),hl
        ex de,hl
        ld hl,(OS_LAST_RAM)
        call compare_hl_de
        jp c,out_of_memory
        ex de,hl
        ld (strings_last),hl
        pop hl
        ld (stack_base),hl
        ret

; CLEAR [string space [,last address]]
statement_clear:
        jr z,1f
        call evaluate_integer
        push de
        get_de strings_last
        call accept_comma
        call z,evaluate_address
        ex (sp),hl
        ex de,hl
        call set_memory
        pop hl
1:      ex de,hl
        ld hl,(stack_base)
        dec hl
        dec hl
        ld sp,hl
        call forget_variables
        ex de,hl
        jp statement_done

statement_bye:
        jp OS_WARM_START

put_error_text:
        add a,a
        ld hl,error_names-2
        call add_hl_a
        ex de,hl
        ld a,'?'
        call put_char
        ld a,2
        call put_counted
        ld hl,error_text
        jp put_text

error_names:            .ascii "NFSNRGODFCOVOMULBSDD/0IDTMOSLSSTCNUFMOIO"
error_text:             .asciz " ERROR\007"
banner:                 .asciz "\014\n\nlab80 HC-BASIC\r\nMEMORY END ? :"
bytes_free_text:        .asciz " BYTES FREE\n"
ready_text:             .asciz "OK"
break_text:             .asciz "BREAK"
in_line_text:           .asciz " IN "
redo_text:              .asciz "?REDO FROM START"
extra_ignored_text:     .asciz "?EXTRA IGNORED"
