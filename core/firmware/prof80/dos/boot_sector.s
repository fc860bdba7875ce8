; The first sector of the system disk. It runs at BOOT_SECTOR, not where it is linked, and has the ROM load
; the sectors after it.
        .include "prof80/dos/bios.inc"

HERE = BOOT_SECTOR

        .section .boot
boot_sector:
        ld hl,(ROM_SIGNATURE)
        ld de,'8' << 8 | 'L'
        or a
        sbc hl,de
        ret nz
        ld a,(SYS_BAD_BANK)
        or a
        jr nz,complain
1:      ld de,HERE + (request - boot_sector)
        ld a,SYSTEM_FORMAT
        call ROM_READ_SECTOR
        or a
        ret nz
        ld hl,HERE + (sector - boot_sector)
        inc (hl)
        ld a,(hl)
        sub TRACK_SECTORS
        jr nz,2f
        ld (hl),a
        dec hl
        inc (hl)
2:      ld hl,HERE + (address + 1 - boot_sector)
        ld a,(hl)
        add a,SECTOR_SIZE >> 8
        ld (hl),a
        cp system_end_page
        jr c,1b
        jp cold_start

complain:
        ld hl,HERE + (complaint - boot_sector)
1:      ld a,(hl)
        or a
        ret z
        ld c,a
        call SYS_CONSOLE_OUTPUT
        inc hl
        jr 1b

complaint:
        .asciz "LabDOS needs 128K RAM"

request: .byte 0, 0
sector:  .byte 1
address: .word boot_sector + SECTOR_SIZE

        .org SECTOR_SIZE
