; The uPD765, polled. Its arguments are in the system page. Routines keep only IX and IY, unless they say
; otherwise; "returns a result" means A = DISK_..., with Z for DISK_OK.
        .include "prof80/monitor/private.inc"
        .globl test_controller, have_disks_changed, forget_formats, find_recording, read_id, sense_drive
        .globl read_sectors, write_sectors, write_track, look_for_changes, read_next_id

FDC_SPECIFY         = 0x03
FDC_SENSE_DRIVE     = 0x04
FDC_WRITE           = 0x05
FDC_READ            = 0x06
FDC_RECALIBRATE     = 0x07
FDC_SENSE_INTERRUPT = 0x08
FDC_READ_ID         = 0x0a
FDC_FORMAT          = 0x0d
FDC_SEEK            = 0x0f
STEP_3_MS           = 0xdf              ; And the longest time before the head unloads.
LOAD_16_MS_POLLED   = 0x11

MSR_IDLE      = 0x80
MSR_DATA_BYTE = 0xa0                    ; RQM and EXM.

ST0_END_CODE      = 0xc0
ST0_ABNORMAL      = 0x40
ST0_NO_INTERRUPT  = 0x80
ST0_READY_CHANGED = 0xc0
ST0_SEEK_END      = 0x20
ST0_NOT_READY     = 0x08
ST1_END_OF_TRACK  = 0x80
ST1_NOT_WRITABLE  = 0x02
ST3_READY         = 0x20

TRANSFER_ARGUMENTS = 8
FORMAT_GAP = 0x1b
FILLER = 0xe5
READY_POLLS = 100
PAUSE_ROUNDS = 20                       ; Each is half a millisecond.

; Sets SYS_FDC_GOOD.
test_controller:
        set_flag FDC_RESET
        call pause
        set_flag FDC_RUN
        call pause
        in a,(PORT_FDC_STATUS)
        cp MSR_IDLE
        ret nz
        ld a,FDC_SPECIFY
        call send_byte
        ld a,STEP_3_MS
        call send_byte
        ld a,LOAD_16_MS_POLLED
        call send_byte
        ld a,0xff
        ld (SYS_FDC_GOOD),a
        ret

; About 10 ms. Keeps DE and HL.
pause:
        ld c,PAUSE_ROUNDS
1:      ld a,(SYS_SPEED+1)
        ld b,a
2:      djnz 2b
        dec c
        jr nz,1b
        ret

; The controller reports each change of a drive's READY line, which drops while the door is open.
have_disks_changed:
        call look_for_changes
        ld hl,SYS_DISKS_CHANGED
        ld a,(hl)
        ld (hl),0
        ret

look_for_changes:
        call start_motor
        jp sense_all_interrupts

; While the motors stand, no drive is ready and a change goes unseen.
start_motor:
        in a,(PORT_STATUS_B)
        ld b,a
        set_flag MOTOR_ALLOWED
        set_flag MOTOR_REST
        set_flag MOTOR_TRIGGER
        set_flag MOTOR_REST
        ld a,b
        and STATUS_B_MOTOR_OFF
        ret z
        call await_ready
        call pause
note_change:
        ld a,0xff
        ld (SYS_DISKS_CHANGED),a
; Changes only A and HL.
forget_formats:
        ld hl,0
        ld (SYS_KNOWN_FORMATS),hl
        ld (SYS_KNOWN_FORMATS+2),hl
        ret

; Z if the drive has not become ready within a second.
await_ready:
        ld d,READY_POLLS
1:      call sense_drive
        and ST3_READY
        ret nz
        call pause
        dec d
        jr nz,1b
        ret

; A = ST3. Keeps DE.
sense_drive:
        ld a,FDC_SENSE_DRIVE
        call send_command
        jp take_result

sense_all_interrupts:
        call sense_interrupt
        cp ST0_NO_INTERRUPT
        jr nz,sense_all_interrupts
        ret

; A = ST0. Keeps DE.
sense_interrupt:
        ld a,FDC_SENSE_INTERRUPT
        call send_byte
        call take_result
        cp ST0_READY_CHANGED
        ret c
        push af
        call note_change
        pop af
        ret

; Sends A with the recording of SYS_FORMAT, and the unit. Keeps B, DE and HL, as do the next two.
send_disk_command:
        ld c,a
        ld a,(SYS_FORMAT)
        and FORMAT_MFM                  ; The controller has it in the same bit.
        or c
send_command:
        ld (SYS_FDC_COMMAND),a
        call send_byte
        ld a,(SYS_UNIT)
send_byte:
        ld c,a
        call await_request
        ld a,c
        out (PORT_FDC_DATA),a
        ret

; A = the result's first byte. Keeps DE.
take_result:
        ld hl,SYS_FDC_RESULT
1:      call await_request
        ld a,(SYS_FDC_RESULT)
        ret p
        in a,(PORT_FDC_DATA)
        ld (hl),a
        inc hl
        jr 1b

; The sign flag is set if the controller has a byte for the CPU. Its status lags a byte by up to 12 us.
await_request:
        ex (sp),hl
        ex (sp),hl
1:      in a,(PORT_FDC_STATUS)
        add a,a
        jr nc,1b
        ret

; A = the bit of the drive in SYS_UNIT. Changes only B besides.
drive_bit:
        ld a,(SYS_UNIT)
        and UNIT_DRIVE
        ld b,a
        inc b
        ld a,0x80
1:      rlca
        djnz 1b
        ret

; Gets the drive ready on SYS_CYLINDER and SYS_HEAD, at the rate of SYS_FORMAT. Returns a result.
reach_track:
        ld a,(SYS_HEAD)
        and 1
        add a,a
        add a,a
        ld hl,SYS_UNIT
        xor (hl)
        and UNIT_SECOND_SIDE
        xor (hl)
        ld (hl),a
        ld a,(SYS_FORMAT)
        and FORMAT_MINI
        ld a,RATE_MAXI
        jr z,1f
        ld a,RATE_MINI
1:      out (PORT_FLAGS),a
        call start_motor
        call await_ready
        jr z,disk_missing
        call sense_all_interrupts       ; A seek would wipe out the report of a new disk.
        call drive_bit
        ld hl,SYS_CALIBRATED
        or (hl)
        cp (hl)
        ld (hl),a
        call nz,calibrate
        ld a,FDC_SEEK
        call send_command
        ld a,(SYS_CYLINDER)
        ld b,a
        ld a,(SYS_DOUBLE_STEP)
        and b
        add a,b
        call send_byte
        call await_seek
        xor a
        ret

; Twice, since the controller gives up after 77 steps.
calibrate:
        call 1f
1:      ld a,FDC_RECALIBRATE
        call send_command
await_seek:
        ld b,0
2:      djnz 2b
        call sense_interrupt
        and ST0_SEEK_END
        jr z,await_seek
        ret

disk_missing:
        ld a,DISK_MISSING
        or a
        ret

; Tries each recording on SYS_CYLINDER, and sets SYS_FORMAT but for FORMAT_TWO_SIDED. Returns a result.
find_recording:
        ld hl,recordings
        ld b,recordings_end - recordings
1:      ld a,(hl)
        ld (SYS_FORMAT),a
        push bc
        push hl
        call read_id
        pop hl
        pop bc
        jr z,2f
        cp DISK_BAD
        ret nz
        inc hl
        djnz 1b
        or a
        ret
2:      ld a,(SYS_FDC_RESULT+6)
        and FORMAT_SIZE_CODE
        or (hl)
        ld (SYS_FORMAT),a
        xor a
        ret

; The usual ones first.
recordings:
        .byte FORMAT_MINI | FORMAT_MFM, 0, FORMAT_MFM, FORMAT_MINI
recordings_end:

; Returns a result, with the ID from SYS_FDC_RESULT + 3 on.
read_id:
        call reach_track
        ret nz
read_next_id:
        ld a,FDC_READ_ID
        call send_disk_command
        call take_result
        jp judge_result

; These two move SYS_SECTOR_COUNT sectors from SYS_SECTOR on, at SYS_ADDRESS. They return a result.
write_sectors:
        ld a,FDC_WRITE
        ld hl,write_loop
        jr 1f
read_sectors:
        ld a,FDC_READ
        ld hl,read_loop
1:      ld (SYS_TRANSFER_LOOP+1),hl
        ld e,a
        ld a,(SYS_ATTEMPTS)
        ld d,a
2:      push de
        call transfer_once
        pop de
        cp DISK_BAD
        jr nz,3f
        dec d
        jr nz,2b
3:      or a
        ret

; E = the command.
transfer_once:
        push de
        call reach_track
        pop de
        ret nz
        ld a,(SYS_FORMAT)
        and FORMAT_SIZE_CODE
        ld (SYS_SIZE_CODE),a
        ld a,(SYS_SECTOR_COUNT)
        ld hl,SYS_SECTOR
        add a,(hl)
        dec a
        ld (SYS_LAST_SECTOR),a
        call hold_sender
        push af
        ld a,e
        call send_disk_command
        ld hl,SYS_CYLINDER
        ld b,TRANSFER_ARGUMENTS - 1
1:      ld a,(hl)
        inc hl
        call send_byte
        djnz 1b
; With the flags for release_sender on the stack.
finish_transfer:
        set_flag IN_USE_ON
        ld hl,(SYS_ADDRESS)
        ld c,PORT_FDC_DATA
        ld d,MSR_DATA_BYTE
        call SYS_TRANSFER_LOOP
        set_flag IN_USE_OFF
        pop af
        call release_sender
        call take_result
; Makes a result from ST0 in A. Nothing can pulse TC, so a good transfer ends "abnormally" at its last sector.
judge_result:
        and ST0_END_CODE | ST0_NOT_READY
        ret z
        cp ST0_ABNORMAL
        jp nz,disk_missing
        ld hl,(SYS_FDC_RESULT+1)
        ld a,l
        xor ST1_END_OF_TRACK
        or h
        ret z
        ld a,l
        and ST1_NOT_WRITABLE
        ld a,DISK_PROTECTED
        ret nz
        call drive_bit
        cpl
        ld hl,SYS_CALIBRATED
        and (hl)
        ld (hl),a
        ld a,DISK_BAD
        or a
        ret

; RQM alone has odd parity and ends the loop. 56 T-states a byte keep up with 8-inch MFM at 4 MHz.
read_loop:
        in a,(PORT_FDC_STATUS)
        and d
        jp p,read_loop
        ret po
        ini
        jp read_loop

write_loop:
        in a,(PORT_FDC_STATUS)
        and d
        jp p,write_loop
        ret po
        outi
        jp write_loop

; Formats SYS_SECTOR_COUNT sectors with the IDs at SYS_ADDRESS. Returns a result.
write_track:
        call reach_track
        ret nz
        ld hl,write_loop
        ld (SYS_TRANSFER_LOOP+1),hl
        call hold_sender
        push af
        ld a,FDC_FORMAT
        call send_disk_command
        ld a,(SYS_FORMAT)
        and FORMAT_SIZE_CODE
        call send_byte
        ld a,(SYS_SECTOR_COUNT)
        call send_byte
        ld a,FORMAT_GAP
        call send_byte
        ld a,FILLER
        call send_byte
        jp finish_transfer
