; KERMIT CONNECT: the screen and the keyboard as a terminal on the line.
        .include "tools/kermit/kermit.inc"
        .globl connect

CTRL_BACKSLASH = 0x1c
CTRL_BRACKET = 0x1d
CONTROL_BITS = 0x1f

connect:
        call is_line_console
        load_text "CONNECT needs the screen as the console, and the line for itself."
        jp z,fail
        say_line "Connected. Press Ctrl-] and then C to leave."
        call open_chosen_line
1:      call poll_line
        jp c,2f
        and SEVEN_BITS
        ld c,a
        bios BIOS_CONSOLE_OUTPUT
2:      bios BIOS_CONSOLE_STATUS
        or a
        jp z,1b
        bios BIOS_CONSOLE_INPUT
        cp CTRL_BRACKET
        jp z,3f
        cp CTRL_BACKSLASH
        jp nz,4f
3:      bios BIOS_CONSOLE_INPUT         ; Any other key after it is sent, also a second Ctrl-].
        ld b,a
        and CONTROL_BITS
        cp CTRL_C
        jp z,close_line
        ld a,b
4:      call send_byte
        jp 1b
