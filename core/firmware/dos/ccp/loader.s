; Running a program from a .COM file.
        .include "dos/dos.inc"
        .globl run_program, unknown_command

DRIVE_A = 1

; Runs the program that the FCB names. Without a drive it is also sought on A:, and last under user 0.
run_program:
        ld hl,program_type
        ld de,fcb+FCB_TYPE
        ld b,TYPE_LENGTH
        ld a,(de)
        sub ' '
        ld c,a                          ; 0 if no type was given.
1:      ld a,c
        or a
        ld a,(de)
        call z,take_character
        cp (hl)
        jp nz,unknown_command
        inc hl
        inc de
        dec b
        jp nz,1b
        call open_program
        jp nz,load_program
        ld hl,fcb+FCB_DRIVE
        or (hl)
        jp nz,2f
        ld (hl),DRIVE_A
        call open_program
        jp nz,load_program
2:      ld a,(user)
        or a
        jp z,unknown_command
        xor a
        call set_user
        call open_program
        jp nz,load_program
unknown_command:
        ld hl,unknown_text
        jp complain_about_word

take_character:
        ld a,(hl)
        ld (de),a
        ret

; Z and A = 0 if it is not there.
open_program:
        ld c,BDOS_OPEN
        jp call_with_fcb

load_program:
        ld hl,PROGRAM_START
1:      ld a,h
        cp ccp_base>>8
        jp z,2f
        push hl
        ex de,hl
        call read_record_to
        pop hl
        jp nz,start_program
        ld de,RECORD_SIZE
        add hl,de
        jp 1b
2:      ld de,DEFAULT_DMA               ; Memory is full, so the file must end here.
        call read_record_to
        ld hl,too_big_text
        jp z,complain_about_word
start_program:
        call restore_user
        ld hl,(line_position)
        ld de,COMMAND_TAIL
        ld b,-1
1:      inc b
        inc e
        ld a,(hl)
        ld (de),a
        inc hl
        or a
        jp nz,1b
        ld a,b
        ld (COMMAND_TAIL),a
        ld de,DEFAULT_FCB
        call parse_file_name
        ld de,SECOND_FCB
        call parse_file_name
        xor a
        ld (DEFAULT_FCB+FCB_RECORD),a
        call print_new_line
        call use_default_dma
        ld hl,program_is_running
        inc (hl)
        call PROGRAM_START
        xor a
        ld (program_is_running),a
        jp prompt

program_type: .ascii "COM"
unknown_text: .asciz "No such command. Try HELP."
too_big_text: .asciz "Too big."
