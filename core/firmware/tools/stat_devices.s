; STAT DEV: and STAT LST:=TTY:, which show and change the IOBYTE.
        .include "tools/tool.inc"
        .globl try_device_command

DEVICE_BITS = 0x03
ROW_SIZE = 4 + 1 + 2                    ; Of a table of keywords.
TABLE_SIZE = 4 * ROW_SIZE + 1

; Carry if the command is another.
try_device_command:
        ld hl,show_word
        call choose_word
        jp nc,show_devices
        ld hl,logical_devices
        call choose_word
        ret c
        ld a,l
        push af
        ld a,'='
        call take_if
        jp nz,usage
        pop af
        push af
        call choices_for_device
        call choose_word
        jp c,usage
        pop bc
        ld a,~DEVICE_BITS & 0xff
1:      dec b
        jp m,2f
        add hl,hl
        add hl,hl
        rlca
        rlca
        jp 1b
2:      ld b,l
        ld hl,IOBYTE
        and (hl)
        or b
        ld (hl),a
show_devices:
        ld a,(IOBYTE)
        ld c,a
        ld b,0
1:      ld hl,logical_devices
        ld a,b
        call print_row
        say " is "
        ld a,b
        call choices_for_device
        ld a,c
        and DEVICE_BITS
        call print_row
        call print_new_line
        ld a,c
        rrca
        rrca
        ld c,a
        inc b
        ld a,b
        cp DEVICE_BITS + 1
        jp nz,1b
        ret

; Shows the word in row A of the table at HL.
print_row:
        ld de,ROW_SIZE
        call add_multiple
        jp print_text

; HL = the table for logical device A.
choices_for_device:
        ld hl,physical_devices
        ld de,TABLE_SIZE
add_multiple:
        dec a
        ret m
        add hl,de
        jp add_multiple

        .macro device_table name_0, name_1, name_2, name_3
        keyword "\name_0", 0
        keyword "\name_1", 1
        keyword "\name_2", 2
        keyword "\name_3", 3
        .byte 0
        .endm

show_word:
        keyword "DEV:", 0
        .byte 0
logical_devices:
        device_table "CON:", "RDR:", "PUN:", "LST:"
physical_devices:
        device_table "TTY:", "CRT:", "BAT:", "UC1:"
        device_table "TTY:", "PTR:", "UR1:", "UR2:"
        device_table "TTY:", "PTP:", "UP1:", "UP2:"
        device_table "TTY:", "CRT:", "LPT:", "UL1:"
