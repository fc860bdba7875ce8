; The commands G and X, and the breakpoint.
        .include "prof80/monitor/private.inc"
        .globl go, examine_registers, breakpoint, clear_registers

ENABLE_INTERRUPTS = 0xfb
NO_OPERATION = 0x00
USER_STACK = 0xfe00
IS_WORD_BIT = 7
IS_WORD = 1 << IS_WORD_BIT
; R goes on counting between here and the program, by so many fetches.
FETCHES_TO_PROGRAM = 19
FETCHES_FROM_PROGRAM = 30

        .macro register name, place, size=0
        .byte \name, \place - saved + \size
        .endm

        .section .bss
; In the order in which they are popped.
saved:
saved_r:    .space 1
saved_i:    .space 1
saved_iy:   .space 2
saved_ix:   .space 2
other_hl:   .space 2
other_de:   .space 2
other_bc:   .space 2
other_af:   .space 2
saved_hl:   .space 2
saved_de:   .space 2
saved_bc:   .space 2
saved_af:   .space 2
saved_sp:   .space 2
resume:     .space 2                    ; EI or NOP, and the jump to...
saved_pc:   .space 2
saved_end:

        .text
registers:
        register 'A', saved_af+1
        register 'B', saved_bc+1
        register 'C', saved_bc
        register 'D', saved_de+1
        register 'E', saved_de
        register 'F', saved_af
        register 'H', saved_hl+1
        register 'L', saved_hl
        register 'M', saved_hl, IS_WORD
        register 'P', saved_pc, IS_WORD
        register 'S', saved_sp, IS_WORD
        register 'a', other_af+1
        register 'b', other_bc+1
        register 'c', other_bc
        register 'd', other_de+1
        register 'e', other_de
        register 'f', other_af
        register 'h', other_hl+1
        register 'l', other_hl
        register 'm', other_hl, IS_WORD
        register 'X', saved_ix, IS_WORD
        register 'Y', saved_iy, IS_WORD
        register 'I', saved_i
        register 'R', saved_r
        .byte 0

clear_registers:
        ld hl,saved
        ld b,saved_end - saved
1:      ld (hl),0
        inc hl
        djnz 1b
        ld hl,USER_STACK
        ld (saved_sp),hl
        ret

; The program gets interrupts if the console needs them.
go:
        call read_number
        jp nz,syntax_error
        jr c,1f
        ld (saved_pc),hl
1:      call print_new_line
        ld hl,JUMP << 8 | NO_OPERATION
        ld a,i
        jp po,2f
        ld l,ENABLE_INTERRUPTS
2:      ld (resume),hl
        ld a,(saved_r)
        ld b,-FETCHES_TO_PROGRAM
        call add_to_refresh
        di
        ld sp,saved
        pop hl
        ld b,a
        ld a,h
        ld i,a
        ld a,b
        ld r,a
        pop iy
        pop ix
        pop hl
        pop de
        pop bc
        pop af
        exx
        ex af,af'
        pop hl
        pop de
        pop bc
        pop af
        ld sp,(saved_sp)
        jp resume

; Adds B to the seven bits of A that count. Changes C.
add_to_refresh:
        ld c,a
        add a,b
        xor c
        and 0x7f
        xor c
        ret

; From RST 38h, with AF pushed.
breakpoint:
        di
        set_flag RTS_OFF
        pop af
        ld (saved_hl),hl
        pop hl
        ld (saved_pc),hl
        ld (saved_sp),sp
        ld sp,saved_sp
        push af
        push bc
        push de
        ld sp,saved_hl
        exx
        ex af,af'
        push af
        push bc
        push de
        push hl
        push ix
        push iy
        ld a,r
        ld sp,monitor_stack
        ld b,-FETCHES_FROM_PROGRAM
        call add_to_refresh
        ld (saved_r),a
        ld a,i
        ld (saved_i),a
        im 1
        say "\r\nBreak at "
        ld hl,(saved_pc)
        dec hl
        call print_word
        jp SYS_PROMPT

examine_registers:
        call read_character
        cp ' '
        jr z,examine_registers
        ld ix,registers
        cp CR
        jr z,show_registers
        ld c,a
1:      ld a,(ix)
        cp c
        jr z,edit_registers
        call next_register
        jr nz,1b
        jp syntax_error

; From the row at IX on.
edit_registers:
        call print_new_line
        call show_register
        call read_edit
        ex de,hl
        push af
        jr c,1f
        ld (hl),e
        bit IS_WORD_BIT,(ix+1)
        jr z,1f
        inc hl
        ld (hl),d
1:      pop af
        call nz,next_register
        jr nz,edit_registers
        ret

show_registers:
        ld a,(ix)
        and ~('a' - 'A')
        cp 'A'
        call z,print_new_line
        call show_register
        call next_register
        jr nz,show_registers
        ret

; Z after the last.
next_register:
        inc ix
        inc ix
        ld a,(ix)
        or a
        ret

; Shows the row at IX. DE = the register's place.
show_register:
        ld a,(ix)
        call print_a
        say "="
        ld a,(ix+1)
        and ~IS_WORD
        ld hl,saved
        call add_a_to_hl
        ld d,h
        ld e,l
        inc hl
        ld a,(hl)
        bit IS_WORD_BIT,(ix+1)
        call nz,print_hex
        ld a,(de)
        call print_hex
        jp print_space
