; Cold and warm start, and the map of RAM.

KB_HIGH = 4                     ; 1 KB, in an address's high byte.

        part cold
cold_start:
        di
        ld sp, COMMAND_STACK
        ld hl, 0
        ld b, FILE_NAME
        xor a
        call fill
        ld hl, vectors
        ld de, VECTORS
        ld bc, vectors_end - vectors
        ldir
        ld a, d
        ld i, a
        im 2
        output PORT_SYSTEM_CONTROL, PIO_BIT_MODE
        xor a
        out (PORT_SYSTEM_CONTROL), a
        out (PORT_SYSTEM), a
        ld (WRITE_PROTECTION), a
        call map_ram
        call install_drivers
        call open_window
        ld hl, SCREEN
        ld (CURSOR_ADDRESS), hl
        ld de, banner
        call print_text
        jp warm_start

        part vectors
vectors:
        .word tape_output_interrupt, 0, tick_interrupt, clock_interrupt, key_interrupt, tape_input_interrupt
vectors_end:

        part banner
banner: .byte INK, RED, CLEAR
        .ascii "lab80  Z 9001"
        .byte INK, GREEN, CR, LF, 0

        part at_f6ae
warm_start:
        ld sp, COMMAND_STACK
        ld a, JUMP
        ld (0), a
        ld (5), a
        ld hl, warm_start
        ld (1), hl
        ld hl, system_call
        ld (6), hl
        ld hl, 0
        ld (PRINTER_ECHO), hl   ; And KEY_CLICK.
        ld a, (KEY_BUFFER)      ; Any other key may be the next command's first.
        cp STOP
        jr nz, 1f
        ld (KEY_BUFFER), hl
1:      xor a
        ld (SHIFT_LOCK), a
        ld (AWAITED_COLOUR), a
        in a, (PORT_SYSTEM)
        and SYSTEM_BORDER
        out (PORT_SYSTEM), a
        call open_window
        call rest_interrupts
        ld h, CONSOLE
        call crt_command
        call set_driver
        ld de, greeting
        call print_text
        call clear_word
        ld a, '#'               ; A command of this name replaces the command loop.
        ld (WORD), a
        call find_command
        jp nz, command_loop
        jp (hl)

greeting:
        .asciz "\r\nOS\r\n"

        part window
open_window:
        ld hl, (ROWS + 1) << 8
        ld (WINDOW_TOP), hl
        ld h, COLUMNS + 1
        ld (WINDOW_LEFT), hl
        ret

        part fill
; Fills B bytes from HL on with A.
fill:   ld (hl), a
        inc hl
        djnz fill
        ret

        part map_ram
; Tries one byte of each KB, from the top down, and puts it back.
map_ram:
        ld bc, 0xfc00
1:      ld a, (bc)
        ld e, a
        cpl
        ld (bc), a
        ld a, (bc)
        xor e
        ld d, a
        ld a, e
        ld (bc), a
        ld a, 1
        inc d
        jr z, 2f
        dec bc
        ld (LAST_RAM), bc
        inc bc
        xor a
2:      call set_ram_state
        ld a, b
        sub KB_HIGH
        ld b, a
        jr nc, 1b
        ret

        part ram_bit
; For the KB at BC: HL = its byte of the map, E = its bit. Keeps BC and D.
find_ram_bit:
        ld hl, RAM_MAP
        ld e, 0x80
        ld a, b
1:      sub KB_HIGH
        ret c
        rrc e
        jr nc, 1b
        inc hl
        jr 1b

; A = 1 if the KB at BC is usable RAM, else 0 with Z. Keeps BC.
get_ram_state:
        call find_ram_bit
        ld a, (hl)
        and e
        ret z
        ld a, 1
        ret

; Marks the KB at BC as usable if A is not 0. Keeps BC.
set_ram_state:
        ld d, a
        call find_ram_bit
        ld a, (hl)
        or e
        ld (hl), a
        ld a, d
        or a
        ret nz
        ld a, (hl)
        xor e
        ld (hl), a
        ret

        part at_fcbc
; The flags of HL - DE. Keeps all registers.
compare_addresses:
        push hl
        or a
        sbc hl, de
        pop hl
        ret

        part at_ffff
        ret                     ; A file with no start address is started here.
