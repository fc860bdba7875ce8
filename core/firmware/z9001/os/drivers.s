; The four devices, their drivers, and ASGN. The I/O byte chooses one of four drivers for each device.

; Programs time their games by how long these calls take. The rounds of waiting make them as slow as the original's.
STATUS_PACE = 4
OUTPUT_PACE = 14

DEVICE_NAME_LENGTH = 6
SLOT_MASK = 3
CRT_SLOT = 1
BATCH_SLOT = 2
PRINTER_SLOT = 0

        part at_f77f
console_input:
        ld a, DRIVER_INPUT
        jr call_console
; F783h. C = the character.
console_output:
        ld b, OUTPUT_PACE
1:      djnz 1b
        ld hl, PRINTER_ECHO
        ld a, c
        cp CTRL_P
        jr nz, 2f
        ld a, (hl)
        sub 1
        sbc a, a
        ld (hl), a
        xor a
        ret
2:      ld a, (hl)
        or a
        call nz, list_output
        ret c
        ld a, DRIVER_OUTPUT
call_console:
        ld b, CONSOLE
        jp call_driver

        part status
; A = the key that waits, or 0 with Z.
console_status:
        ld b, STATUS_PACE
1:      djnz 1b
        xor a
        call call_console
        ret c
        or a
        ret

        part cursor
hide_console_cursor:
        ld a, DRIVER_HIDE
        jr 2f
; D = row, E = column.
move_cursor:
        ld a, DRIVER_MOVE
        jr 2f
set_cursor_address:
        ld d, b
        ld e, c
        ld a, DRIVER_SET_ADDRESS
        jr 2f
; These three give its address in BC.
show_console_cursor:
        ld a, DRIVER_SHOW
        jr 2f
get_cursor_address:
        ld a, DRIVER_ADDRESS
        jr 2f
get_cursor:
        ld a, DRIVER_POSITION
2:      ld b, OUTPUT_PACE
1:      djnz 1b
        call call_console
        ld b, h
        ld c, l
        ret

        part devices
punch_output:
        ld a, DRIVER_OUTPUT
        ld b, PUNCH
        jr call_driver
reader_input:
        ld a, DRIVER_INPUT
call_reader:
        ld b, READER
        jr call_driver
list_status:
        xor a
        jr 1f
list_output:
        ld a, DRIVER_OUTPUT
1:      ld b, LIST
; Gives the command A to the driver of device B. Keeps BC.
call_driver:
        push bc
        push af
        ld a, (IO_BYTE)
        ld l, b
        inc l
        rlca
2:      rrca
        dec l
        jr nz, 2b
        call find_slot
        ld a, (hl)
        inc hl
        ld h, (hl)
        ld l, a
        and h
        add a, 1                ; FFFFh is no driver.
        pop bc
        ld a, b
        pop bc
        push bc
        call nc, jump_to_hl
        pop bc
        ret nc
        ld a, b
        ld (FAILED_DEVICE), a
        ld a, ERROR_DEVICE
        ret

; HL = where the driver in slot A of device B is noted. Keeps BC and DE.
find_slot:
        and SLOT_MASK
        add a, b
        add a, b
        add a, a
        add a, DRIVERS & 0xff
        ld l, a
        ld h, DRIVERS >> 8
        ret

        part install
install_drivers:
        ld hl, DRIVERS
        ld b, DRIVER_NAMES - DRIVERS
        ld a, 0xff
        call fill
        ld hl, no_name
        ld (DRIVER_NAMES + READER), hl
        ld (DRIVER_NAMES + PUNCH), hl
        ld hl, crt_driver
        ld (DRIVERS + 4 * LIST + 2 * CRT_SLOT), hl
        call batch_command
        call set_driver
        call printer_command
        call set_driver
        ld h, CONSOLE
        call crt_command
; Puts the driver BC, whose name is at DE, into slot L of device H, and selects it. B = the device.
set_driver:
        push bc
        ld b, h
        ld c, l
        ld a, DRIVER_NAMES & 0xff
        add a, b
        ld l, a
        ld h, DRIVER_NAMES >> 8
        ld (hl), e
        inc hl
        ld (hl), d
        ld a, c
        call find_slot
        pop de
        ld (hl), e
        inc hl
        ld (hl), d
        ld a, SLOT_MASK
        ld e, b
        inc e
        jr 2f
1:      add a, a
        sla c
2:      dec e
        jr nz, 1b
        cpl
        ld hl, IO_BYTE
        and (hl)
        or c
        ld (hl), a
        ret

        part physical
; A driver's command describes it, as set_driver takes it. Ours also get the device that is asked for in H.
crt_command:
        ld l, CRT_SLOT
        ld bc, crt_driver
        ld de, crt_entry + 3
        or a
        ret
batch_command:
        ld hl, CONSOLE << 8 | BATCH_SLOT
        ld bc, batch_driver
        ld de, batch_entry + 3
        or a
        ret
printer_command:
        ld hl, LIST << 8 | PRINTER_SLOT
        ld bc, printer_driver
        ld de, printer_entry + 3
        or a
        ret

        part at_f7b4
; A console that reads from READER and writes to LIST.
batch_driver:
        cp DRIVER_OUTPUT
        jp c, call_reader
        jp z, list_output
        ret

        part printer
; Centronics on the user port. RDY strobes, and the acknowledge is counted by CTC 1.
printer_driver:
        cp DRIVER_OUTPUT
        ld a, 0xff
        scf
        ccf
        ret nz
        output PORT_USER_CONTROL, PIO_OUTPUT_MODE
        output PORT_USER_COUNTER, CTC_COUNTER | CTC_RESTART
        out (PORT_USER_COUNTER), a
        ld b, a
        ld a, c
        out (PORT_USER), a
1:      in a, (PORT_USER_COUNTER)
        xor b
        ret nz
        ld a, (KEY_BUFFER)
        cp STOP
        jr nz, 1b
        scf
        ret

        part names
device_names:
        .asciz "CONST "
        .asciz "READER"
        .asciz "PUNCH "
        .asciz "LIST  "

; Prints the name of device A. Keeps BC and HL.
print_device:
        call find_device_name
        jp print_text

; DE = the name of device A. Keeps BC and HL.
find_device_name:
        ld de, device_names
1:      sub 2
        ret c
        push af
        call skip_text
        pop af
        jr 1b

        part assign
; ASGN [logical:=physical]
assign_command:
        ex af, af'
        jr c, list_drivers
        call parse_word
        ld c, LIST
1:      ld a, c
        call find_device_name
        ld hl, WORD
        ld b, DEVICE_NAME_LENGTH
        call compare_names
        jr z, 2f
        dec c
        dec c
        jp p, 1b
        jp bad_parameter
2:      call skip_spaces
        cp '='
        jp nz, bad_line
        ld (hl), ' '
        ld a, c
        push af
        call parse_word
        call find_program
        pop de
        ret c
        push de
        ex de, hl
        call call_de
        jr c, 3f
        pop af
        cp h
        ld a, ERROR_ASSIGNMENT
        scf
        ret nz
        call set_driver
        ld a, DRIVER_INITIALISE
        call call_driver
        jr nc, list_drivers
        ret
3:      pop de
        ret

call_de:
        push de
        ret

list_drivers:
        ld hl, DRIVER_NAMES
        ld b, CONSOLE
1:      call print_new_line
        ld a, b
        call print_device
        ld a, ':'
        call print_character
        ld e, (hl)
        inc hl
        ld d, (hl)
        inc hl
        call print_text
        inc b
        inc b
        ld a, LIST
        cp b
        jr nc, 1b
        jp print_new_line
