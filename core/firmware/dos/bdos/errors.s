; Errors in words. None waits for a key, which would swallow typed text.
;
; Where a function can report failure, trouble with the disk is returned to the program, so that an editor
; keeps its text. The four errors that end a program in CP/M 2.2 end it here too.
        .include "dos/dos.inc"
        .globl disk_failed, unknown_drive, require_writable_drive, require_writable_file, file_is_gone
        .globl abort_on_disk_error, abort_on_unknown_drive, abort_on_read_only_drive, abort_on_read_only_file
        .globl program_is_running

DRIVE_BITS = 0x0f

; A = DISK_BAD, DISK_PROTECTED or DISK_MISSING. Ends the call.
disk_failed:
        ld (disk_error),a
        call forget_drives              ; Their allocation maps may be ahead of the directories.
        ld a,(failure_result)
        or a
        ld hl,(error_handlers)
        jp z,run_handler
        call explain_disk_error
fail_call:
        ld a,(program_is_running)
        or a
        call nz,show_new_line           ; Its next words belong below. The CCP starts a line for its own.
        ld a,(failure_result)
        call return_byte
        jp bdos_return

; Ends the call.
file_is_gone:
        ld hl,changed_text
        call explain_active_drive
        jp fail_call

unknown_drive:
        ld hl,(error_handlers+2)
run_handler:
        ld de,bdos_return
        push de
        jp (hl)

require_writable_drive:
        ld hl,(protected_drives)
        call includes_active_drive
        ret z
        ld hl,(error_handlers+4)
        jp run_handler

; For the file of the current directory entry.
require_writable_file:
        point_at_entry FCB_READ_ONLY
        ld a,(hl)
        or a
        ret p
        ld hl,(error_handlers+6)
        jp run_handler

abort_on_disk_error:
        call explain_disk_error
        jp leave_drive

abort_on_unknown_drive:
        ld hl,unknown_text
        call explain_active_drive
; The prompt must not come back on a drive that cannot be selected.
leave_drive:
        ld hl,USER_AND_DRIVE
        ld a,(active_drive)
        xor (hl)
        and DRIVE_BITS
        jp nz,WARM_BOOT
        ld a,(hl)
        and ~DRIVE_BITS
        ld (hl),a
        jp WARM_BOOT

abort_on_read_only_drive:
        call start_with_active_drive
        jp 1f

abort_on_read_only_file:
        call show_new_line
        ld hl,(entry)
        ld b,NAME_LENGTH
        call show_name_part
        ld c,'.'
        call show_character
        ld b,TYPE_LENGTH
        call show_name_part
1:      ld hl,read_only_text
        call show_text
        jp WARM_BOOT

; Shows the B characters after HL without their padding.
show_name_part:
        inc hl
        ld a,(hl)
        and ~ATTRIBUTE_BIT
        ld c,a
        cp ' '
        call nz,show_character
        dec b
        jp nz,show_name_part
        ret

explain_disk_error:
        ld a,(transfer_drive)           ; A sector that was held back may belong to another drive.
        call start_with_drive
        ld a,(disk_error)
        ld hl,protected_text
        cp DISK_PROTECTED
        jp z,show_text
        ld hl,missing_text
        cp DISK_MISSING
        jp z,show_text
        ld hl,bad_text
        jp show_text

; HL = what is wrong with it.
explain_active_drive:
        push hl
        call start_with_active_drive
        pop hl
        jp show_text

start_with_active_drive:
        ld a,(active_drive)
start_with_drive:
        add a,'A'
        ld b,a
        call show_new_line
        ld hl,drive_text
        call show_text
        ld c,b
        call show_character
        ld c,':'
        jp show_character

drive_text:     .asciz "Drive "
unknown_text:   .asciz " does not exist."
missing_text:   .asciz " has no disk."
protected_text: .asciz " is write-protected."
bad_text:       .asciz " has a bad, foreign or unformatted disk."
changed_text:   .asciz " no longer has the open file."
read_only_text: .asciz " is read-only."

        .data
disk_error:         .byte 0
program_is_running: .byte 0
