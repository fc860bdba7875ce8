; Moving through a file, and reading it.
        .include "dos/dos.inc"
        .globl read_sequential, read_random, next_extent, seek_random_record, start_empty_extent
        .globl step_to_next_record, rewind_extent, fail_with_c

read_sequential:
        call use_fcb_drive
        point_at_fcb FCB_RECORD
        ld a,(hl)
        cp EXTENT_RECORDS
        jp nz,1f
        call next_extent
        jp nc,1f
        point_at_fcb FCB_EXTENT         ; Stay at the end of the last extent, whose blocks the FCB holds.
        ld (hl),e
        inc hl
        inc hl
        ld (hl),d
        jp end_of_file
1:      call read_record
        ret c
step_to_next_record:
        point_at_fcb FCB_RECORD
        inc (hl)
        ret

read_random:
        call use_fcb_drive
        call seek_random_record
        ld a,NO_SUCH_EXTENT
        jp c,return_byte
; Reads the FCB's current record. Carry: it was never written.
read_record:
        point_at_fcb FCB_RECORD
        ld c,(hl)
        point_at_fcb FCB_RECORDS
        ld a,c
        cp (hl)
        jp nc,end_of_file
        push bc
        call current_block
        pop bc
        jp z,end_of_file
        call seek_in_block
        call restore_dma
        call_bios BIOS_READ
        or a
        ret z
        jp disk_failed

end_of_file:
        ld a,END_OF_FILE
        scf
        jp return_byte

; Moves the FCB to the start of its next extent.
; Carry: the file has none; then E and D are the extent and module that the FCB had.
next_extent:
        point_at_fcb FCB_EXTENT
        ld e,(hl)
        inc hl
        inc hl
        ld d,(hl)
        push de
        inc e
        ld a,e
        and EXTENT_BITS
        ld e,a
        jp nz,1f
        inc d
1:      ld c,END_OF_FILE
        call change_extent
        pop de
        ret c
rewind_extent:
        point_at_fcb FCB_RECORD
        ld (hl),0
        or a
        ret

; Moves the FCB to its random record, also if that does not exist. Carry: nor does its extent.
seek_random_record:
        point_at_fcb FCB_RANDOM+2
        ld a,(hl)
        or a
        ld c,PAST_LAST_RECORD
        jp nz,fail_with_c
        dec hl
        ld d,(hl)
        dec hl
        ld a,(hl)
        ld e,a
        and EXTENT_RECORDS - 1
        dec hl
        ld (hl),a                       ; FCB_RECORD.
        ld a,e
        rla
        ld a,d
        rla
        and EXTENT_BITS
        ld e,a
        ld a,d
        rrca
        rrca
        rrca
        rrca
        and MODULE_BITS
        ld d,a
        point_at_fcb FCB_MODULE
        ld a,(hl)
        and ~UNWRITTEN
        xor d
        ld b,a
        dec hl
        dec hl
        ld a,(hl)
        xor e
        or b
        ret z
        ld c,CANNOT_CLOSE
        call change_extent
        ret nc
; Makes the FCB that of an extent which a write will create. Sets the carry.
start_empty_extent:
        point_at_fcb FCB_RECORDS
        ld b,ENTRY_SIZE - FCB_RECORDS
        call fill_with_zeros
        scf
        ret

; Closes the FCB's extent, or ends the call with the result C. Then opens extent E of module D.
; Carry: it does not exist.
change_extent:
        push bc
        push de
        call close_extent
        pop de
        pop bc
        jp c,fail_with_c
        point_at_fcb FCB_EXTENT
        ld (hl),e
        inc hl
        inc hl
        ld a,d
        or UNWRITTEN
        ld (hl),a
        call find_extent
        ret c
        call open_entry
        or a
        ret

fail_with_c:
        ld a,c
        call return_byte
        jp bdos_return
