; The functions that work on whole files.
        .include "dos/dos.inc"
        .globl open_file, close_file, search_first, search_next, delete_file, make_file, rename_file
        .globl set_attributes, compute_file_size, set_random_record
        .globl open_entry, close_extent, save_entry

open_file:
        call clear_module
        call use_fcb_drive_or_fail
        call find_extent
        jp c,return_failed
open_and_return_index:
        call open_entry
return_entry_index:
        ld a,(entry_number)
        and ENTRIES_PER_RECORD - 1
        jp return_byte

clear_module:
        point_at_fcb FCB_MODULE
        ld (hl),0
        ret

; Copies the current entry into the FCB, which keeps its extent.
open_entry:
        call forget_checked_block
        point_at_fcb FCB_EXTENT
        ld b,(hl)
        push hl
        push bc
        point_at_fcb FCB_NAME
        ex de,hl
        point_at_entry FCB_NAME
        ld c,ENTRY_SIZE - FCB_NAME
        call copy_bytes
        pop bc
        pop hl
        ld c,(hl)
        ld (hl),b
        inc hl
        inc hl
        ld a,(hl)
        or UNWRITTEN
        ld (hl),a
        inc hl
        ld a,b
        cp c                            ; The entry's record count is that of its last extent.
        ret z
        ld (hl),EXTENT_RECORDS
        ret c
        ld (hl),0
        ret

close_file:
        call use_fcb_drive_or_fail
        call close_extent
        jp c,return_failed
        ret

; Records the FCB's blocks and length in the directory. Carry: its entry is gone, or is another file's.
close_extent:
        point_at_fcb FCB_MODULE
        ld a,(hl)
        and UNWRITTEN
        ret nz
        ld (entry_is_changed),a
        ld hl,(protected_drives)
        call includes_active_drive
        ret nz
        call find_own_entry
        call nc,merge_blocks
        ret c
; Gives the current entry the FCB's length, and brings it and all data to the disk. Clears the carry.
save_entry:
        point_at_fcb FCB_EXTENT
        ex de,hl
        point_at_entry FCB_EXTENT
        ld a,(de)
        and EXTENT_BITS
        cp (hl)
        jp c,1f
        call store_in_entry
        xor a                           ; Another system's count of bytes no longer holds.
        call store_in_entry
        inc hl
        inc de
        inc de
        inc de
        ld a,(de)
        call store_in_entry
1:      ld a,(entry_is_changed)
        or a
        jp nz,write_entry
        jp flush_disk

; A second entry for the same name would make both files useless, so an old file is replaced.
make_file:
        call clear_module
        call use_fcb_drive_or_fail
        call require_writable_drive
        ld hl,(argument)
        ld b,FILE_NAME_LENGTH
1:      inc hl
        ld a,(hl)
        cp '?'
        jp z,return_failed
        dec b
        jp nz,1b
        call find_extent
        jp c,2f
        point_at_fcb FCB_EXTENT
        ld a,(hl)
        or a
        jp nz,open_and_return_index
        call delete_file
2:      call start_new_entry
        jp c,return_failed
        call write_entry
        jp open_and_return_index

search_first:
        ld hl,-1
        ld (search_position),hl
        ex de,hl
        ld (search_fcb),hl
        ld a,(hl)
        cp '?'
        jp z,search_next
        point_at_fcb FCB_EXTENT
        ld a,(hl)
        cp '?'
        call nz,clear_module
search_next:
        ld hl,(search_fcb)
        ld (argument),hl
        ld a,(hl)
        sub '?'                         ; As the drive, it asks for every entry: MATCH_ANY.
        jp z,1f
        ld a,MATCH_EXTENT
1:      ld (match_length),a
        call use_fcb_drive_or_fail
        ld hl,(search_position)
        ld (entry_number),hl
        call find_next
        jp c,return_failed
        ld hl,(entry_number)
        ld (search_position),hl
        ld hl,(dma)
        ex de,hl
        ld hl,(directory_buffer)
        ld c,RECORD_SIZE
        call copy_bytes
        jp return_entry_index

delete_file:
        ld hl,delete_entry
; Calls HL for each entry of the files that the FCB names, and writes the entry.
change_entries:
        ld (change),hl
        call use_fcb_drive_or_fail
        call require_writable_drive
        ld a,MATCH_NAME
        call find_first
        jp c,return_failed
1:      call change_entry
        call write_entry
        call find_next
        jp nc,1b
        ret

change_entry:
        ld hl,(change)
        jp (hl)

delete_entry:
        call require_writable_file
        ld hl,(entry)
        ld (hl),ENTRY_FREE
        jp release_entry_blocks

rename_file:
        ld hl,rename_entry
        jp change_entries

rename_entry:
        call require_writable_file
        point_at_entry FCB_NAME
        ex de,hl
        point_at_fcb FCB_NEW_NAME+FCB_NAME
        ld c,FILE_NAME_LENGTH
        jp copy_bytes

set_attributes:
        ld hl,copy_attributes
        jp change_entries

copy_attributes:
        ld hl,(argument)
        ex de,hl
        ld hl,(entry)
        ld b,FILE_NAME_LENGTH
1:      inc hl
        inc de
        ld a,(de)
        xor (hl)
        and ATTRIBUTE_BIT
        xor (hl)
        ld (hl),a
        dec b
        jp nz,1b
        ret

; Like CP/M 2.2, it returns FFh whether or not the file exists.
compute_file_size:
        point_at_fcb FCB_RANDOM
        ld b,3
        call fill_with_zeros
        call use_fcb_drive_or_fail
        ld a,MATCH_NAME
        call find_first
1:      jp c,return_failed
        point_at_entry FCB_RECORDS
        ld c,(hl)
        ld hl,(entry)
        call record_number
        ld a,e
        sub (hl)
        inc hl
        ld a,d
        sbc a,(hl)
        inc hl
        ld a,c
        sbc a,(hl)
        call nc,store_random_record
        call find_next
        jp 1b

set_random_record:
        point_at_fcb FCB_RECORD
        ld c,(hl)
        ex de,hl
        call record_number
store_random_record:
        point_at_fcb FCB_RANDOM
        ld (hl),e
        inc hl
        ld (hl),d
        inc hl
        ld (hl),c
        ret

; CDE = the number in its file of record C in the extent of the FCB or entry at HL.
; HL = the FCB's random record field.
record_number:
        ld de,FCB_EXTENT
        add hl,de
        ld a,(hl)
        and EXTENT_BITS
        ld e,a
        inc hl
        inc hl
        ld a,(hl)
        and MODULE_BITS
        ld l,a
        ld h,d
        ld a,5
        call shift_left
        add hl,de
        ld a,7
        call shift_left
        ld e,c
        add hl,de
        adc a,a
        ld c,a
        ex de,hl
        ld a,FCB_RANDOM
        jp fcb_field

        .data
search_fcb:      .word DEFAULT_FCB
search_position: .word 0
change:          .word 0
