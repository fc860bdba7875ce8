; The commands A, B, C, R and W.
        .include "prof80/monitor/private.inc"
        .globl set_disk_address, boot, check_drive, read_from_drive, write_to_drive, no_controller_text

ST3_TWO_SIDED = 0x08
RESULT_SECTOR = SYS_FDC_RESULT + 5
MOST_IDS = 64
SHORTEST_SECTOR = 128
ERASED_BYTE = 0xe5

require_controller:
        ld a,(SYS_FDC_GOOD)
        or a
        ret nz
        call fail_with_following_text
no_controller_text:
        .asciz "Drive access not possible"

; For the commands that go on from C.
require_checked_drive:
        call require_controller
        ld a,(SYS_TRACK_SECTORS)
        or a
        jr nz,1f
        fail_with "What? Check a drive first"
1:      call print_drive
        jp print_space

print_drive:
        ld a,(SYS_UNIT)
        and UNIT_DRIVE
        add a,'A'
        jp print_a

; Calls HL, which returns a result as in floppy.s, again while the drive is not ready and the user wishes.
insist:
        push hl
        call call_hl
        pop hl
        ret z
        cp DISK_MISSING
        ret nz
        say "\r\nDrive not ready, retry (Y/N)? "
1:      call read_key
        call to_upper_case
        cp 'Y'
        jr z,2f
        cp 'N'
        jr nz,1b
        call print_a
        jp SYS_PROMPT
2:      call print_a
        jr insist

call_hl:
        jp (hl)

; Finds the format of the disk in drive A, and goes to its first sector.
log_in:
        ld (SYS_UNIT),a
        xor a
        ld (SYS_TRACK_SECTORS),a
        ld hl,survey_track
        call insist
        ld hl,0
        ld (SYS_CYLINDER),hl
        ld a,1
        ld (SYS_SECTOR),a
        ret z
        fail_with "Disk not correct"

; Reads IDs until the first comes round again. The highest number is the track's length.
survey_track:
        ld a,(SYS_TEST_TRACK)
        ld l,a
        ld h,0
        ld (SYS_CYLINDER),hl
        call find_recording
        ret nz
        ld a,(RESULT_SECTOR)
        ld d,a
        ld e,a
        ld b,MOST_IDS
1:      push bc
        push de
        call read_next_id
        pop de
        pop bc
        ret nz
        ld a,(RESULT_SECTOR)
        cp e
        jr c,2f
        ld e,a
2:      cp d
        jr z,3f
        djnz 1b
3:      ld a,e
        ld (SYS_TRACK_SECTORS),a
        call sense_drive
        and ST3_TWO_SIDED
        ret z
        ld hl,SYS_FORMAT
        ld a,FORMAT_TWO_SIDED
        or (hl)
        ld (hl),a
        xor a
        ret

check_drive:
        call require_controller
1:      call read_character
        cp ' '
        jr z,1b
        call to_upper_case
        sub 'A'
        cp DRIVES
        jp nc,syntax_error
        call log_in
        ld a,(SYS_FORMAT)
        ld c,a
        and FORMAT_MINI
        ld hl,maxi_text
        jr z,2f
        ld hl,mini_text
2:      call print_text
        ld a,c
        rlca
        and 1
        inc a
        call print_counted_a
        ld a,c
        and FORMAT_MFM
        ld hl,single_density_text
        jr z,3f
        ld hl,double_density_text
3:      call print_text
        ld a,c
        and FORMAT_SIZE_CODE
        ld b,a
        inc b
        ld hl,SHORTEST_SECTOR / 2
4:      add hl,hl
        djnz 4b
        call print_counted_hl
        say " bytes per sector, "
        ld a,(SYS_TRACK_SECTORS)
        call print_counted_a
        say " sectors per track"
        ret

mini_text:           .asciz "\r\nMini, "
maxi_text:           .asciz "\r\nMaxi, "
single_density_text: .asciz " head(s), single density, "
double_density_text: .asciz " head(s), double density, "

; Also the end of the self-test, so it does not return.
boot:
        call require_controller
        xor a
        call log_in
        ld hl,BOOT_SECTOR
        ld (SYS_ADDRESS),hl
        ld a,1
        ld (SYS_SECTOR_COUNT),a
        ld hl,read_sectors
        call insist
        jr nz,1f
        ld a,(BOOT_SECTOR)
        cp ERASED_BYTE
        jr z,1f
        call print_new_line
        call hold_sender
        call BOOT_SECTOR
1:      fail_with "Can not boot"

set_disk_address:
        call require_checked_drive
        ld de,SYS_CYLINDER
        say "\r\nTrack "
        call edit_byte
        ret z
        say "\r\nHead "
        call edit_byte
        ret z
        say "\r\nSector "
; Edits the byte at DE, and steps on. Z after RETURN.
edit_byte:
        ld a,(de)
        call print_hex
        call print_space
        call read_edit
        ld a,l
        jr c,1f
        ld (de),a
1:      inc de
        ret

read_from_drive:
        ld de,read_sectors
        ld bc,read_text
        jr 1f

write_to_drive:
        ld de,write_sectors
        ld bc,write_text
1:      call require_checked_drive
        call read_argument
        ld (SYS_ADDRESS),hl
        call read_last_argument
        ld a,l
        ld (SYS_SECTOR_COUNT),a
        or a
        ret z
        push bc
        ex de,hl
        call insist
        pop hl
        ret z

; A transfer past the track's end stops at the sector that is not there, so the controller names it.
        call print_new_line
        call print_text
        say " error on "
        call print_drive
        say ", track "
        ld a,(SYS_CYLINDER)
        call print_counted_a
        say ", head "
        ld a,(SYS_HEAD)
        call print_counted_a
        say ", sector "
        ld a,(RESULT_SECTOR)
        call print_counted_a
        ld de,(SYS_FDC_RESULT+1)
        ld hl,faults
2:      ld a,e
        and (hl)
        ld c,a
        inc hl
        ld a,d
        and (hl)
        inc hl
        or c
        jr z,3f
        call print_new_line
        call print_text
3:      ld a,(hl)
        inc hl
        or a
        jr nz,3b
        ld a,(hl)
        inc hl
        or (hl)
        dec hl
        jr nz,2b
        ret

read_text:  .asciz "Read"
write_text: .asciz "Write"

        .macro fault st1, st2, text
        .byte \st1, \st2
        .asciz "\text"
        .endm

faults:
        fault 0x80, 0, "End of cylinder"
        fault 0x20, 0, "CRC error"
        fault 0x10, 0, "Overrun"
        fault 0x04, 0, "Sector not found"
        fault 0x02, 0, "Write protected"
        fault 0x01, 0, "Missing address mark"
        fault 0, 0x40, "Deleted data mark"
        fault 0, 0x20, "Error in data field"
        fault 0, 0x10, "Wrong cylinder"
        fault 0, 0x02, "Bad cylinder"
        fault 0, 0x01, "Missing data mark"
        .word 0
