; Bank 1 as a drive: monitor.inc describes it.
        .include "prof80/monitor/private.inc"
        .include "include/bdos.inc"
        .globl read_ram_sector, write_ram_sector, erase_ram_disk

HALF_BANK_SEGMENTS = 0x70
UPPER_HALF_BIT = 7
FIRST_HIGH_TRACK = 8

; These two take DE as ROM_READ_SECTOR does, and return A = DISK_...
read_ram_sector:
        call map_request
        ret nc
        push hl
        jr copy_sector

write_ram_sector:
        call map_request
        ret nc
        push hl
        ex de,hl
copy_sector:
        ld bc,RECORD_SIZE
        ldir
        pop bc
; Puts bank 0 back in the segment of page B.
unmap_track:
        ld c,PORT_MMU
        ld a,BLOCK_BANK_0_LOW
        bit UPPER_HALF_BIT,b
        jr z,1f
        ld a,BLOCK_BANK_0_HIGH
1:      out (c),a
        xor a
        ret

; HL = the sector, now in view, DE = the caller's address. No carry: there is none, and A = DISK_BAD.
map_request:
        ex de,hl
        inc hl
        ld b,(hl)
        inc hl
        ld c,(hl)
        inc hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        ld a,b
        dec a
        cp RAM_DISK_TRACKS - 1
        ld a,c
        jr nc,1f
        cp RAM_DISK_SECTORS
1:      ld a,DISK_BAD
        ret nc
; The same for sector C of track B. What would hide the ROM or the buffers is reached at its mirror image.
map_sector:
        ld a,b
        inc a                           ; Track 0 is BUFFER_SEGMENT.
        rlca
        rlca
        rlca
        rlca
        and HALF_BANK_SEGMENTS
        cp (BUFFER_SEGMENT >> 8) + SEGMENT_PAGES
        jr nc,1f
        set UPPER_HALF_BIT,a
1:      ld l,0
        srl c
        rr l
        or c
        ld h,a
        ld a,b
        cp FIRST_HIGH_TRACK
        ld a,BLOCK_BANK_1_LOW
        jr c,2f
        ld a,BLOCK_BANK_1_HIGH
2:      ld b,h
        ld c,PORT_MMU
        out (c),a
        scf
        ret

; Empties the directory, which is all the formatting that it needs.
erase_ram_disk:
        ld bc,1 << 8
        call map_sector
        push bc
        ld (hl),ENTRY_FREE
        ld d,h
        ld e,1
        ld bc,RAM_DISK_ENTRIES * ENTRY_SIZE - 1
        ldir
        pop bc
        call unmap_track
        ld a,DISK_PAST_END
        ret
