; The FD1791 and the drives: see ROM_READ_SECTOR in monitor.inc. A byte passes every 96 T-states.
        .include "alphatronic-p2/monitor/private.inc"
        .globl start_floppy, read_sector, write_sector, find_sectors, reach_track, give_command, await_result

FDC_RESTORE      = 0x09         ; Both load the head, and step every 12 ms.
FDC_SEEK         = 0x19
FDC_READ         = 0x80
FDC_WRITE        = 0xa0
FDC_READ_ADDRESS = 0xc0
FDC_NOT_READY = 0x80
FDC_PROTECTED = 0x40
FDC_DELETED   = 0x20            ; Such a sector is read like any other.

ATTEMPTS = 3
SETTLING_MS = 15
READY_POLLS = 100
READY_POLL_MS = 10
ID_POLLS = 6000                 ; Half a turn.
UNKNOWN_CYLINDER = 0xff

start_floppy:
        ld a,DRIVES_OFF
        out (PORT_DRIVES),a
        ld hl,UNKNOWN_CYLINDER << 8 | UNKNOWN_CYLINDER
        ld (cylinders),hl
abort_command:
        ld a,FDC_ABORT
; The controller needs 30 microseconds before it shows the new state. Keeps BC, DE and HL.
give_command:
        out (PORT_FDC_COMMAND),a
        push hl
        delay 60
        pop hl
        ret

write_sector:
        ld a,FDC_WRITE
        jp 1f

read_sector:
        ld a,FDC_READ
1:      ld (transfer_command),a
        ld a,ATTEMPTS
2:      ld (attempts_left),a
        call transfer_once
        cp DISK_BAD
        jp nz,3f
        push hl
        call drive_cylinder
        ld (hl),UNKNOWN_CYLINDER
        pop hl
        ld a,(attempts_left)
        dec a
        jp nz,2b
        ld a,DISK_BAD
3:      or a
        ret

transfer_once:
        keep_registers
        call reach_track
        ret nz
        ld a,e
        out (PORT_FDC_SECTOR),a
        ld bc,(SECTOR_SIZE & 0xff) << 8 | DRIVES_DRQ | DRIVES_INTRQ
        ld a,(transfer_command)
        cp FDC_WRITE
        jp z,write_bytes
        call give_command
1:      in a,(PORT_DRIVES)
        and c
        jp z,1b
        jp p,fail_transfer
        in a,(PORT_FDC_DATA)
        ld (hl),a
        inc hl
        dec b
        jp nz,1b
        jp await_result

write_bytes:
        call give_command
1:      in a,(PORT_DRIVES)
        and c
        jp z,1b
        jp p,fail_transfer
        ld a,(hl)
        out (PORT_FDC_DATA),a
        inc hl
        dec b
        jp nz,1b
; Waits for the end of a read or write command. A = DISK_..., and Z if all is well.
await_result:
        call await_end
        and ~FDC_DELETED
        ret z
        jp m,report_missing
        and FDC_PROTECTED
        ld a,DISK_PROTECTED
        ret nz
report_bad:
        ld a,DISK_BAD
        or a
        ret

; Without an error, the sector was too short.
fail_transfer:
        call await_result
        ret nz
        jp report_bad

; A = the status.
await_end:
        in a,(PORT_DRIVES)
        and DRIVES_INTRQ
        jp z,await_end
        in a,(PORT_FDC_STATUS)
        ret

; The controller would search for five turns, so the first byte of an ID is awaited here.
find_sectors:
        keep_registers
        call reach_track
        ret nz
        ld a,FDC_READ_ADDRESS
        call give_command
        ld hl,ID_POLLS
1:      in a,(PORT_DRIVES)
        rlca
        jp c,2f
        dec hl
        ld a,h
        or l
        jp nz,1b
        call abort_command
        jp report_bad
2:      call await_end
        xor a
        ret

; Gets drive C ready on side B of cylinder D. A = DISK_..., and Z if all is well. Keeps BC, DE and HL.
reach_track:
        keep_registers
        ld a,d
        cp CYLINDERS
        jp nc,report_bad
        ld a,c
        cp DRIVES
        jp nc,report_missing
        call select_drive
        ret nz
        call drive_cylinder
        ld a,(hl)
        out (PORT_FDC_TRACK),a
        ld (hl),d
        sub d
        ret z
        add a,d
        cp UNKNOWN_CYLINDER
        ld a,FDC_RESTORE
        call z,move_head
        ld a,d
        out (PORT_FDC_DATA),a
        ld a,FDC_SEEK
        call move_head
        delay SETTLING_MS*CLOCK_KHZ
        ret

move_head:
        call give_command
        jp await_end

; HL = the address of drive C's cylinder.
drive_cylinder:
        ld hl,cylinders
        ld a,c
        jp add_a_to_hl

; Selects side B of drive C, and waits up to a second for its disk. Returns as reach_track. Keeps C and D.
select_drive:
        ld a,c
        or a
        ld a,DRIVES_OFF & ~(SELECT_DRIVE_0 | RUN_MOTORS)
        jp z,1f
        ld a,DRIVES_OFF & ~(SELECT_DRIVE_1 | RUN_MOTORS)
1:      inc b
        dec b
        jp z,2f
        and ~SELECT_SIDE_1
2:      out (PORT_DRIVES),a
        ld b,READY_POLLS
3:      call abort_command
        in a,(PORT_FDC_STATUS)
        and FDC_NOT_READY
        ret z
        delay READY_POLL_MS*CLOCK_KHZ
        dec b
        jp nz,3b
report_missing:
        ld a,DISK_MISSING
        or a
        ret

        .section .bss
cylinders:        .space DRIVES
transfer_command: .space 1
attempts_left:    .space 1
