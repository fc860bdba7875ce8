; The floppy unit: a uPD765 with DMA. It reads the PC's own disks, and the one-sided ones of the P2.
        .include "alphatronic-pc-dos/board.inc"
        .globl board_disks_changed, board_identify, board_read_sector, board_write_sector
        .globl board_format_track, board_buffer_1, board_buffer_2

DRIVES = 2
BLOCKS = 152
DIRECTORY_CYLINDER = 2
ATTEMPTS = 3
READY_POLLS = 100
READY_POLL_MS = 10
ID_SIZE = 4
FILLER = 0xe5
UNKNOWN_POSITION = 0xff

two_sided_format:
        disk_format 64, 2048, BLOCKS, 128, 2, SECTOR_SIZE
one_sided_format:
        disk_format 32, 1024, BLOCKS, 64, 2, SECTOR_SIZE

        drive_headers DRIVES, BLOCKS, two_sided_format

; The controller reports each change of a drive's READY line, which drops while the door is open.
board_disks_changed:
        call start_motors
        call sense_all_interrupts
        ld hl,may_have_changed
        ld a,(hl)
        ld (hl),0
; Keeps A and the flags.
rest_motors:
        push af
        ld a,FLOPPY_REST
        out (PORT_FLOPPY_UNIT),a
        pop af
        ret

; While the motors stand, no drive is ready and a change goes unseen.
start_motors:
        in a,(PORT_FLOPPY_UNIT)
        and FLOPPY_MOTOR_OFF
        ld a,FLOPPY_RUN
        out (PORT_FLOPPY_UNIT),a
        ret z
        ld (may_have_changed),a
        xor a
        ld (unit),a
        call await_ready
pause:
        ld hl,READY_POLL_MS * DELAY_UNITS_PER_MS
        jp MON_DELAY

; Z if the drive in `unit` has not become ready within a second.
await_ready:
        ld d,READY_POLLS
1:      ld a,FDC_SENSE_DRIVE
        ld b,1
        call run_command
        and ST3_READY
        ret nz
        call pause
        dec d
        jr nz,1b
        ret

board_identify:
        call use_own_stack
        ld hl,DIRECTORY_CYLINDER << 8 | 1       ; Does it have a second side?
        call reach_side
        jr nz,1f
        ld a,FDC_READ_ID
        ld b,1
        call run_command
        and ST0_END_CODE
        ld hl,one_sided_format
        jr nz,rest_motors
1:      ld hl,two_sided_format
        jr rest_motors

board_write_sector:
        ld de,FDC_WRITE << 8 | DMA_FROM_MEMORY >> 8
        jr 1f

board_read_sector:
        ld de,FDC_READ << 8 | DMA_TO_MEMORY >> 8
1:      call use_own_stack
        ld b,ATTEMPTS
2:      push bc
        push de
        call transfer_once
        pop de
        pop bc
        cp DISK_BAD
        jr nz,rest_motors
        djnz 2b
        jr rest_motors

; D = the command, E = the DMA's direction. A = DISK_...
transfer_once:
        ld a,(transfer_sector)
        ld b,a
        and SIDE_SECTORS - 1
        inc a
        ld (sector),a
        ld hl,(transfer_drive)          ; H = transfer_track.
        ld a,b
        cp 2 * SIDE_SECTORS
        jr nc,bad_transfer
        and SIDE_SECTORS
        ld l,a
        push de
        call reach_side
        pop de
        ret nz
        ld hl,(transfer_address)
        ld a,SECTOR_SIZE - 1
        call start_dma
        ld a,d
        ld b,command_end - unit
        call run_command
; A = ST0 becomes DISK_...
judge_result:
        and ST0_END_CODE | ST0_NOT_READY
        ret z
        and ST0_NOT_READY
        ld a,DISK_MISSING
        ret nz
        ld a,(result+1)
        and ST1_NOT_WRITABLE
        ld a,DISK_PROTECTED
        ret nz
        ld a,UNKNOWN_POSITION
        ld (position),a
bad_transfer:
        ld a,DISK_BAD
        or a
        ret

; Sectors are numbered 1, 9, 2, 10 and so on, which leaves time to handle one before the next comes.
board_format_track:
        call use_own_stack
        ld a,c
        ld (transfer_drive),a
        ld a,e
        cp 2 * CYLINDERS
        ld a,DISK_PAST_END
        ret nc
        ld h,e
        srl h
        sbc a,a
        ld l,a
        call reach_side
        jr nz,2f
        ld de,shared_directory_buffer
        push de
        ld a,1
1:      ld (sector),a
        ld hl,cylinder
        ld bc,ID_SIZE
        ldir
        add a,SIDE_SECTORS / 2
        cp SIDE_SECTORS + 1
        jr c,1b
        sub SIDE_SECTORS - 1
        cp SIDE_SECTORS / 2 + 1
        jr nz,1b
        pop hl
        ld e,DMA_FROM_MEMORY >> 8
        ld a,SIDE_SECTORS * ID_SIZE - 1
        call start_dma
        ld a,FDC_FORMAT
        call send_byte
        ld a,(unit)
        ld hl,format_arguments
        ld b,format_arguments_end - format_arguments
        call finish_command
        call judge_result
2:      jp rest_motors

format_arguments:
        .byte FDC_SIZE_CODE, SIDE_SECTORS, FDC_FORMAT_GAP, FILLER
format_arguments_end:

; Moves A + 1 bytes at HL in direction E. Keeps DE.
start_dma:
        ld b,a
        ld a,DMA_FLOPPY_ONCE
        out (PORT_DMA_MODE),a
        ld c,PORT_DMA_ADDRESS
        out (c),l
        out (c),h
        inc c
        out (c),b
        out (c),e
        ret

; Gets transfer_drive ready on cylinder H, and on the second side if L is not 0. A = DISK_..., Z if well.
reach_side:
        ld a,h
        cp CYLINDERS
        jr nc,bad_transfer
        push hl
        call start_motors
        pop hl
        ld a,l
        or a
        ld a,(transfer_drive)
        ld e,a
        jr z,1f
        ld l,1
        or FDC_SECOND_SIDE
1:      ld (unit),a
        ld a,l
        ld (side),a
        ld a,h
        ld (cylinder),a
        call await_ready
        ld a,DISK_MISSING
        jr z,3f
        ld a,(cylinder)
        ld d,a
        ld hl,(position)
        ld (position),de
        or a
        sbc hl,de
        jr z,2f
        add hl,de
        push hl
        call sense_all_interrupts       ; A seek would wipe out the report of a new disk.
        pop hl
        inc l                           ; UNKNOWN_POSITION?
        ld a,FDC_RECALIBRATE
        ld b,1
        call z,move_head
        ld a,FDC_SEEK
        ld b,2
        call move_head
2:      xor a
3:      or a
        ret

; Sends command A and B bytes from `unit` on, and waits for the end of the seek.
move_head:
        ld hl,unit
        call send_command
1:      in a,(PORT_FLOPPY_UNIT)
        and FLOPPY_NO_INTERRUPT
        jr nz,1b
        call sense_interrupt
        and ST0_SEEK_END
        jr z,1b
        ret

sense_all_interrupts:
        call sense_interrupt
        cp ST0_NO_INTERRUPT
        jr nz,sense_all_interrupts
        ret

; A = ST0.
sense_interrupt:
        ld a,FDC_SENSE_INTERRUPT
        call send_byte
        call take_result
        cp ST0_READY_CHANGED
        ret c
        ld (may_have_changed),a
        ret

; Sends command A and B bytes from `unit` on. A = the first byte of the result. Keeps DE.
run_command:
        ld hl,unit
finish_command:
        call send_command
take_result:
        ld hl,result
1:      call await_request
        ld a,(result)
        ret p
        in a,(PORT_FDC_DATA)
        ld (hl),a
        inc hl
        jr 1b

; Sends A, and B bytes from HL on.
send_command:
        call send_byte
        ld a,(hl)
        inc hl
        djnz send_command
send_byte:
        ld c,a
        call await_request
        ld a,c
        out (PORT_FDC_DATA),a
        ret

; The sign flag is set if the controller has a byte for the CPU.
await_request:
        in a,(PORT_FDC_STATUS)
        add a,a
        jr nc,await_request
        ret

        .data
unit:             .byte 0               ; The arguments of a read or write command, in their order.
cylinder:         .byte 0
side:             .byte 0
sector:           .byte 0
                  .byte FDC_SIZE_CODE, SIDE_SECTORS, FDC_GAP, FDC_NO_LENGTH
command_end:
result:           .space 7
position:         .byte UNKNOWN_POSITION, 0     ; The drive and cylinder of the last seek.
may_have_changed: .byte 0

        .section .bss
board_buffer_1: .space SECTOR_SIZE
board_buffer_2: .space SECTOR_SIZE
