; The commands that work on memory.
        .include "alphatronic-p2/monitor/private.inc"
        .globl commands, compare_de_hl

DUMP_ROW = 16
DUMP_SIZE = 128

commands:
        when 'B', boot_command
        when 'D', dump
        when 'F', fill
        when 'G', go
        when 'H', help
        when 0x3f, help                 ; ?
        when 'I', load
        when 'M', move
        when 'S', substitute
        when 'U', go
        otherwise refuse

help:
        say "B                 boot from drive A\r\n"
        say "D from [to]       dump memory\r\n"
        say "F from to byte    fill memory\r\n"
        say "G address [stack] run a program; U does the same\r\n"
        say "I from to         load from the disk's next sectors\r\n"
        say "M from to target  move memory\r\n"
        say "S address         substitute bytes; a full stop ends it\r\n"
        ret

; Carry if DE is lower, Z if they are equal.
compare_de_hl:
        ld a,d
        cp h
        ret nz
        ld a,e
        cp l
        ret

dump:
        call need_number
        push hl
        ld de,DUMP_SIZE - 1
        add hl,de
        jp nc,1f
        ld hl,0xffff
1:      ex de,hl
        call take_number
        jp z,2f
        ex de,hl
2:      pop hl
        call need_end
        call compare_de_hl
        jp c,refuse
3:      call dump_row
        ret z
        inc hl
        call is_break_typed
        jp nz,3b
        ret

; Shows the bytes from HL to the end of their row, or to DE. HL = the last one; Z if that is DE.
dump_row:
        call show_word
        call show_space
        push hl
        ld b,DUMP_ROW + 1
1:      ld a,(hl)
        call show_byte
        dec b
        call step_in_row
        jp nz,1b
2:      dec b
        jp z,3f
        say "   "
        jp 2b
3:      call show_space
        pop hl
4:      ld a,(hl)
        cp ' '
        jp c,5f
        cp DEL
        jp c,6f
5:      ld a,'.'
6:      call show_character
        call step_in_row
        jp nz,4b
        call show_new_line
        jp compare_de_hl

; Z if HL is DE or the last address of a row. Otherwise it goes on by one.
step_in_row:
        call compare_de_hl
        ret z
        ld a,l
        cpl
        and DUMP_ROW - 1
        ret z
        inc hl
        ret

fill:
        call need_range
        push hl
        call need_number
        call need_end
        call need_byte
        ld c,l
        pop hl
1:      ld (hl),c
        call compare_de_hl
        inc hl
        jp nz,1b
        ret

need_byte:
        ld a,h
        or a
        ret z
        jp refuse

; The ranges may overlap.
move:
        call need_range
        push hl
        call need_number
        call need_end
        ld b,h
        ld c,l
        pop hl
        ld a,l
        sub c
        ld a,h
        sbc a,b
        jp c,move_from_the_end
1:      ld a,(hl)
        ld (bc),a
        call compare_de_hl
        inc hl
        inc bc
        jp nz,1b
        ret

move_from_the_end:
        push hl
        ld a,c
        sub l
        ld l,a
        ld a,b
        sbc a,h
        ld h,a
        add hl,de
        ld b,h
        ld c,l
        pop hl
1:      ld a,(de)
        ld (bc),a
        call compare_de_hl
        dec de
        dec bc
        jp nz,1b
        ret

; A line holds any number of bytes. An empty one skips a byte.
substitute:
        call need_number
        call need_end
1:      call show_word
        ld a,(hl)
        call show_byte
        push hl
        call read_line
        ld (command_text),hl
        pop de
        call skip_separators
        jp z,3f
        cp '.'
        jp z,prompt
        call need_number
2:      call need_byte
        ld a,l
        ld (de),a
        call take_number
        jp z,3f
        inc de
        jp 2b
3:      ex de,hl
        inc hl
        jp 1b

; A program that returns comes back to the prompt.
go:
        call need_number
        ex de,hl
        call take_number
        jp nz,1f
        ld hl,MONITOR_STACK
1:      call need_end
        ld sp,hl
        ld hl,prompt
        push hl
        ex de,hl
        jp (hl)
