; The words of the Z 9001's BASIC, in the order of their tokens from 80h on, and turning text into tokens.

DOLLAR  = '$'
BRACKET = '('

; Applies a macro to each token in turn.
        .macro vocabulary action
        \action END, KIND_STATEMENT, statement_end
        \action FOR, KIND_STATEMENT, statement_for
        \action NEXT, KIND_STATEMENT, statement_next
        \action DATA, KIND_STATEMENT, skip_statement
        \action INPUT, KIND_STATEMENT, statement_input
        \action DIM, KIND_STATEMENT, statement_dim
        \action READ, KIND_STATEMENT, statement_read
        \action LET, KIND_STATEMENT, statement_let
        \action GOTO, KIND_STATEMENT, statement_goto
        \action RUN, KIND_STATEMENT, statement_run
        \action IF, KIND_STATEMENT, statement_if
        \action RESTORE, KIND_STATEMENT, statement_restore
        \action GOSUB, KIND_STATEMENT, statement_gosub
        \action RETURN, KIND_STATEMENT, statement_return
        \action REM, KIND_STATEMENT, skip_line
        \action STOP, KIND_STATEMENT, statement_stop
        \action OUT, KIND_STATEMENT, statement_out
        \action ON, KIND_STATEMENT, statement_on
        \action NULL, KIND_STATEMENT, statement_null
        \action WAIT, KIND_STATEMENT, statement_wait
        \action DEF, KIND_STATEMENT, statement_def
        \action POKE, KIND_STATEMENT, statement_poke
        \action DOKE, KIND_STATEMENT, statement_doke
        \action AUTO, KIND_STATEMENT, statement_auto
        \action LINES, KIND_STATEMENT, statement_lines
        \action CLS, KIND_STATEMENT, statement_cls
        \action WIDTH, KIND_STATEMENT, statement_width
        \action BYE, KIND_STATEMENT, statement_bye
        \action REMARK, KIND_STATEMENT, skip_line, symbol='!'
        \action CALL, KIND_STATEMENT, statement_call
        \action PRINT, KIND_STATEMENT, statement_print
        \action CONT, KIND_STATEMENT, statement_cont
        \action LIST, KIND_STATEMENT, statement_list
        \action CLEAR, KIND_STATEMENT, statement_clear
        \action CLOAD, KIND_STATEMENT, statement_cload
        \action CSAVE, KIND_STATEMENT, statement_csave
        \action NEW, KIND_STATEMENT, statement_new
        \action TAB, suffix=BRACKET
        \action TO
        \action FN, KIND_OWN, function_fn
        \action SPC, suffix=BRACKET
        \action THEN
        \action NOT, KIND_OWN, function_not
        \action STEP
        \action PLUS, BINDS_SUM, operator_add, symbol='+'
        \action MINUS, BINDS_SUM, operator_subtract, symbol='-'
        \action TIMES, BINDS_PRODUCT, operator_multiply, symbol='*'
        \action SLASH, BINDS_PRODUCT, operator_divide, symbol='/'
        \action POWER, BINDS_POWER, operator_power, symbol='^'
        \action AND, BINDS_AND, operator_and
        \action OR, BINDS_OR, operator_or
        \action GREATER, BINDS_RELATION, operator_compare, symbol='>'
        \action EQUALS, BINDS_RELATION, operator_compare, symbol='='
        \action LESS, BINDS_RELATION, operator_compare, symbol='<'
        \action SGN, KIND_FLOAT, function_sgn
        \action INT, KIND_FLOAT, float_floor
        \action ABS, KIND_FLOAT, float_abs
        \action USR, KIND_FLOAT, function_usr
        \action FRE, KIND_VALUE, function_fre
        \action INP, KIND_BYTE, function_inp
        \action POS, KIND_VALUE, function_pos
        \action SQR, KIND_FLOAT, function_sqr
        \action RND, KIND_FLOAT, random_number
        \action LN, KIND_FLOAT, function_log
        \action EXP, KIND_FLOAT, function_exp
        \action COS, KIND_FLOAT, function_cos
        \action SIN, KIND_FLOAT, function_sin
        \action TAN, KIND_FLOAT, function_tan
        \action ATN, KIND_FLOAT, function_atn
        \action PEEK, KIND_ADDRESS, function_peek
        \action DEEK, KIND_ADDRESS, function_deek
        \action PI, KIND_OWN, function_pi
        \action LEN, KIND_TEXT, return_byte
        \action STR, KIND_VALUE, function_str, suffix=DOLLAR
        \action VAL, KIND_TEXT, function_val
        \action ASC, KIND_TEXT, function_asc
        \action CHR, KIND_BYTE, function_chr, suffix=DOLLAR
        \action LEFT, KIND_OWN, function_left, suffix=DOLLAR
        \action RIGHT, KIND_OWN, function_right, suffix=DOLLAR
        \action MID, KIND_OWN, function_mid, suffix=DOLLAR
        \action LOAD, KIND_STATEMENT, statement_load
        \action TRON, KIND_STATEMENT, statement_tron
        \action TROFF, KIND_STATEMENT, statement_troff
        \action EDIT, KIND_STATEMENT, statement_edit
        \action ELSE, KIND_STATEMENT, skip_line
        \action INKEY, KIND_OWN, function_inkey, suffix=DOLLAR
        \action JOYST, KIND_BYTE, function_joyst
        \action STRING, KIND_OWN, function_string, suffix=DOLLAR
        \action INSTR, KIND_OWN, function_instr
        \action RENUMBER, KIND_STATEMENT, statement_renumber
        \action DELETE, KIND_STATEMENT, statement_delete
        \action PAUSE, KIND_STATEMENT, statement_pause
        \action BEEP, KIND_STATEMENT, statement_beep
        \action WINDOW, KIND_STATEMENT, statement_window
        \action BORDER, KIND_STATEMENT, statement_border
        \action INK, KIND_STATEMENT, statement_ink
        \action PAPER, KIND_STATEMENT, statement_paper
        \action AT
        .endm

        .macro define_token name, kind=KIND_WORD, routine=0, suffix=0, symbol=0
TOKEN_\name = token
        .byte \kind
        .word \routine
token = token + 1
        .endm

        .macro spell_token name, kind=0, routine=0, suffix=0, symbol=0
        .if \symbol
        .byte \symbol | LAST_LETTER
        .else
        spell \name, \suffix
        .endif
        .endm

token = FIRST_TOKEN
token_table:
        vocabulary define_token
LAST_TOKEN = token - 1

FIRST_OPERATOR = TOKEN_PLUS
OPERATORS      = TOKEN_LESS - FIRST_OPERATOR + 1

spellings:
        vocabulary spell_token
unknown_spelling:
        .byte '?' | LAST_LETTER

; Prints the keyword of the token A. Keeps HL.
put_keyword:
        ld de,unknown_spelling
        cp LAST_TOKEN+1
        jp nc,put_spelling
        ld de,spellings
        ld b,a
1:      dec b
        jp p,put_spelling
        call skip_spelling
        jr 1b

; Tokenizes the text at HL, which is in line_buffer. HL = token_buffer, BC = the length; three zeros follow,
; as behind a program. Keywords are found anywhere, and the first in the table wins.
tokenize:
        ld de,token_buffer
1:      ld a,(hl)
        or a
        jr z,4f
        push hl
        cp QUOTE
        jr z,2f
        pop hl
        call next_word
        ld (de),a
        inc de
        inc hl
        push hl
        cp TOKEN_DATA
        call z,skip_statement
        cp TOKEN_REM
        call z,skip_line
        cp TOKEN_REMARK
        call z,skip_line
        jr 3f
2:      call skip_quoted
        jr z,3f
        inc hl
3:      ld a,l                  ; What has been passed over is copied as it is.
        pop hl
        sub l
        call copy_short
        jr 1b
4:      ld a,e
        sub token_buffer & 0xff
        ld c,a
        ld b,0
        ex de,hl
        ld de,3
        call clear_bytes
        ld hl,token_buffer
        ret

; A = the token of the keyword at HL, with HL at its last character; or else the character. Keeps DE.
next_word:
        ld a,(hl)
        cp '?'
        ld a,TOKEN_PRINT
        ret z
        call digit_here
        ld a,(hl)
        ret c
        push de
        ld de,spellings
        ld b,FIRST_TOKEN
1:      push hl
2:      call capital_here
        ld c,a
        ld a,(de)
        and ~LAST_LETTER & 0xff
        cp c
        jr nz,3f
        ld a,(de)
        cp c
        jr nz,5f
        inc de
        inc hl
        jr 2b
3:      pop hl
        call skip_spelling
        inc b
        ld a,b
        cp LAST_TOKEN+1
        jr nz,1b
        pop de
        call capital_here
        or a
        ret p
        ld a,'?'                ; A graphic symbol would pass for a token.
        ret
5:      pop de
        pop de
        ld a,b
        ret
