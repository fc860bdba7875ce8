; The BDOS's entry and its table of functions.
; A function starts with its argument in DE and in `argument`, and with E also in C.
        .include "dos/dos.inc"
        .globl bdos_entry, bdos_return, error_handlers, return_byte, return_word, return_failed
        .globl argument, user, used_disk, failure_result

CPM_VERSION = 0x0022
STACK_SIZE = 128                        ; The BIOS and a ROM's drivers run on it too.

        .ascii "LabDOS"                 ; In the place of the serial number.
bdos_entry:
        jp serve_call
error_handlers:                         ; Programs that catch errors patch these four.
        .word abort_on_disk_error, abort_on_unknown_drive, abort_on_read_only_drive, abort_on_read_only_file

serve_call:
        ex de,hl
        ld (argument),hl
        ex de,hl
        ld hl,0
        ld (result),hl
        ld (used_disk),hl               ; And failure_result.
        add hl,sp
        ld (caller_stack),hl
        ld sp,stack
        ld a,c
        cp (functions_end - functions) / 2
        call c,dispatch
; Ends the call, from any depth.
bdos_return:
        ld a,(used_disk)
        or a
        call nz,restore_bios_settings
        ld hl,(caller_stack)
        ld sp,hl
        ld hl,(result)
        ld a,l
        ld b,h
        ret

dispatch:
        ld hl,functions
        add a,a
        call add_a_to_hl
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        ld c,e
        jp (hl)

functions:
        .word bios_table+BIOS_WARM_BOOT, read_and_echo, print_character, read_reader
        .word bios_table+BIOS_PUNCH_OUTPUT, bios_table+BIOS_LIST_OUTPUT, direct_console, get_iobyte
        .word set_iobyte, print_string, read_line, get_console_status
        .word get_version, reset_disks, select_drive, open_file
        .word close_file, search_first, search_next, delete_file
        .word read_sequential, write_sequential, make_file, rename_file
        .word get_logged_drives, get_current_drive, set_dma, get_allocation_map
        .word protect_drive, get_protected_drives, set_attributes, get_disk_parameters
        .word get_or_set_user, read_random, write_random, compute_file_size
        .word set_random_record, reset_drives, do_nothing, do_nothing
        .word write_zero_filled
functions_end:

get_version:
        ld hl,CPM_VERSION
return_word:
        ld (result),hl
do_nothing:
        ret

read_reader:
        call_bios BIOS_READER_INPUT
        jp return_byte

return_failed:
        ld a,BDOS_FAILED
        jp return_byte

get_iobyte:
        ld a,(IOBYTE)
return_byte:
        ld (result),a
        ret

set_iobyte:
        ld a,e
        ld (IOBYTE),a
        ret

get_or_set_user:
        ld a,e
        cp BDOS_ASK
        ld a,(user)
        jp z,return_byte
        ld a,e
        and USER_LIMIT - 1
        ld (user),a
        ret

        .data
argument:       .word 0
result:         .word 0
caller_stack:   .word 0
user:           .byte 0
used_disk:      .byte 0
failure_result: .byte 0                 ; What this call returns after a disk error. 0: the program ends.
                .space STACK_SIZE
stack:
