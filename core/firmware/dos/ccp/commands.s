; The built-in commands.
        .include "dos/dos.inc"
        .globl run_command

COMMAND_NAME_LENGTH = 5                 ; Always with a space at the end.
NAMES_PER_ROW = 4
LAST_USER = 15
DRIVE_BITS = 0x0f

        .macro command name, routine
        .ascii "\name"
        .word \routine
        .endm

commands:
        command "DIR  ", list_directory
        command "ERA  ", erase_files
        command "REN  ", rename
        command "SAVE ", save_memory
        command "TYPE ", type_file
        command "USER ", change_user
        .byte 0

; Runs the command that the FCB names.
run_command:
        ld hl,commands
1:      ld a,(hl)
        or a
        jp z,run_program
        ld de,fcb+FCB_NAME
        ld bc,COMMAND_NAME_LENGTH << 8
2:      ld a,(de)
        xor (hl)
        or c
        ld c,a
        inc de
        inc hl
        dec b
        jp nz,2b
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        or a
        jp nz,1b
        ex de,hl
        jp (hl)

list_directory:
        call parse_into_fcb
        ld hl,fcb+FCB_NAME
        ld a,(hl)
        cp ' '
        jp nz,2f
        ld b,FILE_NAME_LENGTH
1:      ld (hl),'?'
        inc hl
        dec b
        jp nz,1b
2:      ld b,0                          ; Counts the names.
        ld c,BDOS_SEARCH_FIRST
3:      push bc
        call call_with_fcb
        pop bc
        jp z,4f
        call list_entry
        push bc
        call is_interrupted
        pop bc
        ret z
        ld c,BDOS_SEARCH_NEXT
        jp 3b
4:      or b
        ret nz
        call print_new_line
        ld hl,no_file_text
        jp print_text

; Shows entry A (from 1) of the record at DEFAULT_DMA as name number B, unless it is a system file.
list_entry:
        rrca
        rrca
        rrca
        add a,(DEFAULT_DMA - ENTRY_SIZE) & 0xff
        ld e,a
        ld d,DEFAULT_DMA >> 8
        ld hl,FCB_SYSTEM
        add hl,de
        ld a,(hl)
        or a
        ret m
        ld a,b
        inc b
        and NAMES_PER_ROW - 1
        ld a,' '
        call z,start_directory_row
        call print_a
        ld a,':'
        call print_a
        ld c,NAME_LENGTH
        call list_name_part
        ld c,TYPE_LENGTH
; Shows a space and the C characters after DE.
list_name_part:
        ld a,' '
        call print_a
1:      inc de
        ld a,(de)
        and ~ATTRIBUTE_BIT
        call print_a
        dec c
        jp nz,1b
        ret

; A = the drive's letter.
start_directory_row:
        call print_new_line
        ld a,(active_drive)
        add a,'A'
        ret

erase_files:
        call parse_into_fcb
        cp FILE_NAME_LENGTH
        jp nz,1f
        call print_new_line
        ld hl,erase_all_text
        call print_text
        call read_console_line
        ld hl,(line_length)
        inc l
        dec l
        ret z
        ld a,h
        or 'y' - 'Y'
        cp 'y'
        ret nz
1:      ld c,BDOS_DELETE
; Calls function C for a file that must exist.
require_file:
        call call_with_fcb
        ret nz
        ld hl,no_file_text
        jp complain

; REN NEW=OLD. Either name may have the drive.
rename:
        call parse_one_file
        ld hl,fcb
        ld de,fcb+FCB_NEW_NAME
        ld c,FCB_NEW_NAME
        call copy_bytes
        call skip_blanks
        cp '='
        jp nz,rename_usage
        inc hl
        ld (line_position),hl
        call parse_one_file
        ld hl,fcb+FCB_NEW_NAME
        ld a,(fcb)
        or a
        jp nz,1f
        ld a,(hl)
1:      ld (fcb),a
        inc (hl)
        dec (hl)
        jp z,2f
        cp (hl)
        jp nz,rename_usage
2:      ld (hl),a
        ex de,hl
        ld c,BDOS_SEARCH_FIRST
        call BDOS
        inc a
        ld hl,file_exists_text
        jp nz,complain
        ld c,BDOS_RENAME
        jp require_file

rename_usage:
        ld hl,rename_text
        jp complain

; SAVE PAGES NAME
save_memory:
        call parse_number
        push af
        call parse_one_file
        ld c,BDOS_MAKE
        call call_with_fcb
        jp z,cannot_save
        pop af
        ld de,PROGRAM_START
        add a,d
        ld b,a                          ; The page after the last.
1:      ld a,d
        cp b
        jp z,2f
        push bc
        push de
        call use_dma
        ld c,BDOS_WRITE
        call call_with_fcb
        dec a
        jp nz,cannot_save
        pop hl
        pop bc
        ld de,RECORD_SIZE
        add hl,de
        ex de,hl
        jp 1b
2:      ld c,BDOS_CLOSE
        call call_with_fcb
        ret nz
cannot_save:
        ld hl,cannot_save_text
        jp complain

type_file:
        call parse_one_file
        ld c,BDOS_OPEN
        call require_file
        call print_new_line
1:      call is_interrupted
        ret z
        ld de,DEFAULT_DMA
        call read_record_to
        ret nz
        ld hl,DEFAULT_DMA
2:      ld a,(hl)
        cp CTRL_Z
        ret z
        call type_a
        inc l
        jp nz,2b
        jp 1b

; Texts from today's computers end their lines with LF alone, and would run off to the right. Keeps HL.
type_a:
        ld b,a
        ld a,(last_typed)
        ld c,a
        ld a,b
        ld (last_typed),a
        cp LF
        jp nz,print_a
        ld a,c
        cp CR
        jp nz,print_new_line
        ld a,b
        jp print_a

change_user:
        call parse_number
        cp LAST_USER + 1
        ld hl,number_text
        jp nc,complain_about_word
        rlca
        rlca
        rlca
        rlca
        ld b,a
        ld hl,USER_AND_DRIVE
        ld a,(hl)
        and DRIVE_BITS
        or b
        ld (hl),a
        ret

no_file_text:     .asciz "No file."
file_exists_text: .asciz "That file exists."
erase_all_text:   .asciz "Erase all (Y/N)? "
rename_text:      .asciz "Use REN NEW=OLD."
cannot_save_text: .asciz "No room to save."
