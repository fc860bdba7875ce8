; For the tools that work on a whole disk through the BIOS.
        .include "tools/tool.inc"
        .globl parse_existing_drive, check_disk_result

; C = the drive that comes next, from 0.
parse_existing_drive:
        call parse_drive
        jp z,usage
        dec a
        ld c,a
        ld l,BIOS_DRIVES
        call bios_field
        dec a
        cp c
        ret nc
        load_text " does not exist."
        jp fail_on_drive

; Returns only if A, the result of working on drive C, is DISK_OK.
check_disk_result:
        or a
        ret z
        cp DISK_PROTECTED
        load_text " is write-protected."
        jp z,fail_on_drive
        cp DISK_MISSING
        load_text " has no disk."
        jp z,fail_on_drive
        load_text " has a bad, foreign or unformatted disk."
fail_on_drive:
        push hl
        say "Drive "
        ld a,c
        call print_drive
        pop hl
        call print_text
        jp WARM_BOOT                    ; The BDOS must forget what it knows of the disk.
