; The double-escape commands of our GRIP ROM, for the ROM and for programs on the host.
; Each is ESC ESC, its letter and its arguments; docs/machines/grip1.md has the details.
;   n      a digit
;   x, y   a pixel, from the top left, as two bytes: GRIP_BIAS + value / 32, GRIP_BIAS + value mod 32
;   hh     a byte as two hex digits
;   data   any number of hh, then GRIP_END_OF_DATA

GRIP_WIDTH              equ 768
GRIP_HEIGHT             equ 280
GRIP_BIAS               equ 0x20
GRIP_END_OF_DATA        equ '.'
GRIP_ANSWER             equ 0x1c        ; Starts an answer, which CR ends.

GRIP_INK_CLEAR          equ '0'
GRIP_INK_SET            equ '1'
GRIP_INK_INVERT         equ '2'

; As in the original ROM.
GRIP_RECEIVE_RATE       equ '0'         ; n
GRIP_SEND_RATE          equ '1'         ; n
GRIP_FORMAT             equ '2'         ; one byte of flags
GRIP_KEYBOARD_RATE      equ '3'         ; n

; Our own.
GRIP_CHARACTER_SET      equ 'A'         ; n
GRIP_BOX                equ 'B'         ; ink x y x y
GRIP_CLOCK              equ 'C'         ; six digits
GRIP_DEFINE_SYMBOL      equ 'D'         ; hh, nine hh
GRIP_STATUS_LINE        equ 'E'         ; n
GRIP_TYPEFACE           equ 'F'         ; n
GRIP_GET_BITMAP         equ 'G'         ; x y hh
GRIP_ROWS               equ 'H'         ; two digits
GRIP_VECTOR_INK         equ 'I'         ; ink
GRIP_RUN_PROGRAM        equ 'J'
GRIP_KEY_STRING         equ 'K'         ; hh data
GRIP_LINE               equ 'L'         ; ink x y x y
GRIP_MELODY             equ 'M'         ; data
GRIP_MODE               equ 'N'         ; n
GRIP_SPOOL_OUTLET       equ 'O'         ; n
GRIP_PIXEL              equ 'P'         ; ink x y
GRIP_QUERY_PIXEL        equ 'Q'         ; x y
GRIP_READ_PEN           equ 'R'
GRIP_SCRIPT             equ 'S'         ; n
GRIP_TEST_PICTURE       equ 'T'
GRIP_UNDERLINE          equ 'U'         ; n
GRIP_VOLUME             equ 'V'         ; n
GRIP_WRITE_BITMAP       equ 'W'         ; x y data
GRIP_LOAD_PROGRAM       equ 'X'         ; data
GRIP_SHOW_SYMBOL        equ 'Y'         ; hh
GRIP_RESET              equ 'Z'
GRIP_V24_INPUT          equ '<'         ; n
GRIP_LOCAL              equ '='         ; n
GRIP_SPOOL              equ '>'         ; data
GRIP_DISCARD_SPOOL      equ '!'
