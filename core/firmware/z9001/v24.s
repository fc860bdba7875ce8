; The ROM of the V.24 module, at B800h: a driver for 9600 baud, 8N1. It uses only what the original OS has too.
;
;     V24                   makes the line READER, PUNCH and LIST
;     ASGN CONST:=TTY       makes it the console, beside screen and keyboard
;
; Assembled with IS_CONSOLE or STARTS_BASIC, it also has the command #, which the OS enters at each warm start.
        .include "z9001/z9001.inc"

SLOT = 3
BASIC = 0xc000
BASIC_WAS_STARTED = 0x005b      ; A cell that the OS leaves to drivers.
SIO_RX_READY      = 0x01
SIO_TX_READY      = 0x04
SIO_CTS           = 0x20
SIO_RESET_SIGNALS = 0x10
SIO_RESET         = 0x18
SIO_8N1           = 0x44        ; With a clock of 16 times the baud rate.
SIO_RECEIVE_8     = 0xc1
SIO_SEND_8        = 0xea        ; With RTS and DTR.
SIO_ERRORS        = 1
SIO_ALL_SENT      = 0x01

v24_entry:
        command v24_command, "V24     "
tty_entry:
        command tty_command, "TTY     "
        .if IS_CONSOLE | STARTS_BASIC
        command take_over, "#       "
        .endif
        .byte 0

; Also describes the driver to ASGN, as LIST.
v24_command:
        call initialise
        ld bc, line_driver
        ld de, v24_entry + 3
        .irp device, READER, PUNCH, LIST
        ld (DRIVERS + 4 * \device + 2 * SLOT), bc
        ld (DRIVER_NAMES + \device), de
        .endr
        ld a, (IO_BYTE)
        or SLOT << READER | SLOT << PUNCH | SLOT << LIST
        ld (IO_BYTE), a
        ld hl, LIST << 8 | SLOT
        ret

tty_command:
        ld hl, CONSOLE << 8 | SLOT
        ld bc, console_driver
        ld de, tty_entry + 3
        or a
        ret

take_over:
        .if IS_CONSOLE
        call initialise
        call tty_command
        ld (DRIVERS + 2 * SLOT), bc
        ld (DRIVER_NAMES), de
        ld hl, greeting
1:      ld c, (hl)
        call send
        inc hl
        ld a, (hl)
        or a
        jr nz, 1b
        ld a, (IO_BYTE)
        or SLOT
        ld (IO_BYTE), a
        .endif
        .if STARTS_BASIC
        ld hl, BASIC_WAS_STARTED ; Only once, so that BYE leads to the OS.
        ld a, CR
        cp (hl)
        ld (hl), a
        jp z, OS_COMMAND_LOOP
        ld (KEY_BUFFER), a      ; The answer to MEMORY END.
        jp BASIC
        .endif
        jp OS_COMMAND_LOOP

greeting:
        .asciz "\r\nOS\r\n"

; Lets what is on its way leave first. No carry.
initialise:
        output PORT_BAUD, CTC_LOAD
        output PORT_BAUD, 1
1:      output PORT_V24_CONTROL, SIO_ERRORS
        in a, (PORT_V24_CONTROL)
        and SIO_ALL_SENT
        jr z, 1b
        ld hl, sio_settings
        ld bc, (sio_settings_end - sio_settings) << 8 | PORT_V24_CONTROL
        otir
        or a
        ret

sio_settings:
        .byte SIO_RESET, 4, SIO_8N1, 3, SIO_RECEIVE_8, 5, SIO_SEND_8
sio_settings_end:

; Bytes pass unchanged. Its status tells whether one has come.
line_driver:
        cp DRIVER_OUTPUT
        jr z, send
        cp DRIVER_INITIALISE
        jr z, initialise
        cp DRIVER_INPUT
        jr z, receive
        ret nc
has_byte:
        in a, (PORT_V24_CONTROL)
        and SIO_RX_READY
        ret

receive:
        call check_stop
        ret c
        call has_byte
        jr z, receive
        in a, (PORT_V24)
        ret

; Sends C, when the far end is ready. Keeps BC, DE and HL.
send:   output PORT_V24_CONTROL, SIO_RESET_SIGNALS
        in a, (PORT_V24_CONTROL)
        cpl
        and SIO_TX_READY | SIO_CTS
        jr z, 1f
        call check_stop
        jr nc, send
        ret
1:      ld a, c
        out (PORT_V24), a
        ret

; Carry if STOP waits.
check_stop:
        ld a, (KEY_BUFFER)
        xor STOP
        ret nz
        scf
        ret

; The screen shows all that the line does, and looks after colours and the cursor.
console_driver:
        cp DRIVER_INITIALISE
        jr z, initialise
        cp DRIVER_OUTPUT
        jr z, console_output
        jp nc, OS_CRT_DRIVER
        ld b, a
1:      call fetch_key
        jr nz, 2f
        or b
        jr nz, 1b
2:      ld a, b
        jp OS_CRT_DRIVER

; Moves a byte from the line into the key buffer, if that is free. NZ if a key waits. Keeps BC.
fetch_key:
        ld a, (KEY_BUFFER)
        or a
        ret nz
        call has_byte
        ret z
        in a, (PORT_V24)
        cp LF                   ; A terminal may send one behind each CR.
        jr z, fetch_key
        cp DEL
        jr nz, 1f
        ld a, BS
1:      ld (KEY_BUFFER), a
        or a
        ret

console_output:
        ld a, (AWAITED_COLOUR)
        or a
        push bc
        call z, send_for_terminal
        pop bc
        ld a, DRIVER_OUTPUT
        jp OS_CRT_DRIVER

send_for_terminal:
        ld a, c
        cp CLEAR
        jr z, 2f
        cp RIGHT
        jr z, 3f
        cp ' '
        jr nc, 1f
        cp CR
        jp z, send
        cp BELL
        ret c
        cp LF + 1
        ret nc
1:      cp DEL
        jp c, send
        ld c, '#'               ; A terminal has none of the graphic symbols.
        jp send
2:      ld c, CR
        call send
        ld c, LF
        jp send
3:      ld hl, (CURSOR_ADDRESS) ; Going right is printing what is there.
        ld c, (hl)
        ld a, (COLOUR_MAP)
        bit HAS_COLOUR_BIT, a
        jr nz, 4f
        ld a, (HIDDEN_CHARACTER)
        ld c, a
4:      ld a, c
        jr 1b
