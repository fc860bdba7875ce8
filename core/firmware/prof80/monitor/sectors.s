; The disk entries for a BIOS: monitor.inc describes them.
        .include "prof80/monitor/private.inc"
        .globl recognise_disk, read_sector, write_sector, format_track

FORMAT_800_KB = FORMAT_TWO_SIDED | FORMAT_MINI | FORMAT_MFM | 2
TRACKS_800_KB = 160
SECTORS_800_KB = 10
FORMAT_8_INCH = 0
TRACKS_8_INCH = 77
SECTORS_8_INCH = 26
DIRECTORY_CYLINDER = 2
BEYOND_40_CYLINDERS = 44
IS_KNOWN = FORMAT_TWO_SIDED             ; In SYS_KNOWN_FORMATS, and in the answer.

recognise_disk:
        ld a,e
        ld (SYS_UNIT),a
        call look_for_changes
        call known_format
        or a
        ret nz
        ld hl,DIRECTORY_CYLINDER
        ld (SYS_CYLINDER),hl
        call find_recording
        ld a,0
        ret nz
        ld a,(SYS_FORMAT)
        and FORMAT_MINI
        jr z,1f
        ld a,BEYOND_40_CYLINDERS
        ld (SYS_CYLINDER),a
        call read_id
        jr z,1f
        ld hl,1 << 8 | DIRECTORY_CYLINDER       ; With SYS_HEAD. Writing would ruin a one-sided disk.
        ld (SYS_CYLINDER),hl
        call read_id
        ld a,0
        ret nz
        ld a,FORMAT_40_CYLINDERS
1:      ld hl,SYS_FORMAT
        or (hl)
        or IS_KNOWN
        ld b,a
        call known_format
        ld (hl),b
        ld a,b
        ret

; HL = the drive's place in SYS_KNOWN_FORMATS, A = what it holds.
known_format:
        ld a,(SYS_UNIT)
        and UNIT_DRIVE
        add a,SYS_KNOWN_FORMATS & 0xff
        ld l,a
        ld h,SYS_KNOWN_FORMATS >> 8
        ld a,(hl)
        ret

read_sector:
        call is_ram_disk
        jp z,read_ram_sector
        call take_request
        jp read_sectors

write_sector:
        call is_ram_disk
        jp z,write_ram_sector
        call take_request
        jp write_sectors

; Z if the request at DE is for it. Keeps A.
is_ram_disk:
        ld c,a
        ld a,(de)
        cp RAM_DISK
        ld a,c
        ret

take_request:
        ex de,hl
        ld d,(hl)
        inc hl
        ld e,(hl)
        inc hl
        call choose_track
        ld a,(hl)
        inc a
        ld (SYS_SECTOR),a
        inc hl
        ld de,SYS_ADDRESS
        ldi
        ldi
        ld a,1
        ld (SYS_SECTOR_COUNT),a
        ret

; Track E of drive D, which has format A. Keeps BC and HL.
choose_track:
        and ~FORMAT_40_CYLINDERS
        ld (SYS_FORMAT),a
        rla
        ld a,d
        ld (SYS_UNIT),a
        ld d,0
        jr nc,1f
        srl e
        rl d
1:      ld (SYS_CYLINDER),de
        ret

; The disk is looked at before its first track is overwritten; SYS_FORMAT then holds the choice.
format_track:
        ld a,d
        cp RAM_DISK
        jp z,erase_ram_disk
        push de
        ld a,e
        or a
        call z,choose_new_format
        pop de
        ld a,(SYS_FORMAT)
        and FORMAT_MINI
        ld a,FORMAT_8_INCH
        ld bc,SECTORS_8_INCH << 8 | TRACKS_8_INCH
        jr z,1f
        ld a,FORMAT_800_KB
        ld bc,SECTORS_800_KB << 8 | TRACKS_800_KB
1:      ld l,e
        call choose_track
        ld a,l
        cp c
        ld a,DISK_PAST_END
        ret nc
        call list_ids
        call forget_formats
        jp write_track

choose_new_format:
        ld e,d
        call recognise_disk
        or a
        jr nz,1f
        ld a,FORMAT_800_KB
1:      ld (SYS_FORMAT),a
        ret

; Makes the IDs of B sectors. The 8-inch format has its skew in the BIOS. The other runs 1, 6, 2, 7 and so
; on, which leaves time to handle one sector before the next comes.
list_ids:
        ld hl,SYS_SCRATCH
        ld (SYS_ADDRESS),hl
        ld a,b
        ld (SYS_SECTOR_COUNT),a
        ld de,(SYS_CYLINDER)
        ld c,1
1:      ld (hl),e
        inc hl
        ld (hl),d
        inc hl
        ld (hl),c
        inc hl
        ld a,(SYS_FORMAT)
        and FORMAT_SIZE_CODE
        ld (hl),a
        inc hl
        inc c
        or a
        jr z,3f
        ld a,c
        add a,SECTORS_800_KB / 2 - 1
        cp SECTORS_800_KB + 1
        jr c,2f
        sub SECTORS_800_KB - 1
2:      ld c,a
3:      djnz 1b
        ret
