; Upper half: the national keyboards, and the key codes of the CP/M set.
        .include "alphatronic-pc/monitor/private.inc"

        .globl install_layout, install_cpm_keys

; The runs of keys that differ between countries, as positions in the key table.
LETTERS         = 2 * 8 + 1
LETTER_COUNT    = 26
TOP_ROW         = 6 * 8
TOP_ROW_COUNT   = 16
MARKS           = 8 * 8 + 3
MARK_COUNT      = 5

; Fills the key table's gaps for the country of DIP switches 1 to 3.
install_layout:
        in a, (PORT_CONFIG)
        and CONFIG_COUNTRY
        ld (country), a
        rrca
        ld e, a
        ld d, 0
        ld hl, layouts
        add hl, de
        ld a, (hl)
        inc hl
        ld h, (hl)
        ld l, a
        ld b, d
        .irp half, 0, KEY_POSITIONS
        ld de, MON_KEY_TABLE + \half + LETTERS
        ld c, LETTER_COUNT
        ldir
        ld de, MON_KEY_TABLE + \half + TOP_ROW
        ld c, TOP_ROW_COUNT
        ldir
        ld de, MON_KEY_TABLE + \half + MARKS
        ld c, MARK_COUNT
        ldir
        .endr
        ret

layouts:
        .word international, german, international, french  ; The third is the USA.
        .word british, italian, international, international ; Spain, and the reserved value.

; Plain, then shifted, in the country's variant of ASCII. The assembler takes a quotation mark only as 042.
international:
        .ascii "abcdefghijklmnopqrstuvwxyz", "0123456789-^@[]:", "\\,./;"
        .ascii "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "_!\042#$%&'()=~`{}*", "|<>?+"
german:
        .ascii "abcdefghijklmnopqrstuvwxzy", "0123456789~'}+#{", "<,.-|"
        .ascii "ABCDEFGHIJKLMNOPQRSTUVWXZY", "=!\042@$%&/()?`]*^[", ">;:_\\"
french:
        .ascii "qbcdefghijkl,noparstuvzxyw", "0123456789$!^&#|", "<./=m"
        .ascii "QBCDEFGHIJKL;NOPARSTUVZXYW", "@*{\042'(-}_\\)]~`+%", ">:?[M"
british:
        .ascii "abcdefghijklmnopqrstuvwxyz", "0123456789-^@[]:", "<,./;"
        .ascii "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "=!\042#$%&'()_~`{}*", ">\\|?+"
italian:
        .ascii "abcdefghijkl,nopqrstuvzxyw", "0123456789$^~&#|", "<./[m"
        .ascii "ABCDEFGHIJKL;NOPQRSTUVZXYW", "@*{\042'(-}_\\)]=`+%", ">:?!M"

install_cpm_keys:
        ld hl, cpm_keys
        ld d, 0
1:      ld e, (hl)
        inc e
        ret z
        inc hl
        ld a, (hl)
        inc hl
        push hl
        ld hl, MON_KEY_TABLE - 1
        add hl, de
        ld (hl), a
        pop hl
        jr 1b

        .macro key row, bit, plain, shifted
        .byte \row * 8 + \bit, \plain, KEY_POSITIONS + \row * 8 + \bit, \shifted
        .endm

cpm_keys:
        key 9, 0, 0x8b, 0xec    ; Down, right, left, up.
        key 9, 1, 0x82, 0xef
        key 9, 2, BS, 0xee
        key 9, 3, 0x89, 0xed
        key 9, 4, 0x84, 0x84    ; (C)
        key 10, 1, 0x96, 0x95   ; DEL
        key 10, 6, 0x8f, FORM_FEED ; HOME
        key 11, 7, 0x85, 0x90   ; F1 to F6.
        key 11, 6, 0x86, 0x91
        key 11, 5, 0x87, 0x92
        key 11, 4, 0x88, 0x93
        key 11, 3, 0x8a, 0x94
        key 11, 2, 0x8c, 0x80
        .byte 0xff
