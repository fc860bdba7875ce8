; Taking file names and numbers from the line, which ends with a zero.
        .include "dos/dos.inc"
        .globl skip_blanks, parse_into_fcb, parse_file_name, parse_number, parse_one_file

; HL = line_position, moved to the next character that is not blank. A = that character; Z at the end.
skip_blanks:
        ld hl,(line_position)
        dec hl
1:      inc hl
        ld a,(hl)
        cp ' '
        jp z,1b
        cp TAB
        jp z,1b
        ld (line_position),hl
        or a
        ret

; A name that must be there and stand for one file.
parse_one_file:
        call parse_into_fcb
        jp nz,1f
        ld a,(fcb+FCB_NAME)
        cp ' '
        ret nz
1:      ld hl,one_name_text
        jp complain_about_word

parse_into_fcb:
        ld de,fcb
        xor a
        ld (fcb+FCB_RECORD),a
; Fills the 16 bytes at DE from the next word. NZ if it has wildcards; C counts them.
parse_file_name:
        call skip_blanks
        ld (word_start),hl
        ld c,0
        jp z,1f
        sub 'A' - 1
        ld b,a
        inc hl
        ld a,(hl)
        inc hl
        cp ':'
        ld a,b
        jp z,1f
        dec hl
        dec hl
        xor a
1:      ld (de),a
        inc de
        ld b,NAME_LENGTH
        call parse_field
        cp '.'
        jp nz,2f
        inc hl
2:      ld b,TYPE_LENGTH
        call parse_field
        ld (line_position),hl
        ex de,hl
        ld b,FCB_BLOCKS - FCB_EXTENT
        call fill_with_zeros
        ld a,c
        or a
        ret

; Fills the B bytes at DE from HL, and passes over what is too long. A = the delimiter.
parse_field:
        call is_delimiter
        ld a,' '
        jp z,2f
        ld a,(hl)
        cp '*'
        ld a,'?'
        jp z,1f
        ld a,(hl)
        inc hl
        cp '?'
        jp nz,2f
1:      inc c
2:      ld (de),a
        inc de
        dec b
        jp nz,parse_field
3:      call is_delimiter
        ret z
        inc hl
        jp 3b

; Z if the character at HL, which comes in A, ends a name.
is_delimiter:
        ld a,(hl)
        cp ' ' + 1
        jp c,1f
        cp '.'
        ret z
        cp ':'                          ; : ; < = >
        ret c
        cp '>'
        ret nc
1:      cp a
        ret

; A = a decimal number up to 255.
parse_number:
        call skip_blanks
        ld (word_start),hl
        ld b,0
1:      ld a,(hl)
        sub '0'
        cp 10
        jp nc,3f
        ld c,10
2:      add a,b
        jp c,3f
        dec c
        jp nz,2b
        ld b,a
        inc hl
        call is_delimiter
        jp nz,1b
        ld (line_position),hl
        ld a,b
        ret
3:      ld hl,number_text
        jp complain_about_word

one_name_text:
        .asciz "Name one file."
        .globl number_text
number_text:
        .asciz "Bad number."
