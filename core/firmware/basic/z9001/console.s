; The keyboard and the console, through the operating system.

; Programs time their games and tunes with empty loops. This many rounds of waiting before each statement make
; such a loop as slow as the original's.
PACE = 64
TENTH_SECOND = 9300             ; Rounds of the loop in PAUSE.

console_sink:
        ld e,c
        ld c,OS_WRITE
        jp OS_CALL

printer_sink:
        ld e,c
        ld c,OS_PRINT
        call OS_CALL
        ret nc
        jp device_error

; These two keep BC, DE and HL. A = the key that waits and stays, or with Z none.
peek_key:
        ld a,OS_PEEK_KEY
        jr 1f
; A = the next key; waits for it.
read_key:
        ld a,OS_READ_KEY
1:      push bc
        ld c,a
        call OS_CALL
        pop bc
        or a
reset_target:
        ret

; STOP stops the program, and PAUSE holds it until CONT. Other keys stay. Keeps BC, DE and HL.
check_break:
        ld a,PACE
1:      dec a
        jr nz,1b
        call peek_key
        cp CTRL_C
        jr z,read_program_key
        cp KEY_PAUSE
        ret nz
wait_for_cont:
        call read_program_key
        cp KEY_CONT
        jr nz,wait_for_cont
        ret

read_program_key:
        call read_key
        cp CTRL_C
        ret nz
        jp break_program

function_inkey:
        call peek_key
        jp z,empty_string
        call read_program_key
        jp function_chr

; PAUSE [tenths of a second]. CONT cuts it short.
statement_pause:
        jr z,wait_for_cont
        call evaluate_integer
1:      dec de
        ld a,d
        or a
        ret m
        ld bc,TENTH_SECOND
2:      dec bc
        ld a,b
        or c
        jr nz,2b
        call check_break
        cp KEY_CONT
        jr nz,1b
        jr read_key

read_command:
        ld a,'>'
        call put_char
        jp read_line

; On an empty line the keys LIST, RUN and CONT enter their commands. Keeps BC, as the editor has them.
read_edit_key:
        call read_key
        inc b
        dec b
        ret nz
        ld e,a
        sub KEY_LIST
        cp 3
        ld a,e
        ret nc
        call is_direct
        ret nz
        ld hl,command_keys-KEY_LIST
        ld d,b
        add hl,de
        ld a,(hl)
        push af
        call select_line_buffer
        pop af
        call put_keyword
        call select_console
        ld a,(line_length)
        ld b,a
        ld c,0
        ld a,CR
        ret

command_keys:
        .byte TOKEN_LIST, TOKEN_RUN, TOKEN_CONT

cursor_left:
        ld a,KEY_LEFT
        jp put_unwrapped

; Parses "#n" if it is there. A = n: 0 the console, 1 the tape, 2 the printer. Z for the console.
parse_channel:
        ld a,(hl)
        cp '#'
        ld a,0
        jr nz,1f
        call next_char
        call digit_here
        jp nc,syntax_error
        push af
        call next_char
        pop af
1:      or a
        ret

; The same where only the console will do.
skip_console_channel:
        call parse_channel
        ret z
        jp device_error

; Selects the printer for the channel A. Keeps HL.
select_printer:
        cp 2
        jp nz,device_error
        push hl
        ld hl,printer_sink
        call select_sink
        pop hl
        ret

statement_null:
        call evaluate_byte
        inc a
        ld (null_count),a
        ret

statement_width:
        call evaluate_byte
        ld (line_width),a
        ret

statement_lines:
        call evaluate_byte
        ld (page_lines),a
        ret

function_pos:
        ld a,(column)
        jp return_byte

function_joyst:
        ld c,OS_STICKS
        call OS_CALL
        dec e
        ld a,c
        jp z,return_byte
        dec e
        ld a,b
        jp z,return_byte
        jp illegal_call

forbid_protected:
        ld a,(protected)
        or a
        ret z
        jp illegal_call

; LIST [line], LIST#2 [line], LIST#1"name". The console gets a page at a time.
statement_list:
        call forbid_protected
        call parse_channel
        cp 1
        jp z,list_to_tape
        call nc,select_printer
        call parse_line_number
        jp nz,syntax_error
        call list_program
        jp ready

; Lists from the line DE on.
list_program:
        call find_line
        call new_line
1:      ld a,(page_lines)
        ld b,a
2:      call is_end_mark
        ret z
        push bc
        call list_line
        call new_line
        pop bc
        ld a,(sink)
        cp console_sink & 0xff
        jr nz,2b
        call check_break
        djnz 2b
        call is_end_mark
        call nz,read_program_key
        jr 1b
