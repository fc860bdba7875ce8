; Upper half: loading the boot sector.
        .include "alphatronic-pc/monitor/private.inc"

        .globl load_boot_sector

SECTOR_SIZE     = 256
FORMAT_FILLER   = 0xe5
READY_POLLS     = 100
READY_POLL_TIME = 10 * MILLISECOND
READ_ATTEMPTS   = 3

FDC_REQUEST     = 0x80          ; The main status register.
FDC_TO_CPU      = 0x40
ST0_FAULT       = 0xc0
ST0_INVALID     = 0x80
ST0_SEEK_END    = 0x20
ST3_READY       = 0x20

; Each is a length and the command's bytes.
specify:         .byte 3, 0x03, 0xcf, 0x1c      ; 8 ms steps, with DMA.
sense_drive:     .byte 2, 0x04, 0
recalibrate:     .byte 2, 0x07, 0
sense_interrupt: .byte 1, 0x08
read_sector:     .byte 9, 0x46, 0, 0, 0, 1, 1, 16, 0x36, 0xff

; Loads the first sector of drive A to MON_BOOT_SECTOR. If that fails, it returns carry, with the motors
; running and HL = a text that says why.
load_boot_sector:
        ld a, FLOPPY_RESET
        out (PORT_FLOPPY_UNIT), a
        ld a, FLOPPY_RUN
        out (PORT_FLOPPY_UNIT), a
        ld hl, specify
        call execute
        call try_to_load
        push af
        push hl
        call clear_interrupts
        pop hl
        pop af
        ret c
        ld a, FLOPPY_REST
        out (PORT_FLOPPY_UNIT), a
        ret

try_to_load:
        ld b, READY_POLLS
1:      ld hl, READY_POLL_TIME
        call delay
        call clear_interrupts
        ld hl, sense_drive
        call execute
        and ST3_READY
        jr nz, 2f
        djnz 1b
        ld hl, text_no_disk
        scf
        ret
2:      ld b, READ_ATTEMPTS
3:      call seek_and_read
        jr z, 4f
        djnz 3b
        ld hl, text_unreadable
        scf
        ret
4:      ld hl, (MON_BOOT_SECTOR)
        ld de, FORMAT_FILLER * 0x101
        sbc hl, de
        ld a, h
        or l
        ret nz
        ld hl, text_no_system
        scf
        ret

; Z and no carry if it went well. Keeps B.
seek_and_read:
        ld hl, recalibrate
        call execute
1:      call wait_for_floppy
        ld hl, sense_interrupt
        call execute
        and ST0_SEEK_END
        jr z, 1b
        ld a, DMA_FLOPPY_ONCE
        out (PORT_DMA_MODE), a
        ld c, PORT_DMA_ADDRESS
        ld hl, MON_BOOT_SECTOR
        out (c), l
        out (c), h
        ld c, PORT_DMA_COUNT
        ld hl, DMA_TO_MEMORY + SECTOR_SIZE - 1
        out (c), l
        out (c), h
        ld hl, read_sector
        call execute
        and ST0_FAULT
        ret

; Keeps B.
clear_interrupts:
        ld hl, sense_interrupt
        call execute
        cp ST0_INVALID
        jr nz, clear_interrupts
        ret

; Runs the command at HL to its end. A = the first byte of its result, if it has one. Keeps B.
execute:
        ld c, (hl)
1:      inc hl
        call wait_for_request
        ld a, (hl)
        out (PORT_FDC_DATA), a
        dec c
        jr nz, 1b
        call wait_for_request
        ret z
        in a, (PORT_FDC_DATA)
        ld c, a
2:      call wait_for_request
        ld a, c
        ret z
        in a, (PORT_FDC_DATA)
        jr 2b

; NZ if the controller has a byte for us, Z if it wants one. Destroys only AF.
wait_for_request:
        ex (sp), hl             ; Its status needs 12 us to follow a transfer.
        ex (sp), hl
1:      in a, (PORT_FDC_STATUS)
        and FDC_REQUEST | FDC_TO_CPU
        jp p, 1b
        and FDC_TO_CPU
        ret
