; SYSGEN: copies the system tracks of the disk in A: to another disk of the same format.
        .include "tools/tool.inc"
        .globl main, usage

DRIVE_A = 0

main:
        call parse_existing_drive
        call require_end
        ld a,c
        cp DRIVE_A
        jp z,usage
        push bc
        dos BDOS_RESET_DISKS
        ld c,DRIVE_A
        call select_drive
        ld (source_parameters),hl
        ld hl,read_record
        call visit_system_tracks
        ld a,(free_memory)
        cp ENTRY_FREE
        load_text "The disk in A: has no system."
        jp z,fail
        pop bc
        call select_drive
        ex de,hl
        ld hl,(source_parameters)
        ld b,DPB_SIZE
        call compare_bytes
        load_text "That disk has another format than the one in A:. FORMAT it first."
        jp nz,fail
        ld hl,write_record
        call visit_system_tracks
        ld a,(drive)
        call print_drive
        say " is now a system disk. PIP copies the tools to it."
        jp WARM_BOOT

; Selects drive C, which must have a readable disk. HL = its parameters.
select_drive:
        ld a,c
        ld (drive),a
        ld e,0
        bios BIOS_SELECT_DRIVE
        ld (header),hl
        ld bc,DEFAULT_DMA
        bios BIOS_SET_DMA
        ld de,0
        call seek_record
        call read_record
        ld hl,(header)
        ld a,DPH_PARAMETERS
; HL = the word A bytes after HL.
word_at:
        call add_a_to_hl
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        ret

; Calls HL for each record of the system tracks, with the DMA address at its place in free memory.
visit_system_tracks:
        ld (action),hl
        ld bc,free_memory
        ld de,0
1:      push bc
        push de
        bios BIOS_SET_DMA
        pop de
        push de
        call seek_record
        ld hl,(action)
        call call_hl
        pop de
        pop bc
        ld hl,RECORD_SIZE
        add hl,bc
        ld b,h
        ld c,l
        inc e
        ld hl,(source_parameters)
        ld a,(hl)                       ; DPB_TRACK_RECORDS.
        sub e
        jp nz,1b
        ld e,a
        inc d
        ld a,DPB_SYSTEM_TRACKS
        call word_at
        ld a,d
        cp l
        jp c,1b
        ret

; Goes to record E of track D.
seek_record:
        push de
        ld c,d
        ld b,0
        bios BIOS_SET_TRACK
        ld hl,(header)
        ld a,DPH_SKEW_TABLE
        call word_at
        ex de,hl
        pop bc
        ld b,0
        bios BIOS_TRANSLATE_RECORD
        ld b,h
        ld c,l
        ld l,BIOS_SET_RECORD
        jp call_bios

write_record:
        ld c,WRITE_APPEND
        ld l,BIOS_WRITE
        jp 1f

read_record:
        ld l,BIOS_READ
1:      call call_bios
        ld hl,drive
        ld c,(hl)
        jp check_disk_result

usage:
        fail_with "Use SYSGEN B: to copy the system from A: to B:."

        .section .bss
drive:             .space 1
header:            .space 2
source_parameters: .space 2
action:            .space 2
