; Writing records, in a way that lets the host change the disk between any two calls.
;
; A block is listed in the directory before anything is written to it, so the host never takes it for free.
; Before writing to another block than last time, the FCB is checked against its directory entry, so
; nothing is written to a disk that no longer has the file.
        .include "dos/dos.inc"
        .globl write_sequential, write_random, write_zero_filled
        .globl find_own_entry, forget_checked_block, is_checked_entry_unchanged

SEQUENTIAL  = 0
RANDOM      = 1
ZERO_FILLED = 2

write_sequential:
        ld a,SEQUENTIAL
        call start_writing
        point_at_fcb FCB_RECORD
        ld a,(hl)
        or a
        call m,extend_file
        call write_record
        jp step_to_next_record

write_zero_filled:
        ld a,ZERO_FILLED
        jp 1f

write_random:
        ld a,RANDOM
1:      call start_writing
        call seek_random_record
write_record:
        ld a,(write_kind)
        or a
        jp nz,1f
        call is_past_end
        ld a,WRITE_APPEND
        jp nc,2f
1:      ld a,WRITE_ORDINARY
2:      push af
        call is_block_checked
        call nz,prepare_block
        call count_record
        call current_block
        point_at_fcb FCB_RECORD
        ld c,(hl)
        call seek_in_block
        call restore_dma
        pop af
        ld c,a
write_to_bios:
        call_bios BIOS_WRITE
        or a
        ret z
        jp disk_failed

start_writing:
        ld (write_kind),a
        ld a,DISK_FULL
        ld (failure_result),a
        call use_fcb_drive
        jp require_writable_drive

extend_file:
        call next_extent
        ret nc
        call start_empty_extent
        jp rewind_extent

; No carry if the FCB's current record is. A = that record, HL = the address of the record count.
is_past_end:
        point_at_fcb FCB_RECORD
        ld c,(hl)
        point_at_fcb FCB_RECORDS
        ld a,c
        cp (hl)
        ret

count_record:
        call is_past_end
        jp c,1f
        inc a
        ld (hl),a
1:      dec hl
        ld a,(hl)
        and ~UNWRITTEN
        ld (hl),a
        ret

; Z if this FCB has written to its current block, and the directory has not been touched since.
is_block_checked:
        call current_block
        ld hl,(checked_block)
        call compare_de_hl
        ret nz
        ld hl,(argument)
        ex de,hl
        ld hl,(checked_fcb)
        jp compare_de_hl

forget_checked_block:
        ld hl,0
        ld (checked_fcb),hl
        ret

; Makes sure that the directory lists a block for the current record, or ends the call.
prepare_block:
        xor a
        ld (entry_is_changed),a
        call find_own_entry
        call c,start_extent_entry
        call require_writable_file
        call merge_blocks
        jp c,file_is_gone
        call current_block
        push af
        call z,allocate_block
        ld a,(entry_is_changed)
        or a
        call nz,save_entry
        ld hl,(entry_number)
        ld (checked_entry),hl
        call entry_checksum
        ld (checked_entry_sum),hl
        ld hl,(argument)
        ld (checked_fcb),hl
        call current_block
        ex de,hl
        ld (checked_block),hl
        pop af
        ret nz
        ld a,(write_kind)
        cp ZERO_FILLED
        ret nz
fill_checked_block:
        call forget_directory_record
        ld hl,(directory_buffer)
        push hl
        ld b,RECORD_SIZE
        call fill_with_zeros
        pop bc
        call_bios BIOS_SET_DMA
        ld c,0
1:      push bc
        ld hl,(checked_block)
        ex de,hl
        call seek_in_block
        ld c,WRITE_APPEND
        call write_to_bios
        pop bc
        ld a,(block_mask)
        cp c
        ret z
        inc c
        jp 1b

; Only an FCB without blocks can be that of a new extent.
start_extent_entry:
        point_at_fcb FCB_BLOCKS
        ld b,MAP_SIZE
        xor a
1:      or (hl)
        inc hl
        dec b
        jp nz,1b
        or a
        jp nz,file_is_gone
        call start_new_entry
        ret nc
        ld a,(write_kind)
        or a
        ld c,DIRECTORY_FULL
        jp z,fail_with_c
        ld c,NO_ROOM_FOR_EXTENT
        jp fail_with_c

; HL = where the FCB keeps the number.
allocate_block:
        push hl
        call find_free_block
        pop hl
        ld c,DISK_FULL
        jp c,fail_with_c
        call set_block
        call count_record
        jp merge_blocks

; As find_extent, but looks first where the last write found its entry.
find_own_entry:
        ld a,MATCH_EXTENT
        ld (match_length),a
        ld hl,(checked_entry)
        call visit_entry
        jp c,find_extent
        call entry_matches
        jp nz,find_extent
        ret

; Z if the active drive still has the entry that the last write was checked against.
is_checked_entry_unchanged:
        ld hl,(checked_entry)
        call visit_entry
        sbc a,a
        ret nz
        call entry_checksum
        ex de,hl
        ld hl,(checked_entry_sum)
        jp compare_de_hl

; HL = a checksum of the current entry.
entry_checksum:
        ld hl,(entry)
        ex de,hl
        ld hl,0
        ld b,ENTRY_SIZE
1:      ld a,(de)
        add a,l
        ld l,a
        add a,h
        ld h,a
        inc de
        dec b
        jp nz,1b
        ret

        .data
write_kind:        .byte 0
checked_fcb:       .word 0
checked_block:     .word 0
checked_entry:     .word 0
checked_entry_sum: .word 0
