; What every tool includes. A tool starts at `main`, and ends by returning or at `exit` or `fail`.
        .include "include/8080.inc"
        .include "include/ascii.inc"
        .include "include/bdos.inc"
        .include "include/bios.inc"

ATTRIBUTE_BIT = 0x80            ; In each character of a file name.
NAME_SIZE = FCB_EXTENT          ; A drive and a file name.

; HL = the address of a text.
        .macro load_text text
        ld hl,.Ltext\@
        .data
.Ltext\@:
        .asciz "\text"
        .text
        .endm

; These two change only A and HL.
        .macro say text
        load_text "\text"
        call print_text
        .endm

        .macro say_line text
        load_text "\text"
        call print_line
        .endm

        .macro fail_with text
        load_text "\text"
        jp fail
        .endm

; Keeps BC, DE and HL. The result is in A, with the flags of OR A.
        .macro dos function
        ld a,\function
        call call_dos
        .endm

        .macro bios entry
        ld l,\entry
        call call_bios
        .endm

; A row of a table for choose_word. The table ends with a zero.
        .macro keyword name, value
        .asciz "\name"
        .word \value
        .endm
