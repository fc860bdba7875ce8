; The first steps after a reset, without a stack: the MMU, and a test of both banks.
        .include "prof80/monitor/private.inc"
        .globl cold_start

BANK_0 = BLOCK_BANK_0_LOW << 8 | BLOCK_BANK_0_HIGH
BANK_1 = BLOCK_BANK_1_LOW << 8 | BLOCK_BANK_1_HIGH
TESTED_PAGE = 0x7f00
BLINK_LAPS = 9000                       ; About a quarter of a second.

        .macro try_bank bank
        ld de,\bank
        ld ix,.Ltried\@
        jp map_and_test
.Ltried\@:
        .endm

cold_start:
        set_flag TX_MARK
        set_flag TXP_MARK
        set_flag RTS_OFF
        try_bank BANK_1
        jr nz,1f
        try_bank BANK_0
        ld a,0
        jp z,start_system
        try_bank BANK_1
        ld a,1
        jp start_system
1:      try_bank BANK_0
        ld a,2
        jp z,start_system

; Without RAM the lamp blinks, and each input is copied to an output for whoever checks the card.
        ld d,IN_USE_ON
2:      ld a,d
        out (PORT_FLAGS),a
        xor FLAG_A_HIGH
        ld d,a
        ld hl,BLINK_LAPS
3:      in a,(PORT_STATUS_A)
        ld b,a
        and STATUS_A_RX_SPACE
        xor TX_MARK
        out (PORT_FLAGS),a
        ld a,b
        and STATUS_A_CTS
        cp 1
        ld a,RTS_ON >> 1
        rla
        out (PORT_FLAGS),a
        rl b                            ; STATUS_A_CTSP.
        ld a,TXP_SPACE >> 1
        rla
        out (PORT_FLAGS),a
        dec hl
        ld a,h
        or l
        jr nz,3b
        jr 2b

; Maps the ROM over blocks D and E, and tests a page of each, which keeps its contents. Every chip holds
; one bit of all addresses, so that finds a dead one. Goes on at IX, with Z if all is well.
map_and_test:
        ld bc,PORT_MMU
1:      ld a,b
        cp ROM_SIZE >> 8
        ld a,BLOCK_ROM
        jr c,2f
        ld a,d
        bit 7,b
        jr z,2f
        ld a,e
2:      out (c),a
        ld a,b
        add a,SEGMENT_PAGES
        ld b,a
        jr nc,1b
        set_flag MMU_ON
        ld hl,TESTED_PAGE
3:      ld a,(hl)
        cpl
        ld (hl),a
        cp (hl)
        jr nz,4f
        cpl
        ld (hl),a
        cp (hl)
        jr nz,4f
        inc l
        jr nz,3b
        ld a,h
        add a,0x80
        ld h,a
        jr nc,3b
        xor a
4:      jp (ix)
