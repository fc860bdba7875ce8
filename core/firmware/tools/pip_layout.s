; PIP's options that copy a part of a text, or lay it out for a printer.
        .include "tools/tool.inc"
        .globl forget_layout, take_layout_option, has_layout, copy_laid_out

FORM_FEED = 0x0c
USUAL_PAGE_LENGTH = 60
NUMBER_DIGITS = 6
LONGEST_MARK = 64

; A mark is a text to look for: its length, 0 if there is none, its characters, and the last ones read.
MARK_TEXT   = 1
MARK_WINDOW = MARK_TEXT + LONGEST_MARK
MARK_SIZE   = MARK_WINDOW + LONGEST_MARK

forget_layout:
        xor a
        ld (start_mark),a
        ld (quit_mark),a
        ld hl,has_layout
        ld b,settings_end - has_layout
        jp fill_bytes

; Takes the option whose letter is A, with what belongs to it.
take_layout_option:
        ld (has_layout),a
        ld de,start_mark
        cp 'S'
        jp z,take_mark
        ld de,quit_mark
        cp 'Q'
        jp z,take_mark
        ld de,drops_form_feeds
        cp 'F'
        jp z,take_amount
        ld de,numbering
        cp 'N'
        jp z,take_amount
        ld de,page_length
        cp 'P'
        jp z,take_amount
        ld de,last_column
        cp 'D'
        jp nz,usage
; Stores at DE the number from 1 to 255 that follows, or 1 if none does.
take_amount:
        ld b,0
1:      call next_character
        sub '0'
        cp 10
        jp nc,2f
        ld c,a
        ld a,b
        cp 255 / 10 + 1
        jp nc,usage
        add a,a
        add a,a
        add a,b
        add a,a
        add a,c
        jp c,usage
        ld b,a
        call take_character
        jp 1b
2:      ld a,b
        cp 1
        adc a,0
        ld (de),a
        ret

; Takes the text up to Ctrl-Z as the mark at DE.
take_mark:
        ld hl,(cursor)
        ld b,0
        push de
1:      ld a,(hl)
        inc hl
        cp CTRL_Z
        jp z,2f
        or a
        jp z,usage
        inc de
        ld (de),a
        inc b
        ld a,b
        cp LONGEST_MARK + 1
        jp c,1b
        jp usage
2:      ld (cursor),hl
        pop hl
        ld (hl),b
        ret

; Copies what the routine at HL gives, until that sets the carry. It must keep HL.
copy_laid_out:
        push hl
        xor a
        ld hl,line_number
        ld b,progress_end - line_number
        call fill_bytes
        ld hl,start_mark+MARK_WINDOW
        ld b,LONGEST_MARK
        call fill_bytes
        ld hl,quit_mark+MARK_WINDOW
        ld b,LONGEST_MARK
        call fill_bytes
        pop hl
        ld a,(start_mark)
        or a
        call nz,find_start
1:      call call_hl
        jp c,2f
        push hl
        push af
        call lay_out
        pop af
        ld hl,quit_mark
        call ends_mark
        pop hl
        jp nz,1b
        ret
2:      ld a,(quit_mark)
        or a
        ret z
        load_text "The text to quit at is not there."
        jp output_failed

; Reads with the routine at HL up to the end of the start mark, and writes that. Keeps HL.
find_start:
        call call_hl
        push hl
        load_text "The text to start at is not there."
        jp c,output_failed
        ld hl,start_mark
        call ends_mark
        pop hl
        jp nz,find_start
        push hl
        ld hl,start_mark+MARK_WINDOW
        ld a,(start_mark)
1:      push af
        push hl
        ld a,(hl)
        call lay_out
        pop hl
        pop af
        inc hl
        dec a
        jp nz,1b
        pop hl
        ret

; Z if the character A completes the mark at HL, in either case.
ends_mark:
        ld c,a
        ld a,(hl)
        cp 1
        ret c
        ld b,a
        push hl
        ld a,MARK_WINDOW
        call add_a_to_hl
        push hl
        push bc
        ld d,h
        ld e,l
        inc hl
        dec b
        call nz,copy_bytes
        ld a,c
        ld (de),a
        pop bc
        pop de
        pop hl
1:      inc hl
        ld a,(de)
        inc de
        call to_upper_case
        cp (hl)
        ret nz
        dec b
        jp nz,1b
        ret

; Writes the character A, and before it what begins a page or a line.
lay_out:
        cp FORM_FEED
        jp z,pass_form_feed
        push af
        ld hl,is_in_line
        ld a,(hl)
        ld (hl),1
        or a
        call z,begin_line
        pop af
        ld hl,line_column
        cp LF
        jp nz,1f
        ld hl,is_in_line
        ld (hl),0
        ld hl,line_column
        jp 2f
1:      cp CR
        jp nz,3f
2:      ld (hl),0
        jp convert_and_write
3:      ld e,a
        ld a,(last_column)
        or a
        jp z,4f
        cp (hl)
        ret z
        inc (hl)
4:      ld a,e
        jp convert_and_write

pass_form_feed:
        ld a,(drops_form_feeds)
        or a
        ret nz
begin_page:
        ld a,(page_length)
        cp 1
        jp nz,1f
        ld a,USUAL_PAGE_LENGTH
1:      ld (lines_left),a
        ld a,FORM_FEED
        jp convert_and_write

begin_line:
        ld a,(page_length)
        or a
        jp z,1f
        ld a,(lines_left)
        or a
        call z,begin_page
        ld hl,lines_left
        dec (hl)
1:      ld a,(numbering)
        or a
        ret z
        ld hl,line_number+NUMBER_DIGITS
2:      dec hl
        inc (hl)
        ld a,(hl)
        sub 10
        jp nz,write_line_number
        ld (hl),a
        jp 2b

; N gives "    12: ", and N2 "000012" and a tab.
write_line_number:
        ld hl,line_number
        ld b,NUMBER_DIGITS
        ld a,(numbering)
        dec a
        ld c,a                          ; Not 0 once zeros are written.
1:      ld a,(hl)
        or c
        ld c,a
        ld a,' '
        jp z,2f
        ld a,(hl)
        add a,'0'
2:      push hl
        push bc
        call convert_and_write
        pop bc
        pop hl
        inc hl
        dec b
        jp nz,1b
        ld a,(numbering)
        dec a
        ld a,TAB
        jp nz,convert_and_write
        ld a,':'
        call convert_and_write
        ld a,' '
        jp convert_and_write

        .section .bss
has_layout:       .space 1
drops_form_feeds: .space 1
numbering:        .space 1
page_length:      .space 1
last_column:      .space 1
settings_end:
line_number:      .space NUMBER_DIGITS  ; A digit in each byte. No disk holds a million lines.
is_in_line:       .space 1
line_column:      .space 1
lines_left:       .space 1
progress_end:
start_mark:       .space MARK_SIZE
quit_mark:        .space MARK_SIZE
