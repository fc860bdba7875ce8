; What every part of the monitor includes.
        .include "alphatronic-p2/monitor.inc"
        .include "include/ascii.inc"
        .include "include/bios.inc"

MONITOR_STACK = 0x1980
LINE_BUFFER   = STATIC_RAM      ; Far below the stack.
LINE_LIMIT    = 64

FORM_FEED = 0x0c
LOWER_CASE_BIT = 0x20

; Codes of the key table that no program gets.
KEY_NONE        = 0xff
KEY_LOCK        = 0xc0
KEY_LEFT_SHIFT  = 0xc1          ; Each of the three is KEY_LOCK and a bit of its own.
KEY_CONTROL     = 0xc2
KEY_RIGHT_SHIFT = 0xc4
KEY_NUMBERS     = 128

FDC_WRITE_TRACK = 0xf4

; Shows a text on the console. Changes A and the flags.
        .macro say text
        call show_inline
        .asciz "\text"
        .endm

; The routine that starts with this returns with BC, DE and HL as they were.
        .macro keep_registers
        call with_registers_kept
        .endm

; The rows of a table for look_up.
        .macro when code, routine
        .byte \code
        .word \routine
        .endm

        .macro otherwise routine
        when 0, \routine
        .endm
