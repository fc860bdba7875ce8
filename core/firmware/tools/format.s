; FORMAT: gives a disk the machine's own format.
        .include "tools/tool.inc"
        .globl main, usage

TRACKS_PER_DOT = 4                      ; A large disk takes a minute.

main:
        call parse_existing_drive
        call require_end
        say "Erase everything on "
        ld a,c
        call print_drive
        say " (Y/N)? "
        dos BDOS_CONSOLE_INPUT
        call to_upper_case
        ld b,a
        call print_new_line
        ld a,b
        cp 'Y'
        load_text "Nothing was erased."
        jp nz,fail
        dos BDOS_RESET_DISKS            ; No sector may be waiting to be written.
        ld b,0
1:      push bc
        ld e,b
        bios BIOS_FORMAT_TRACK
        pop bc
        inc b
        cp DISK_PAST_END
        jp z,2f
        call check_disk_result
        ld a,b
        and TRACKS_PER_DOT - 1
        ld a,'.'
        call z,print_a
        jp 1b
2:      call print_new_line
        ld a,c
        call print_drive
        say " is formatted."
        jp WARM_BOOT

usage:
        fail_with "Use FORMAT B: to erase the disk in B:."
