; What every part of the monitor ROM includes.
        .include "prof80/monitor.inc"

DRIVES = 4
UNIT_DRIVE = 0x03                       ; In SYS_UNIT.
UNIT_SECOND_SIDE = 0x04

; Shows a text, and changes only A and the flags.
        .macro say text
        call print_following_text
        .asciz "\text"
        .endm

; Shows a text on a new line, and returns to the prompt.
        .macro fail_with text
        call fail_with_following_text
        .asciz "\text"
        .endm
