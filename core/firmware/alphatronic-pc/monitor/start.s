; From a reset to the program that is to run: a ROM pack, a disk, BASIC or the command monitor.
        .include "alphatronic-pc/monitor/private.inc"

        .globl cold_start

CLICK_LENGTH    = 30 * MILLISECOND

restart:
        xor a
        out (PORT_LATCH2), a
        jp MON_START

; Enters the pack at HL if there is one.
try_pack:
        ld a, (hl)
        cp JUMP_OPCODE
        ret nz
        ld sp, MON_STACK
        jp (hl)

        .org MON_LEAVE_PACK - 0xe000
leave_pack:
        ld sp, MON_STACK
        ld a, LATCH1_PACK
        call clear_latch1
        in a, (PORT_CONFIG)
        and CONFIG_FLOPPY
        jr nz, boot_disk
        ld a, (MON_BASIC_MARK_ADDRESS)
        cp MON_BASIC_MARK
        jr nz, boot_monitor
        ld hl, MON_BASIC_ENTRY
enter_in_basic_mode:
        ld a, 0xff
        ld (basic_was_started), a
        ld a, 1
        ld (MON_BASIC_MODE), a
        jp (hl)

boot_monitor:
        ld a, LATCH1_ALL_RAM
        call set_latch1
        call monitor
        jr restart

boot_disk:
        ld a, LATCH1_ALL_RAM
        call set_latch1
        ld hl, load_boot_sector
        call call_upper
        jr c, ask_for_disk
        ld hl, MON_BOOT_SECTOR
        ld a, (hl)
        cp MON_BASIC_BOOT
        jr z, enter_in_basic_mode
        jp (hl)

; HL = the text that says what is wrong. The motors stay on, so a new disk raises the interrupt.
ask_for_disk:
        call print_page
        ld hl, text_insert_disk
        call print_text
1:      in a, (PORT_FLOPPY_UNIT)
        and FLOPPY_NO_INTERRUPT
        jr z, 2f
        call console_status
        jr z, 1b
        call console_input
        cp CR
        jr nz, 2f
        ld a, FLOPPY_REST
        out (PORT_FLOPPY_UNIT), a
        jr boot_monitor
2:      call clear_screen
        jr boot_disk

cold_start:
        ld sp, MON_STACK
        ld a, (MON_LATCH1)
        out (PORT_LATCH1), a
        ld hl, initialise
        call call_upper
        ld c, '0'
        call set_width
        ld hl, CLICK_LENGTH
        call beep
        call console_is_v24
        ld hl, text_console_on_v24
        call z, show_text
        ld a, LATCH1_PACK
        call set_latch1
        ld hl, PACK_LOW
        call try_pack
        ld hl, PACK_HIGH
        call try_pack
        jp leave_pack
