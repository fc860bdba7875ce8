; Cold and warm start, the keyboard and the printer.
        .include "alphatronic-pc-dos/board.inc"
        .globl cold_start, board_warm_start, board_machine, board_features, board_clock_khz
        .globl board_system_record, board_key_status, board_key_input
        .globl board_printer_status, board_printer_output, copy_bytes
        .globl board_copy_from_buffer, board_copy_to_buffer

board_machine = MACHINE_ALPHATRONIC_PC
board_features = FEATURE_SCREEN
board_clock_khz = 4000
board_system_record = 2 * SECTOR_SIZE / RECORD_SIZE
board_printer_output = MON_LPTOUT

ARROW_KEYS = MON_KEY_TABLE + 9 * 8
CTRL_D = 0x04

        .section .cold
cold_start:
        ld a,FLOPPY_REST
        out (PORT_FLOPPY_UNIT),a
        ld hl,arrow_codes
        ld de,ARROW_KEYS
        ld bc,arrow_codes_end - arrow_codes
        ldir
        ld c,'S'
        call send_escape
        ld c,'1'
        call MON_CRTOUT
        in a,(PORT_CONFIG)
        and CONFIG_COUNTRY
        cp CONFIG_V24_CONSOLE
        ld a,LIST_PRINTER | CONSOLE_SCREEN
        jr nz,1f
        ld a,LIST_PRINTER | CONSOLE_V24
1:      ld (IOBYTE),a
        call board_line_close
        jp dos_start

; Down, right, left and up, as WordStar and the many editors after it want them.
arrow_codes:
        .byte CTRL_X, CTRL_D, BS, CTRL_E
arrow_codes_end:

        .text
        .include "dos/bios/own_stack.s"

board_warm_start:
        call reset_terminal
        jp restore_line_format

board_key_status:
        ld hl,MON_CRTST
        jr 1f

board_key_input:
        ld hl,MON_CRTIN
1:      push ix
        call call_on_own_stack
        pop ix
        ret

board_printer_status:
        call MON_LPTST
        cpl
        ret

board_copy_from_buffer:
board_copy_to_buffer:
        ld c,RECORD_SIZE
copy_bytes:
        ld b,0
        ldir
        ret
