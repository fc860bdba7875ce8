; The drives. A disk may have been changed if its drive has not been ready all the time since it was used.
; That includes every stop of the motors, which follows when a program has waited a moment for input.
        .include "alphatronic-p2-dos/board.inc"
        .globl board_disks_changed, board_identify, board_read_sector, board_write_sector
        .globl board_format_track, board_buffer_1, board_buffer_2, count_idle_look

BLOCKS = 152
DIRECTORY_CYLINDER = 2
IDLE_LOOKS = 12000              ; About half a second.

own_format:
        .if IS_P2U
        disk_format 64, 2048, BLOCKS, 128, 2, SECTOR_SIZE
one_sided_format:
        .endif
        disk_format 32, 1024, BLOCKS, 64, 2, SECTOR_SIZE

        drive_headers DRIVES, BLOCKS, own_format

; A program has looked for input in vain. Sets the carry.
count_idle_look:
        ld hl,(looks_left)
        ld a,h
        or l
        scf
        ret z
        dec hl
        ld (looks_left),hl
        ld a,h
        or l
        scf
        ret nz
        ld a,DRIVES_OFF
        out (PORT_DRIVES),a
        ret

board_disks_changed:
        call check_drives
        ld hl,may_have_changed
        ld a,(hl)
        ld (hl),0
        ret

; HL = used_drives. Keeps BC and DE.
check_drives:
        ld a,FDC_ABORT
        out (PORT_FDC_COMMAND),a
        in a,(PORT_DRIVES)
        cpl
        ld hl,used_drives
        and (hl)
        ret z
        ld (hl),0
        ld (may_have_changed),a
        ret

board_identify:
        .if IS_P2U
        ld b,1
        ld d,DIRECTORY_CYLINDER
        ld a,ROM_FIND_SECTORS & 0xff
        call use_drive
        ld hl,one_sided_format
        cp DISK_BAD
        ret z
        .endif
        ld hl,own_format
        ret

board_format_track:
        ld a,c
        ld (transfer_drive),a
        xor a
        ld b,a
        or e
        .if IS_P2U
        rra
        jp nc,1f
        inc b
        .endif
1:      ld d,a
        cp CYLINDERS
        ld a,DISK_PAST_END
        ret nc
        ld a,ROM_FORMAT_TRACK & 0xff
        jp use_drive

board_write_sector:
        ld c,ROM_WRITE_SECTOR & 0xff
        jp 1f

board_read_sector:
        ld c,ROM_READ_SECTOR & 0xff
1:      ld hl,(transfer_track)          ; H = transfer_sector.
        ld d,l
        ld a,h
        and ~SIDE_SECTORS
        ld e,a
        xor h
        ld b,a
        inc e
        ld a,c
; Has the ROM's entry A work on transfer_drive, side B, cylinder D and sector E. A = DISK_...
use_drive:
        push af
        call check_drives
        ld a,(transfer_drive)
        ld c,a
        inc a
        add a,a
        add a,a                         ; Its bit, from DRIVE_0_READY on.
        or (hl)
        ld (hl),a
        ld hl,IDLE_LOOKS
        ld (looks_left),hl
        pop af
        ld hl,(transfer_address)
        jp enter_rom

        .data
looks_left:       .word IDLE_LOOKS
used_drives:      .byte 0
may_have_changed: .byte 0

        .section .bss
board_buffer_1: .space SECTOR_SIZE
board_buffer_2: .space SECTOR_SIZE
