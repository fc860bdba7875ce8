; Cold and warm start, the way into the ROM, and the screen, the keyboard and the printer.
        .include "alphatronic-p2-dos/board.inc"
        .globl cold_start, board_warm_start, board_machine, board_features, board_clock_khz
        .globl board_system_record, board_key_status, board_key_input, board_screen_output
        .globl board_printer_status, board_printer_output, copy_bytes, enter_rom
        .globl board_copy_from_buffer, board_copy_to_buffer

board_machine = MACHINE_ALPHATRONIC_P2
board_features = FEATURE_SCREEN
board_clock_khz = CLOCK_KHZ
board_system_record = 3 * SECTOR_SIZE / RECORD_SIZE

ROM_STACK_SIZE = 64

        .section .cold
cold_start:
        ld a,screen_copy_page
        call ROM_KEEP_COPY
        call ROM_CONSOLE
        or LIST_PRINTER
        ld b,a
        choose_page RAM_PAGE
        ld a,b
        ld (IOBYTE),a
        jp dos_start

        .text
board_warm_start:
        call_rom ROM_RESET_TERMINAL
        jp restore_line_format

board_screen_output:
        jump_rom ROM_SHOW

board_printer_output:
        jump_rom ROM_PRINT

; For call_rom. The caller's stack may be paged out.
enter_rom:
        ld (1f+1),a
        ld (rom_argument),hl
        ld hl,0
        add hl,sp
        ld sp,rom_stack
        push hl
        ld hl,(rom_argument)
        choose_page SYSTEM_PAGE
1:      call ROM_SIGNATURE
        ld h,a
        choose_page RAM_PAGE
        ld a,h
        pop hl
        ld sp,hl
        ret

board_printer_status:
        in a,(PORT_PRINTER_LINES)
        add a,0xff
        sbc a,a
        ret

; Programs ask this all the time, so the ROM is called only when the controller has something.
board_key_status:
        ld a,(key_waits)
        or a
        ret nz
        in a,(PORT_KEY_CONTROL)
        and KEYS_IN_FIFO | KEYS_OUTPUT_FULL
        ret z
        call_rom ROM_TAKE_KEY
        ld (waiting_key),a
        ccf
        sbc a,a
        ld (key_waits),a
        ret

1:      call count_idle_look
board_key_input:
        call board_key_status
        jp z,1b
        xor a
        ld (key_waits),a
        ld a,(waiting_key)
        ld hl,terminal_keys
        ld b,(terminal_keys_end - terminal_keys) / 2
2:      cp (hl)
        inc hl
        jp z,3f
        inc hl
        dec b
        jp nz,2b
        ret
3:      ld a,(hl)
        ret

; These keys give what a TeleVideo's do.
terminal_keys:
        .byte KEY_RIGHT, 0x0c, KEY_UP, 0x0b, KEY_DOWN, 0x16, KEY_HOME, 0x1e, KEY_CORRECT, DEL
terminal_keys_end:

board_copy_from_buffer:
board_copy_to_buffer:
        ld c,RECORD_SIZE
copy_bytes:
        ld a,(hl)
        ld (de),a
        inc hl
        inc de
        dec c
        jp nz,copy_bytes
        ld b,c
        ret

        .data
key_waits: .byte 0

        .section .bss
waiting_key:  .space 1
rom_argument: .space 2
              .space ROM_STACK_SIZE
rom_stack:
