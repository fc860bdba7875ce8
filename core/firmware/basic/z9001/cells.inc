; The work cells, 0300h-03FFh, and what BASIC uses of the operating system.

; These are where the original has them, as programs read and write them.
WARM_JUMP       = 0x0300
USR_JUMP        = 0x0303
null_count      = 0x0340        ; Plus one.
line_width      = 0x0341
stack_base      = 0x0356
string_floor    = stack_base
current_line    = 0x0358
protect_next    = 0x035d        ; Not 0: the next CSAVE writes a protected file.
protected       = 0x035e        ; Not 0: the program may not be listed or saved.
program_start   = 0x035f
token_buffer    = 0x0361        ; Text is tokenized where it is.
before_line     = 0x0361
line_buffer     = 0x0362
column          = 0x03ac
strings_last    = 0x03b0
variables_start = 0x03d7
arrays_start    = 0x03d9
free_start      = 0x03db
FIRST_LINE      = 0x0401

; Ours fill the gaps between those; the linker script has the rest. `at` goes to an address, and `place` takes
; the next bytes.
        .macro at address
next_place = \address
        .endm

        .macro place name, size=1
\name = next_place
next_place = next_place + \size
        .endm

        at 0x0342
        place auto_active
        place auto_line, 2
        place auto_step, 2
        place port_code, 3
        place borrowed_byte, 3
        place tape_offset
        place tape_block
        place page_lines

        at 0x03b2
        place temporaries, TEMPORARIES*VALUE_SIZE
        place addend, 4
        place number_source, 2
        place digit_text, DIGITS
        at temporaries          ; RENUMBER makes no strings.
        .irp name, from, to, new, step, growth, action, line
        place renumber_\name, 2
        .endr
        place walk_line, 2
        place walk_number, 2

        at 0x03dd
        place number_text, 16
        place right_operand, VALUE_SIZE
        place random_state, 4
        place usr_value, VALUE_SIZE
        place subscripts
        place array_text, 2
        place array_return, 2
        place array_head, 2
        at number_text          ; No number is formatted during a function, or during a search of the tape.
        place series_power, VALUE_SIZE
        place reduced, VALUE_SIZE
        place whole_part, VALUE_SIZE
        at number_text
        place tape_name, 8

OS_WARM_START = 0x0000
OS_CALL       = 0x0005          ; C = the function. Keeps all but its results; carry on an error.
OS_READ_KEY   = 1
OS_WRITE      = 2
OS_PRINT      = 5
OS_STICKS     = 6
OS_PEEK_KEY   = 11
OS_SET_CURSOR = 18

OS_TAPE_BUFFER = 0x001b
OS_ATTRIBUTE   = 0x0027
OS_LAST_RAM    = 0x0036
OS_WINDOW      = 0x003b         ; The rows and columns just outside it, counted from 1: top, bottom, left, right.
OS_BLOCK       = 0x006b
TAPE_BLOCK     = 0x0080

OS_READ_BLOCK  = 0xff59
OS_WRITE_BLOCK = 0xfed6         ; BC = periods of leader.
OS_END_TAPE    = 0xfae3         ; Gives the timers back to the keyboard and the clock. Keeps all registers.

SCREEN         = 0xec00
COLOUR_RAM     = 0xe800
SCREEN_ROWS    = 24
SCREEN_COLUMNS = 40
PORT_BORDER    = 0x88

KEY_ERASE_LINE = 0x02
KEY_LEFT       = 0x08
KEY_RIGHT      = 0x09
KEY_PAUSE      = 0x13
KEY_END        = 0x18
KEY_HOME       = 0x19
KEY_INSERT     = 0x1a
KEY_LIST       = 0x1c
KEY_RUN        = 0x1d
KEY_CONT       = 0x1e
KEY_DELETE     = 0x1f
CLEAR_WINDOW   = 0x0c
