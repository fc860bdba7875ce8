; PRINT with its colours and places, and the other statements for the screen.

ATTRIBUTE_INK   = 0x70
ATTRIBUTE_PAPER = 0x07

        cell screen_place,2

; Colours that a PRINT names hold for that statement only. Those that it sets by control codes stay.
statement_print:
        call parse_channel
        call nz,select_printer
        ld a,(hl)
        sub TOKEN_INK
        cp 2
        ld a,(OS_ATTRIBUTE)
        push af
        call print_items
        pop af
        jp nc,select_console
        ld (OS_ATTRIBUTE),a
        jp select_console

; If the token A is INK or PAPER, does what it says, and returns Z.
set_colour_if_named:
        cp TOKEN_INK
        jr z,1f
        cp TOKEN_PAPER
        ret nz
        call next_char
statement_paper:
        call parse_colour
        ld b,ATTRIBUTE_INK
        jr 2f
1:      call next_char
statement_ink:
        call parse_colour
        rlca
        rlca
        rlca
        rlca
        ld b,ATTRIBUTE_PAPER
2:      ld c,a
        ld a,(OS_ATTRIBUTE)
        and b
        or c
        ld (OS_ATTRIBUTE),a
        xor a
        ret

; A = a colour, which BASIC counts from 1.
parse_colour:
        call evaluate_byte
        dec a
        cp 8
        ret c
        jp illegal_call

statement_border:
        call parse_colour
        rlca
        rlca
        rlca
        out (PORT_BORDER),a
        ret

statement_beep:
        ld a,BELL
        call put_char
        jp skip_statement       ; The original passes over arguments.

statement_cls:
        ld a,CLEAR_WINDOW
        jp put_char

; Parses two numbers, the first below B and the second below C, into D and E.
parse_pair:
        push bc
        call evaluate_byte
        push af
        call comma_byte
        pop af
        ld d,a
        pop bc
        cp b
        jp nc,illegal_call
        ld a,e
        cp c
        ret c
        jp illegal_call

; AT(row,column);item,item... writes past the cursor and the window.
print_at:
        call next_char
        call expect_open
        ld bc,(SCREEN_ROWS << 8) | SCREEN_COLUMNS
        call parse_pair
        call expect_close
        expect ';'
        push hl
        ld a,d
        ld d,SCREEN >> 8
        push de
        ld de,SCREEN_COLUMNS
        call byte_product
        pop de
        add hl,de
        ld (screen_place),hl
        pop hl
1:      call evaluate
        push hl
        ld a,(value_type)
        rrca
        jr c,2f
        call format_value
        inc a
        ex de,hl
        jr 3f
2:      call take_string
3:      call poke_text
        pop hl
        call accept_comma
        jr z,1b
        ret

; Stores the A characters at DE on the screen, as far as it goes: the operating system has cells behind it.
poke_text:
        ld b,a
        inc b
1:      dec b
        ret z
        push de
        ld hl,(screen_place)
        ld de,SCREEN+SCREEN_ROWS*SCREEN_COLUMNS
        call compare_hl_de
        pop de
        ret nc
        ld a,(de)
        inc de
        ld (hl),a
        inc hl
        ld (screen_place),hl
        dec hl
        ld a,h
        sub (SCREEN-COLOUR_RAM) >> 8
        ld h,a
        ld a,(OS_ATTRIBUTE)
        ld (hl),a
        jr 1b

; WINDOW [top, bottom, left, right]
statement_window:
        ld bc,SCREEN_ROWS-1
        ld de,SCREEN_COLUMNS-1
        jr z,1f
        ld b,SCREEN_ROWS
        call parse_span
        push de
        call expect_comma
        ld b,SCREEN_COLUMNS
        call parse_span
        pop bc
1:      push hl
        ld h,c
        ld l,b
        inc h
        inc h
        ld (OS_WINDOW),hl
        ld h,e
        ld l,d
        inc h
        inc h
        ld (OS_WINDOW+2),hl
        pop hl
        ld e,d
        ld d,b
        inc d
        inc e
        ld c,OS_SET_CURSOR
        jp OS_CALL

; Parses "first, last" below B into D and E.
parse_span:
        ld c,b
        call parse_pair
        cp d
        ret nc
        jp illegal_call
