; The V.24 line, for file transfers. Ctrl-C on the machine's own keyboard enters the tool's `cancelled`.
        .include "tools/tool.inc"
        .globl send_byte, receive_byte, poll_line, is_line_console, check_keyboard, open_line, close_line

SLICE_MS = 100

; C = LINE_...
open_line:
        ld l,BIOS_LINE_OPEN
        jp call_bios

close_line:
        ld l,BIOS_LINE_CLOSE
        jp call_bios

; Z if it is. Changes only A.
is_line_console:
        push hl
        ld l,BIOS_FEATURES
        call bios_field
        pop hl
        and FEATURE_SCREEN
        ret z
        ld a,(IOBYTE)
        and CONSOLE_SCREEN
        ret

; Keeps BC, DE and HL.
check_keyboard:
        call is_line_console
        ret z
        call is_interrupted
        ret nz
        jp cancelled

; Sends A. Keeps BC, DE and HL.
send_byte:
        push bc
        push de
        push hl
        ld c,a
        bios BIOS_LINE_WRITE
        jp restore_registers

; A = a byte that has come. Carry: none has. Keeps BC, DE and HL.
poll_line:
        push bc
        push de
        push hl
        ld de,0
        bios BIOS_LINE_READ
        jp restore_registers

; Waits A tenths of a second for a byte, which comes in A. Carry: none came. Keeps BC, DE and HL.
receive_byte:
        push bc
        push de
        push hl
        ld b,a
1:      push bc
        ld de,SLICE_MS
        bios BIOS_LINE_READ
        pop bc
        jp nc,restore_registers
        call check_keyboard
        dec b
        jp nz,1b
        scf
restore_registers:
        pop hl
        pop de
        pop bc
        ret
