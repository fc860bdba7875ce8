; The console of the ROM: the screen with the function keys, or the V.24 line.
;
; The monitor stays in its BASIC mode, where the BREAK key gives an error and not a reset, and where scrolling
; is left to us.

GRAPHICS_PREFIX = 0xdf          ; The next byte is a symbol. Those below 20h are stored 40h higher.
SYMBOL_OFFSET   = 0x40
CURSOR_RIGHT    = 0x1c
CURSOR_LEFT     = 0x1d
CURSOR_UP       = 0x1e
CURSOR_DOWN     = 0x1f
CURSOR_HOME     = 0x0b
FIRST_FUNCTION_KEY = 0x81
FUNCTION_KEYS   = 12
KEY_TEXT_SIZE   = 16            ; With the 0 that ends it.

        cell uses_line          ; Not 0 if the console is the V.24 line.
        cell key_texts,FUNCTION_KEYS*KEY_TEXT_SIZE
        cell pending_text,2     ; The rest of a function key's text.
        cell symbol_follows

alphatronic_keys:
        .byte CURSOR_LEFT, KEY_LEFT, CURSOR_RIGHT, KEY_RIGHT, CURSOR_UP, KEY_HOME, CURSOR_HOME, KEY_HOME
        .byte CURSOR_DOWN, KEY_END, BS, KEY_RUB_OUT, CTRL_X, KEY_ERASE_LINE, 0

default_key_texts:
        .asciz "GOTO ", "COLOR ", "PRINT ", "LIST ", "EDIT ", "RUN\r"
        .asciz "GOSUB ", "LOCATE ", "INPUT ", "KEY ", "AUTO ", "CONT\r"

start_console:
        ld hl,no_value
        ld (pending_text),hl
        ld de,default_key_texts
        ld b,0
1:      ld a,b
        call key_text
2:      ld a,(de)
        ld (hl),a
        inc de
        inc hl
        or a
        jp nz,2b
        inc b
        ld a,b
        cp FUNCTION_KEYS
        jp nz,1b
        in a,(PORT_CONFIG)
        and CONFIG_COUNTRY
        cp CONFIG_V24_CONSOLE
        jp nz,use_alphatronic_screen
        ld (uses_line),a
        jp use_terminal

; HL = the text of function key A, from 0. Keeps BC and DE.
key_text:
        add a,a
        add a,a
        add a,a
        add a,a
        ld hl,key_texts
        jp add_hl_a

; NZ if the console is the V.24 line.
is_on_line:
        ld a,(uses_line)
        or a
        ret

; NZ if BREAK is down.
is_break_down:
        in a,(PORT_BREAK_ROW)
        and BREAK_ROW_BREAK
        ret

console_peek:
        call ring_is_full       ; Then no key is read, but this one has a wire of its own.
        jp nz,1f
        call is_break_down
        jp nz,break_program
1:      call is_on_line
        jp nz,2f
        ld hl,(pending_text)
        ld a,(hl)
        or a
        call z,MON_CRTST
        jp 3f
2:      in a,(PORT_USART_CONTROL)
        and USART_RX_READY
3:      cp 1
        ld a,CTRL_C
        ret

console_read:
        call is_on_line
        jp z,1f
        call MON_TTYIN
        jp c,console_read
        ret
1:      ld hl,(pending_text)
        ld a,(hl)
        or a
        jp z,2f
        inc hl
        ld (pending_text),hl
        ret
2:      call MON_CRTIN
        cp GRAPHICS_PREFIX
        jp z,3f
        sub FIRST_FUNCTION_KEY
        cp FUNCTION_KEYS
        jp nc,4f
        call key_text
        ld (pending_text),hl
        jp 1b
3:      call MON_CRTIN
        cp ' '
        jp nc,5f
        add a,SYMBOL_OFFSET
5:      ld hl,typed_symbol
        ld (hl),a
        ld (pending_text),hl
        ld a,GRAPHICS_PREFIX
        ret
4:      add a,FIRST_FUNCTION_KEY
        ret

        cell typed_symbol,2

console_write:
        call is_on_line
        jp nz,MON_TTYOUT
        ld hl,symbol_follows
        ld a,(hl)
        ld (hl),0
        or a
        jp nz,2f
        ld a,c
        cp GRAPHICS_PREFIX
        jp z,3f
        cp BS
        jp nz,1f
        ld c,CURSOR_LEFT
1:      ld a,(MON_ESCAPE_STATE)
        or a
        jp nz,MON_CRTOUT
        ld a,c
        cp CR
        jp z,show_new_row
        cp LF
        jp z,5f
        and 0x7f
        cp ' '
        jp c,MON_CRTOUT
        jp show_character
5:      ld a,(MON_PRINTING)
        cp CR                   ; That has fed the line already.
        jp z,MON_CRTOUT
        jp show_new_row
2:      ld a,c
        sub SYMBOL_OFFSET
        cp ' '
        jp nc,4f
        ld c,a
4:      ld b,c
        ld c,GRAPHICS_PREFIX
        call MON_CRTOUT
        ld c,b
        jp show_character
3:      ld (hl),a
        ld hl,column            ; The prefix takes no room.
        dec (hl)
        ret p
        ld a,(screen_columns)
        dec a
        ld (hl),a
        ret

show_character:
        ld hl,MON_COLUMNS
        ld a,(MON_CURSOR_COLUMN)
        inc a
        cp (hl)
        jp nz,MON_CRTOUT
; Shows C, which takes the cursor to the next row.
show_new_row:
        ld hl,MON_WINDOW_END
        ld a,(MON_CURSOR_ROW)
        inc a
        cp (hl)
        jp nz,MON_CRTOUT
        call MON_CRTOUT
        ld a,(MON_OPTIONS)
        and OPTION_SCROLL
        ret z
        ld hl,VIDEO_RAM
        ld a,' '
        call scroll_window
        ld hl,ATTRIBUTE_RAM
        ld a,(MON_ATTRIBUTE)
        and ATTRIBUTE_INK|ATTRIBUTE_PAPER
; Moves the rows of the window in the RAM at HL up, and fills the last with A.
scroll_window:
        push af
        ld a,(MON_COLUMNS)
        ld e,a
        ld d,0
        push de
        ld a,(MON_WINDOW_TOP)
        inc a
1:      add hl,de
        dec a
        jp nz,1b
        push hl
        call subtract_hl_de
        ex de,hl
        pop hl
        ld a,(MON_WINDOW_ROWS)
        ld b,a
        jp 4f
2:      ld a,(MON_COLUMNS)
        rrca
        rrca
        rrca
        ld c,a
3:
        .rept 8
        ld a,(hl)
        ld (de),a
        inc hl
        inc de
        .endr
        dec c
        jp nz,3b
4:      dec b
        jp nz,2b
        ex de,hl
        pop de
        pop af
        jp fill_bytes

printer_write:
        call MON_LPTOUT
        ret nc
        jp device_error

; KEY number, text    KEY LIST
statement_key:
        cp TOKEN_LIST
        jp z,list_keys
        call evaluate_byte
        dec a
        cp FUNCTION_KEYS
        jp nc,illegal_call
        push af
        call expect_comma
        call evaluate_text
        ld c,KEY_TEXT_SIZE-1
        call limit_c
        pop af
        push hl
        call key_text
        ex de,hl
        ld a,c
        call copy_short
        xor a
        ld (de),a
        pop hl
        ret

list_keys:
        push hl
        ld de,0
1:      ld a,e
        call key_text
        inc e
        ld a,'F'
        call put_char
        call put_word
        call put_tab
2:      ld a,(hl)
        inc hl
        cp ' '
        call nc,put_char
        or a
        jp nz,2b
        call new_line
        ld a,e
        cp FUNCTION_KEYS
        jp nz,1b
        pop hl
        jp next_char

; BEEP ON and BEEP OFF.
switch_buzzer:
        cp TOKEN_ON
        jp nz,1f
        call MON_BEEP1
        jp next_char
1:      expect 'O'
        expect 'F'
        expect 'F'
        jp MON_BEEP0

; CONSOLE [top] [,[rows] [,[key bar] [,scrolling]]] sets the rows that scroll. There is no key bar.
statement_console:
        ld b,SCREEN_ROWS
        ld a,(MON_WINDOW_TOP)
        call optional_byte
        ld d,a
        inc b
        ld a,(MON_WINDOW_ROWS)
        call optional_byte
        or a
        jp z,illegal_call
        add a,d
        ld c,SCREEN_ROWS
        call limit_c
        ld e,c
        ld b,2
        call optional_byte
        ld a,(MON_OPTIONS)
        and OPTION_SCROLL
        call optional_byte
        ld c,a
        ld a,(MON_OPTIONS)
        and ~OPTION_SCROLL & 0xff
        or c
        ld (MON_OPTIONS),a
        ld a,d
        ld (MON_WINDOW_TOP),a
        ld a,e
        ld (MON_WINDOW_END),a
        sub d
        ld (MON_WINDOW_ROWS),a
        ret

function_csrlin:
        ld a,(MON_CURSOR_ROW)
        jp return_byte
