; Reading one side of a disk sector after sector, for MOS_FLOPPY and for booting.
        .include "alphatronic-p2/monitor/private.inc"
        .globl rewind_disk, read_next_sector, batch_buffer, sector_buffer

DRIVE_BITS = 0x0f
SIDE_BIT = 0x10

; This is MOS_FLOPPY.
        keep_registers
        cp MOS_READ
        jp z,read_bytes
        cp MOS_POSITION
        scf
        ret nz
        ld a,l
        and DRIVE_BITS
        cp DRIVES
        ccf
        ret c
        ld c,a
        ld a,l
        and SIDE_BIT
        ld b,a
        ld a,d
        .rept 4
        rrca
        .endr
        dec a
        and SIDE_SECTORS - 1
        ld d,e
        ld e,a
; The next sector is E (from 0) of cylinder D, side B and drive C. Clears the carry.
set_position:
        ld h,b
        ld l,c
        ld (drive_and_side),hl
        ex de,hl
        ld (sector_and_cylinder),hl
        xor a
        ret

rewind_disk:
        ld bc,0
        ld de,0
        jp set_position

read_bytes:
        ld h,b
        ld l,c
1:      ld a,d
        or a
        jp z,2f
        call read_next_sector
        scf
        ret nz
        inc h
        dec d
        jp 1b
2:      or e
        ret z
        push hl
        ld hl,sector_buffer
        call read_next_sector
        pop bc
        scf
        ret nz
3:      ld a,(hl)
        ld (bc),a
        inc hl
        inc bc
        dec e
        jp nz,3b
        xor a
        ret

; Reads it to HL. A = DISK_..., and Z if all is well. Keeps BC, DE and HL.
read_next_sector:
        keep_registers
        push hl
        ld hl,(drive_and_side)
        ld b,h
        ld c,l
        ld hl,(sector_and_cylinder)
        ex de,hl
        inc e
        pop hl
        call read_sector
        ret nz
        ld a,e
        sub SIDE_SECTORS
        jp nz,set_position
        ld e,a
        inc d
        jp set_position

        .section .bss
drive_and_side:      .space 2
sector_and_cylinder: .space 2
batch_buffer:        .space SECTOR_SIZE ; Formatting uses both buffers as one.
sector_buffer:       .space SECTOR_SIZE
