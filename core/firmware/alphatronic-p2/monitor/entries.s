; The addresses that programs know: see monitor.inc. The gaps hold RST 38h, so every other restart and
; interrupt leads there, as does a jump into unfitted memory.
        .include "alphatronic-p2/monitor/private.inc"
        .include "include/arithmetic.inc"
        .globl with_registers_kept, look_up, add_a_to_hl

RST_38 = 0xff

        .macro entry address, routine
        .org \address, RST_38
        jp \routine
        .endm

        entry 0x0000, start
        entry 0x0038, stop_program
        entry MOS_KEY_STATUS, console_status
        entry MOS_KEY_INPUT, console_input
        entry MOS_OUTPUT, console_output

        .org ROM_SIGNATURE, RST_38
        .word SIGNATURE
        entry ROM_CONSOLE, chosen_console
        entry ROM_TAKE_KEY, take_key
        entry ROM_SHOW, terminal_output
        entry ROM_RESET_TERMINAL, reset_terminal
        entry ROM_KEEP_COPY, keep_screen_copy
        entry ROM_PRINT, print_byte
        entry ROM_READ_SECTOR, read_sector
        entry ROM_WRITE_SECTOR, write_sector
        entry ROM_FORMAT_TRACK, format_track
        entry ROM_FIND_SECTORS, find_sectors

; For the macro keep_registers. The routine goes on with all registers and flags as they were.
with_registers_kept:
        ld (kept_hl),hl
        ex (sp),hl
        push de
        push bc
        call 1f
        pop bc
        pop de
        pop hl
        ret
1:      push hl
        ld hl,(kept_hl)
        ret

; Goes to the routine that the table at HL has for C, with A = C. Changes DE and HL.
look_up:
        ld a,(hl)
        inc hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        or a
        jp z,1f
        cp c
        jp nz,look_up
1:      ex de,hl
        ld a,c
        jp (hl)

        define_add_a_to_hl

        .section .bss
kept_hl: .space 2
