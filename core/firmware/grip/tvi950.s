; The TeleVideo 950's control codes and escape sequences.
        .include "grip/grip.inc"
        .globl terminal_loop, escape, merge_bits, copies_to_printer

FIRST_LATIN_CHARACTER   equ 0xa0
END_OF_KEY_PROGRAM      equ 0x19

        .text
terminal_loop:
        ld sp,STACK_TOP
        ld a,(is_tektronix)
        or a
        jp nz,tektronix_loop
        ld a,(copies_to_printer)
        or a
        jr nz,2f
1:      call next_byte
        cp DEL
        jr nc,3f
        cp ' '
        jr c,3f
        call put_character
        jp 1b
2:      call next_byte
        call copy_to_printer
3:      call take_text_byte
        jr terminal_loop

take_text_byte:
        ld hl,controls
        cp ' '
        jp c,dispatch
        cp DEL
        jp c,put_character
        cp FIRST_LATIN_CHARACTER
        jp nc,put_character
        ret

; Escape sequences are meant for the terminal, and are left out. Keeps A.
copy_to_printer:
        cp ESC
        ret z
        ld hl,copies_to_printer
        bit 0,(hl)
        jp nz,spool_byte
        ret

controls:
        handlers 0
        on BELL, bell
        on BS, cursor_left
        on TAB, tab
        on LF, line_feed
        on VT, cursor_up
        on FF, cursor_right
        on CR, carriage_return
        on 0x16, cursor_down
        on CTRL_Z, clear_unprotected
        on ESC, escape
        on 0x1c, enter_point_mode
        on 0x1d, enter_vector_mode
        on 0x1e, home
        on 0x1f, new_line

; Starts a sequence in either mode, and drops whatever command was under way.
escape: ld sp,STACK_TOP
        ld hl,terminal_loop
        push hl
        call next_byte
        cp ESC
        jp z,double_escape
        or a
        ret m
        ld hl,is_tektronix
        bit 0,(hl)
        ld hl,escapes
        jp z,dispatch
        jp tektronix_escape

escapes:
        handlers 0
        on FF, erase_tektronix
        on 0x21, skip_1                 ; !  line lock
        on 0x22, unlock_keyboard        ; "
        on 0x23, lock_keyboard          ; #
        on 0x24, line_drawing_on        ; $
        on 0x25, end_line_drawing       ; %
        on 0x26, protect_mode_on        ; &
        on 0x27, protect_mode_off       ; '
        on 0x28, dim_off                ; (
        on 0x29, dim_on                 ; )
        on 0x2a, clear_all              ; *
        on 0x2b, clear_unprotected      ; +
        on 0x2c, clear_unprotected      ; ,
        on 0x2d, address_with_page      ; -
        on 0x2e, set_cursor_style       ; .
        on 0x2f, report_with_page       ; /
        on 0x30, skip_2                 ; 0  program the SEND key
        on 0x31, set_tab_stop           ; 1
        on 0x32, clear_tab_stop         ; 2
        on 0x33, clear_tab_stops        ; 3
        on 0x3a, clear_unprotected      ; :
        on 0x3b, clear_unprotected      ; ;
        on 0x3c, click_off              ; <
        on 0x3d, address_cursor         ; =
        on 0x3e, click_on               ; >
        on 0x3f, report_cursor          ; ?
        on 0x40, copy_print_on          ; @
        on 'A', copy_print_off
        on 'B', kaypro_attribute_on
        on 'C', kaypro_attribute_off
        on 'D', skip_1                  ; duplex
        on 'E', insert_row
        on 'G', set_attributes
        on 'I', back_tab
        on 'Q', insert_cell
        on 'R', delete_row
        on 'T', erase_to_end_of_row
        on 'U', monitor_mode
        on 'W', delete_cell
        on 'Y', erase_to_end_of_screen
        on 'Z', skip_1                  ; send a line
        on 0x5b, ansi_sequence          ; [
        on 0x5c, skip_1                 ; page length
        on 0x60, transparent_print      ; `
        on 'b', reverse_screen
        on 'd', normal_screen
        on 'e', skip_1                  ; fill character
        on 'f', load_user_line
        on 'g', show_user_line
        on 'h', show_status_line
        on 'i', tab
        on 'j', reverse_line_feed
        on 'n', display_on
        on 'o', display_off
        on 'q', insert_mode_on
        on 'r', insert_mode_off
        on 't', erase_to_end_of_row
        on 'x', skip_3                  ; delimiters
        on 'y', erase_to_end_of_screen
        on 'z', skip_1                  ; user routine
        on 0x7b, skip_4                 ; {  main port
        on 0x7c, skip_key_program       ; |
        on 0x7d, skip_4                 ; }  printer port
        on DEL, ignore

skip_4: call next_argument
skip_3: call next_argument
skip_2: call next_argument
skip_1: jp next_argument

skip_key_program:
        ld b,0                          ; The 950 has room for 256 bytes.
1:      call next_argument
        cp END_OF_KEY_PROGRAM
        ret z
        djnz 1b
        ret

address_with_page:
        call next_argument
address_cursor:
        ld a,(last_row)
        call next_position
        inc a
        ld d,a
        ld a,COLUMNS
        call next_position
        ld e,a
        jp move_cursor

; In: A = limit. Out: A = a row or column from 0, below the limit. Keeps DE.
next_position:
        ld b,a
        call next_argument
        sub GRIP_BIAS
        jr nc,1f
        xor a
1:      cp b
        ret c
        ld a,b
        dec a
        ret

report_with_page:
        ld a,'0'
        call answer
report_cursor:
        ld a,(row)
        add a,GRIP_BIAS - 1
        call answer
        ld a,(column)
        add a,GRIP_BIAS
        call answer
        jp end_answer

; Unlike on the 950, an attribute takes no cell, and holds for what is written afterwards.
set_attributes:
        ld b,16
        call next_choice
        ld hl,attributes
        ld c,0x0f

; Replaces the bits C of (HL) by those of A.
merge_bits:
        xor (hl)
        and c
        xor (hl)
        ld (hl),a
        ret

        .macro attribute_switch name, bit
\name\()_on:
        ld hl,attributes
        set \bit,(hl)
        ret
\name\()_off:
        ld hl,attributes
        res \bit,(hl)
        ret
        .endm

        attribute_switch line_drawing, LINE_DRAWING
        attribute_switch dim, DIM
        attribute_switch insert_mode, INSERTING
        attribute_switch protect_mode, PROTECTING

; Terminfo has this sequence as ESC % %, and programs send it so.
end_line_drawing:
        call line_drawing_off
        call next_byte
        cp '%'
        ret z
take_as_text:
        call copy_to_printer
        jp take_text_byte

; The 950's block mode, which these two would switch, does not exist here. But many programs that are
; installed for a TeleVideo add a digit, to switch an attribute as on a Kaypro.
kaypro_attribute_on:
        ld b,0xff
        jr 1f
kaypro_attribute_off:
        ld b,0
1:      push bc
        call next_byte
        pop bc
        ld c,1 << REVERSED
        cp '0'
        jr c,take_as_text
        jr z,2f
        cp '7' + 1
        jr nc,take_as_text
        ld c,1 << UNDERLINED
        cp '3'
        ret nz
2:      ld a,b
        ld hl,attributes
        jp merge_bits

clear_all:
        call protect_mode_off
        call dim_off
        jp clear_screen

set_cursor_style:
        ld b,5
        call next_choice
        ld (cursor_style),a
        jp want_service

        .macro flag_switch on_name, off_name, flag, then
\on_name:
        ld a,1
        jr 1f
\off_name:
        xor a
1:      ld (\flag),a
        jp \then
        .endm

        flag_switch lock_keyboard, unlock_keyboard, keyboard_is_locked, status_changed
        flag_switch show_user_line, show_status_line, shows_user_line, status_changed
        flag_switch click_on, click_off, keys_click, ignore
        flag_switch copy_print_on, copy_print_off, copies_to_printer, ignore

reverse_screen:
        ld a,0xff
        jp set_paper

normal_screen:
        xor a
        jp set_paper

display_on:
        ld e,BLOCK_ROWS_SHOWN
        jr 1f
display_off:
        ld e,0
1:      ld a,CRTC_ROWS_SHOWN
        jp write_crtc

transparent_print:
        call copy_print_off
        ld hl,spool_byte
        ld de,'a' * 256 + 'a'
        jr pass_through

monitor_mode:
        ld hl,show_any_byte
        ld de,'u' * 256 + 'X'

; Hands every byte to HL, until ESC and D or E, or until ESC ESC Z resets the terminal.
pass_through:
        call next_byte
1:      cp ESC
        jr z,2f
        call pass_byte
        jr pass_through
2:      call next_byte
        cp ESC
        jr nz,4f
3:      call next_byte
        cp GRIP_RESET
        jp z,reset_terminal
        call pass_escape
        cp ESC
        jr z,3b
4:      cp d
        ret z
        cp e
        ret z
        call pass_escape
        jr 1b

; These two keep A, DE and HL.
pass_escape:
        push af
        ld a,ESC
        call pass_byte
        pop af
        ret

pass_byte:
        push af
        push de
        push hl
        call 1f
        pop hl
        pop de
        pop af
        ret
1:      jp (hl)

; Shows a control code as its letter, reversed.
show_any_byte:
        cp FIRST_LATIN_CHARACTER
        jp nc,put_character
        cp DEL
        jr nc,1f
        cp ' '
        jp nc,put_character
1:      xor '@'
        ld c,a
        ld hl,attributes
        ld a,(hl)
        push af
        xor 1 << REVERSED
        ld (hl),a
        ld a,c
        call put_character
        pop af
        ld (attributes),a
        ret

        .bss
copies_to_printer:      ds 1
