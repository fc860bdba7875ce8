; LOAD, MERGE, SAVE and RUN with programs as plain text.

        cell first_program_byte ; Of the file that is being loaded.
        cell saving             ; Not 0 while the program is listed to a file.

; BASIC NAME: the DOS has parsed the name.
run_command_line:
        ld hl,DEFAULT_FCB
        ld de,name_fcb
        call copy_name
        ld hl,program_type
        ld de,name_fcb+FCB_TYPE
        ld a,(de)
        cp ' '
        ld a,TYPE_LENGTH
        call z,copy_short
        call forbid_wildcards
        ld a,(name_fcb+FCB_DRIVE)
        call check_drive
        jp load_and_run

; Parses ",R", if it is there; then Z.
parse_run_option:
        call accept_comma
        jp nz,1f
        expect 'R'
        jp expect_end
1:      call expect_end
        or 1
        ret

run_file:
        call parse_program_name
        call parse_run_option
        call nz,close_all_files
        jp load_and_run

statement_load:
        call parse_program_name
        call parse_run_option
        jp z,load_and_run
        call close_all_files
        call load_program
        jp ready

; Files stay open.
load_and_run:
        call load_program
        call forget_recalled
        ld hl,(program_start)
        dec hl
        ex de,hl
        jp run_from

statement_merge:
        call parse_program_name
        call expect_end
        call open_program
        call merge_lines
        jp ready

load_program:
        call open_program
        call new_program
merge_lines:
        ld hl,DIRECT_MODE
        ld (current_line),hl
1:      call read_program_line
        jp c,close_file
        call enter_line
        jp 1b

; HL = the next line of the file that is not empty. Carry at the end.
read_program_line:
        ld a,(first_program_byte)
        cp MBASIC_MARK
        jp z,read_mbasic_line
        call read_file_line
        ret c
2:      jp z,line_too_long
        call is_line_continued
        jp nc,3f
        ld a,b
        or a
        jp z,line_too_long
        ld (hl),' '
        inc hl
        dec b
        call continue_file_line
        jp 2b
3:      ld hl,line_buffer-1
1:      inc hl
        ld a,(hl)
        or a
        jp z,read_program_line
        jp m,1b                 ; Such as the mark that some editors put before UTF-8.
        cp ' '+1
        jp c,1b
        call digit_here
        jp nc,direct_statement_in_file
        or a
        ret

; Behind a line end: carry if it was MBASIC's LF CR, which breaks a line without ending it. Keeps B and HL.
is_line_continued:
        push hl
        call peek_file_byte
        xor CR
        jp nz,1f
        call read_file_byte
        call peek_file_byte
        ccf
        jp nc,1f
        cp LF
        jp z,1f
        cp CR
        jp z,1f
        call digit_here
        ccf
1:      pop hl
        ret

; Opens the file in name_fcb as number 0. If there is a program to lose, all lines are checked first.
open_program:
        call 2f
        ld hl,(program_start)
        call is_end_mark
        ret z
1:      call read_program_line
        jp nc,1b
2:      xor a
        call choose_file
        ld a,MODE_INPUT
        call open_file
        call peek_file_byte
        ld (first_program_byte),a
        cp PROTECTED_MARK
        jp z,unreadable_program
        ld c,MBASIC_MARK
        jp accept_file_byte

; The program is written under another type first, so that a full disk does not cost the old copy.
statement_save:
        call parse_program_name
        call accept_comma
        jp nz,1f
        expect 'A'
1:      call expect_end
        push hl
        xor a
        call forbid_open_file
        call forbid_read_only
        ld hl,name_fcb+FCB_TYPE
        call load_value
        push bc
        push de
        ld hl,scratch_type
        ld de,name_fcb+FCB_TYPE
        ld a,TYPE_LENGTH
        call copy_short
        call keep_old_name
        xor a
        call choose_file
        ld a,MODE_OUTPUT
        call open_file
        ld hl,saving
        inc (hl)
        ld hl,(file)
        call select_device
        ld de,0
        ld bc,LAST_LINE_NUMBER
        call list_range
        call select_console
        xor a
        call choose_file
        call close_file
        xor a
        ld (saving),a
        pop de
        pop bc
        ld hl,name_fcb+FCB_TYPE
        call store_value
        call delete_named_files
        pop hl
        jp rename_file

; An error leads here: removes what a SAVE has written so far.
abandon_saving:
        ld hl,saving
        ld a,(hl)
        or a
        ret z
        xor a
        ld (hl),a
        call choose_file
        call close_file
        ld c,BDOS_DELETE
        jp call_bdos_for_name

scratch_type:
        .ascii "$$$"
