; The jump table, the cells and the key table, all at the addresses that programs expect.
        .include "alphatronic-pc/monitor/private.inc"

        .globl key_code, key_repeat_polls, key_repeating, key_scan, key_settled, keys_pending
        .globl country, basic_was_started, escape_parameter, escape_handler, graphics_only, caller_de, line_buffer, arguments

        .macro at address
        .if . - table != \address - MON_RDINT
        .error "this is not at its fixed address"
        .endif
        .endm

table:  jp wait_for_floppy
        at MON_MONTOP
        jp monitor
        jp v24_status
        jp v24_input
        jp v24_output
        .rept 3                 ; The console, the batch device and the user's console.
        jp keyboard_status
        jp keyboard_input
        jp screen_output
        .endr
        jp keyboard_input       ; The reader and the user's two.
        jp v24_input
        jp v24_input
        jp screen_output        ; The punch and the user's two.
        at MON_USP1OT
        jp usart_output
        jp v24_output
        at MON_LPTOUT
        jp centronics_output
        jp centronics_output
        jp answer_true          ; Output status of V.24, the screen, Centronics and the user's printer.
        jp answer_false
        jp centronics_status
        jp answer_false
        at MON_CONCCL
        jp console_cold_start
        jp console_warm_start
        jp delay
        jp buzzer_off
        jp buzzer_on
        jp breakpoint
        at MON_ALCONS
        jp select_cpm_codes

        .byte SCREEN_ROWS
        at MON_ROWS
        .byte SCREEN_ROWS, 40
        at MON_WINDOW_TOP
        .byte 0, SCREEN_ROWS, SCREEN_ROWS
        at MON_PRINTING
        .byte '0', DEFAULT_ATTRIBUTE
        at MON_LATCH1
        .byte LATCH1_V24 | LATCH1_BLANK, LATCH2_UPPER_ROM | LATCH2_VIDEO
        at MON_OPTIONS
        .byte OPTION_SCROLL | OPTION_CTRL_MODIFIES
key_code:
        .byte 0
        at MON_PREVIOUS
        .byte 0, 0, 0, 0
        at MON_CURSOR_SHAPE
        .byte 0

key_repeat_polls:
        .byte 0
key_repeating:                  ; Its position plus one, or 0.
        .byte 0
key_scan:
        .space KEYBOARD_ROWS
key_settled:
        .space KEYBOARD_ROWS
keys_pending:                   ; 1: key_code. 2: GRAPH_CODE, then key_code.
        .byte 0

; console_warm_start clears from here to MON_BELL_LENGTH.
        at MON_ESCAPE_STATE
        .byte 0
escape_parameter:
        .byte 0
escape_handler:
        .word 0
line_buffer:
        .space LINE_CAPACITY + 1
arguments:
        .word 0, 0, 0
        .space MON_ECHO - MON_RDINT - (. - table)
        .space MON_GRAPHICS - MON_ECHO
        .byte 0
graphics_only:
        .byte 0
caller_de:
        .word 0
        .space MON_BELL_LENGTH - MON_RDINT - (. - table)
        .word 0x8000

        at MON_CTVOFF
        jp blank_at_vsync
        jp unblank_at_vsync
        jp wait_for_blanking

; The gaps are filled from layouts.s.
        at MON_KEY_TABLE
        .ascii "0123456789."
        .byte NO_CODE, '+', '-', '=', NO_CODE
        .fill 50, 1, NO_CODE
        .byte ' '
        .fill 5, 1, NO_CODE
        .byte 0x1f, 0x1c, 0x1d, 0x1e, 0x9b, NO_CODE, DEL, ESC           ; Arrows, (C), LOCK, CTRL, ESC.
        .byte NO_CODE, DEL, NO_CODE, TAB, CR, GRAPH_CODE, 0x0b, CTRL_C  ; DEL, SHIFT, ..., HOME, BREAK.
        .byte NO_CODE, NO_CODE, 0x86, 0x85, 0x84, 0x83, 0x82, 0x81      ; F6 to F1.

        at MON_KEY_TABLE+KEY_POSITIONS
        .byte 0xe4, 0xe2, 0xeb, 0xe3, 0xe8, 0xe6, 0xe9, 0xe0            ; The keypad draws lines.
        .byte 0xea, 0xe1, 0xe5, NO_CODE, '*', '/', 0xe7, NO_CODE
        .fill 50, 1, NO_CODE
        .byte ' '
        .fill 5, 1, NO_CODE
        .byte 0xec, 0xef, 0xee, 0xed, 0x9b, NO_CODE, DEL, ESC
        .byte NO_CODE, 0x12, NO_CODE, TAB, CR, GRAPH_CODE, FORM_FEED, CTRL_C
        .byte NO_CODE, NO_CODE, 0x8c, 0x8b, 0x8a, 0x89, 0x88, 0x87
        at MON_KEY_TABLE+2*KEY_POSITIONS

; The switches' bits of PORT_CONFIG. That port changes with the beam, so a loop that reads it never rests.
country:
        .byte 0
basic_was_started:              ; FFh if so. A program that only sets MON_BASIC_MODE keeps the scrolling.
        .byte 0
