; The first sector of the system disk. The monitor has loaded it to MON_BOOT_SECTOR and left the drive
; running on cylinder 0. It moves to its own address, out of the way, and loads the sectors after it.
        .include "alphatronic-pc-dos/board.inc"

        .section .boot
boot_sector:
        ld hl,MON_BOOT_SECTOR
        ld de,boot_sector
        ld bc,SECTOR_SIZE
        ldir
        jp load_system

load_system:
        ld sp,boot_sector
        ld a,FLOPPY_RUN
        out (PORT_FLOPPY_UNIT),a
        ld hl,boot_sector+SECTOR_SIZE
        ld de,1                         ; D counts sides, E the sectors on one.
1:      call load_sector
        jr nz,load_system
        inc h
        inc e
        ld a,e
        sub SIDE_SECTORS
        jr nz,2f
        ld e,a
        inc d
2:      ld a,h
        cp system_end_page
        jr nz,1b
        jp cold_start

; Loads sector E of side D to HL. Z if that worked. Keeps DE and HL.
load_sector:
        ld c,d
        srl c
        ld a,e
        cp 2
        call c,seek_cylinder
        ld a,DMA_FLOPPY_ONCE
        out (PORT_DMA_MODE),a
        ld a,l
        out (PORT_DMA_ADDRESS),a
        ld a,h
        out (PORT_DMA_ADDRESS),a
        ld a,SECTOR_SIZE - 1
        out (PORT_DMA_COUNT),a
        ld a,DMA_TO_MEMORY >> 8
        out (PORT_DMA_COUNT),a
        ld a,FDC_READ
        call put_byte
        ld a,d
        and 1
        ld b,a
        add a,a
        add a,a
        call put_byte
        ld a,c
        call put_byte
        ld a,b
        call put_byte
        ld a,e
        inc a
        call put_byte
        ld a,FDC_SIZE_CODE
        call put_byte
        ld a,SIDE_SECTORS
        call put_byte
        ld a,FDC_GAP
        call put_byte
        ld a,FDC_NO_LENGTH
        call put_byte
        call take_result
        and ST0_END_CODE
        ret

; Moves drive A to cylinder C. Changes B.
seek_cylinder:
        ld a,FDC_SEEK
        call put_byte
        xor a
        call put_byte
        ld a,c
        call put_byte
1:      in a,(PORT_FLOPPY_UNIT)
        and FLOPPY_NO_INTERRUPT
        jr nz,1b
        ld a,FDC_SENSE_INTERRUPT
        call put_byte
        call take_result
        and ST0_SEEK_END
        jr z,1b
        ret

put_byte:
        push af
        call await_request
        pop af
        out (PORT_FDC_DATA),a
        ret

; A = the first byte of the result. Changes B.
take_result:
        call await_request
        in a,(PORT_FDC_DATA)
        ld b,a
1:      call await_request
        ld a,b
        ret p
        in a,(PORT_FDC_DATA)
        jr 1b

; The sign flag is set if the controller has a byte for the CPU.
await_request:
        in a,(PORT_FDC_STATUS)
        add a,a
        jr nc,await_request
        ret

        .org SECTOR_SIZE
