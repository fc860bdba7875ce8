; Booting. The first sector of a disk holds a byte that is skipped, lines of commands, and a zero.
        .include "alphatronic-p2/monitor/private.inc"
        .globl boot, boot_command, load

boot_command:
        call need_end
boot:
        call rewind_disk
        ld hl,batch_buffer
        call read_next_sector
        call nz,fail_on_disk
        call check_batch
        ld hl,batch_buffer + 1
1:      ld (command_text),hl
        call run_command
        call need_end
        ld hl,(command_text)
        inc hl
        ld a,(hl)
        or a
        jp nz,1b
        jp prompt

; Returns only if the sector holds whole lines of text.
check_batch:
        ld hl,batch_buffer
        ld b,SECTOR_SIZE - 1
        xor a
1:      ld c,a
        inc hl
        ld a,(hl)
        or a
        jp z,3f
        cp CR
        jp z,2f
        cp ' '
        jp c,4f
        cp DEL
        jp nc,4f
2:      dec b
        jp nz,1b
        jp 4f
3:      ld a,c
        cp CR
        ret z
4:      say "The disk in drive A has no system for the P2."
        jp suggest_boot

; A = DISK_...
fail_on_disk:
        cp DISK_MISSING
        jp z,1f
        say "The disk cannot be read."
        jp suggest_boot
1:      say "There is no disk in the drive."
suggest_boot:
        say " Insert a system disk into A and type B.\r\n"
        jp prompt

; Each sector holds a count, and that many bytes to load.
load:
        call need_range
        call need_end
1:      push hl
        ld hl,sector_buffer
        call read_next_sector
        call nz,fail_on_disk
        ld a,(hl)
        ld b,h
        ld c,l
        pop hl
2:      or a
        jp z,1b
        push af
        inc bc
        ld a,(bc)
        ld (hl),a
        call compare_de_hl
        inc hl
        jp z,3f
        pop af
        dec a
        jp 2b
3:      pop af
        ret
