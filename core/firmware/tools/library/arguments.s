; Taking words from the command line. `cursor` points at the next character; the line ends with a zero.
        .include "tools/tool.inc"
        .globl take_command_tail, take_line, next_character, take_character, take_if, require_end
        .globl choose_word, parse_drive, parse_file_name, parse_one_file, has_wildcards, is_name_character
        .globl parse_number, to_upper_case, clear_fcb_position, try_file_name, cursor

take_command_tail:
        ld hl,COMMAND_TAIL
; Takes the line at HL, which starts with its length.
take_line:
        ld a,(hl)
        and RECORD_SIZE - 1
        ld b,a
        ex de,hl
        ld hl,line
        ld (cursor),hl
1:      ld (hl),0
        dec b
        ret m
        inc de
        ld a,(de)
        call to_upper_case
        ld (hl),a
        inc hl
        jp 1b

to_upper_case:
        cp 'a'
        ret c
        cp 'z' + 1
        ret nc
        sub 'a' - 'A'
        ret

; Passes over blanks. A = the next character, with Z at the end; HL = cursor. Keeps BC and DE.
next_character:
        ld hl,(cursor)
1:      ld (cursor),hl
        ld a,(hl)
        or a
        ret z
        cp ' ' + 1
        inc a
        dec a
        ret nc
        inc hl
        jp 1b

; As next_character, and steps over it.
take_character:
        call next_character
        ret z
        inc hl
        ld (cursor),hl
        ret

; Z if the next character is A, which is then taken. Changes B.
take_if:
        ld b,a
        call next_character
        cp b
        ret nz
        inc hl
        ld (cursor),hl
        ret

; Every tool has a `usage`.
require_end:
        call next_character
        ret z
        jp usage

; If the next word is in the table at HL, takes it and returns its value in HL. Carry: it is not.
choose_word:
        ex de,hl
1:      ld a,(de)
        cp 1
        ret c
        call next_character
2:      ld a,(de)
        or a
        jp z,4f
        cp (hl)
        jp nz,3f
        inc de
        inc hl
        jp 2b
3:      ld a,(de)
        inc de
        or a
        jp nz,3b
        inc de
        inc de
        jp 1b
4:      ld a,(hl)
        call is_name_character
        jp nc,3b
        ld (cursor),hl
        ex de,hl
        inc hl
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        or a
        ret

; Carry if A cannot be part of a file name. Wildcards can. Keeps all registers.
is_name_character:
        cp ' ' + 1
        ret c
        cp DEL
        ccf
        ret c
        push hl
        ld hl,delimiters
1:      cp (hl)
        scf
        jp z,2f
        inc hl
        inc (hl)
        dec (hl)
        jp nz,1b
        or a
2:      pop hl
        ret

; A = the drive that comes next, from 1, or 0 and Z. Keeps DE.
parse_drive:
        call next_character
        ret z
        sub 'A' - 1
        ld b,a
        inc hl
        ld a,(hl)
        cp ':'
        jp nz,1f
        inc hl
        ld (cursor),hl
        ld a,b
        or a
        ret
1:      xor a
        ret

; As parse_file_name, for a name that must be there and have no wildcards.
parse_one_file:
        call parse_file_name
        jp z,usage
        call has_wildcards
        ret nz
        fail_with "Name one file, without * or ?."

; Makes an FCB at DE from the next word. Z if it has no name, but at most a drive. Keeps DE.
parse_file_name:
        call try_file_name
        load_text "A file name has at most 8 characters, a dot, and 3 more."
        jp c,fail
        inc de
        ld a,(de)
        dec de
        cp ' '
        ret

; The same, but a name that is too long sets the carry.
try_file_name:
        call clear_fcb_position
        push de
        call parse_drive
        ld (de),a
        ld hl,(cursor)
        ld b,NAME_LENGTH
        call parse_field
        jp c,2f
        cp '.'
        jp nz,1f
        inc hl
1:      ld b,TYPE_LENGTH
        call parse_field
        ld (cursor),hl
2:      pop de
        ret

; Fills the B bytes after DE from HL. A = the delimiter. Carry: there are more.
parse_field:
        ld a,(hl)
        call is_name_character
        ld c,' '
        jp c,1f
        ld c,'?'
        cp '*'
        jp z,1f
        ld c,a
        inc hl
1:      inc de
        ld a,c
        ld (de),a
        dec b
        jp nz,parse_field
        ld a,(hl)
        cp '*'
        jp nz,2f
        inc hl
2:      ld a,(hl)
        call is_name_character
        ccf
        ret

; Clears all that follows the name in the FCB at DE. Keeps DE.
clear_fcb_position:
        ld hl,FCB_EXTENT
        add hl,de
        ld b,FCB_SIZE - FCB_EXTENT
        xor a
        jp fill_bytes

; Z if the FCB at DE has. Keeps DE.
has_wildcards:
        ld h,d
        ld l,e
        ld b,FILE_NAME_LENGTH
        ld a,'?'
1:      inc hl
        cp (hl)
        ret z
        dec b
        jp nz,1b
        or a
        ret

; A = the number of one or two digits that comes next.
parse_number:
        call take_character
        sub '0'
        cp 10
        jp nc,usage
        ld b,a
        ld a,(hl)
        sub '0'
        cp 10
        ld c,a
        ld a,b
        ret nc
        inc hl
        ld (cursor),hl
        add a,a
        add a,a
        add a,b
        add a,a
        add a,c
        ret

delimiters:
        .asciz ".,:;<=>[]"

        .section .bss
cursor: .space 2
line:   .space RECORD_SIZE
