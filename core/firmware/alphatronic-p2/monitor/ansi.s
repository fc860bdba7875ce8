; The common ANSI sequences: ESC [, up to two numbers, and a letter.
        .include "alphatronic-p2/monitor/private.inc"
        .globl start_ansi

WHOLE = 2                       ; For J and K.
INVERSE = 7
NOT_INVERSE = 27
CURSOR_MODE = 25

start_ansi:
        ld hl,0
        ld (numbers),hl
        ld hl,numbers
choose_number:
        ld (current_number),hl
continue_sequence:
        ld hl,take_byte
        jp expect

take_byte:
        cp '@'
        ld hl,actions
        jp nc,look_up
        cp '?'
        jp z,continue_sequence
        sub '0'
        cp 10
        ld hl,numbers + 1
        jp nc,choose_number
        ld hl,(current_number)
        ld b,10
1:      add a,(hl)
        jp nc,2f
        sbc a,a
2:      dec b
        jp nz,1b
        ld (hl),a
        jp continue_sequence

actions:
        when 'H', position
        when 'f', position
        when 'J', erase_screen
        when 'K', erase_row
        when 'm', set_attribute
        when 'h', set_mode
        when 'l', reset_mode
        otherwise repeat_action

repeatable_actions:
        when 'A', go_up
        when 'B', go_down
        when 'C', go_right_in_row
        when 'D', go_left_in_row
        when 'L', insert_row
        when 'M', delete_row
        when 'P', delete_character
        when 0x40, insert_character     ; @
        otherwise ignore

repeat_action:
        ld a,(numbers)
        call count_from_zero
        ld b,a
        inc b
1:      push bc
        ld hl,repeatable_actions
        call look_up
        pop bc
        dec b
        jp nz,1b
        ret

go_right_in_row:
        ld hl,(cursor_position)
        inc l
        jp go_to

go_left_in_row:
        ld a,(cursor_position)
        or a
        ret z
        jp go_left

position:
        ld hl,(numbers)
        ld a,h
        call count_from_zero
        ld h,l
        ld l,a
        ld a,h
        call count_from_zero
        ld h,a
        jp go_to

count_from_zero:
        or a
        ret z
        dec a
        ret

erase_screen:
        ld a,(numbers)
        or a
        jp z,erase_rest_of_screen
        cp WHOLE
        jp z,clear_screen
        ret

erase_row:
        ld a,(numbers)
        or a
        jp z,erase_rest_of_row
        cp WHOLE
        ret nz
        ld hl,(cursor_position)
        push hl
        call carriage_return
        call erase_rest_of_row
        pop hl
        jp go_to

set_attribute:
        ld hl,(numbers)
        ld a,l
        cp NOT_INVERSE
        jp z,normal_video
        or a
        call z,normal_video
        ld a,INVERSE
        cp l
        jp z,inverse_video
        cp h
        jp z,inverse_video
        ret

set_mode:
        ld a,(numbers)
        cp CURSOR_MODE
        jp z,show_cursor
        ret

reset_mode:
        ld a,(numbers)
        cp CURSOR_MODE
        jp z,hide_cursor
        ret

        .section .bss
numbers:        .space 2
current_number: .space 2
