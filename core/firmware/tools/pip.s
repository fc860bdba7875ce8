; PIP: copies and joins files, and moves text between files and devices.
        .include "tools/tool.inc"
        .globl main, usage, output_failed, convert_and_write

OWN_USER = 0xff
LAST_USER = 15
SEVEN_BITS = 0x7f
LINE_CAPACITY = 127

OPTION_ECHO      = 0x01
OPTION_LOWER     = 0x02
OPTION_UPPER     = 0x04
OPTION_SEVEN_BIT = 0x08
OPTION_OBJECT    = 0x10
OPTION_SYSTEM    = 0x20
OPTION_OVERWRITE = 0x40
OPTION_VERIFY    = 0x80
TEXT_OPTIONS = OPTION_ECHO | OPTION_LOWER | OPTION_UPPER | OPTION_SEVEN_BIT

main:
        call next_character
        jp nz,run_command
1:      ld a,'*'
        call print_a
        ld de,typed_line
        dos BDOS_READ_LINE
        call print_new_line
        ld hl,typed_line+1
        call take_line
        call next_character
        ret z
        call run_command
        jp 1b

run_command:
        ld a,' '
        ld (target+FCB_NAME),a
        ld hl,output_devices
        call choose_word
        jp nc,1f
        ld de,target
        call parse_file_name
        ld hl,write_to_file
1:      ld (destination),hl
        ld a,'='
        call take_if
        jp nz,usage
        xor a
        ld (is_started),a
        ld (column),a
2:      call copy_source
        ld a,','
        call take_if
        jp z,2b
finish_output:
        call is_to_file
        ret nz
        ld hl,is_started
        ld a,(hl)
        ld (hl),0
        or a
        ret z
        call close_output
        ld a,(options)
        and OPTION_VERIFY
        call nz,verify_output
        jp keep_output

; Z if the destination is one.
is_to_file:
        ld hl,(destination)
        ld de,write_to_file
        jp compare_de_hl

copy_source:
        ld hl,input_devices
        call choose_word
        jp c,copy_files
        push hl
        call parse_options
        ld hl,target
        call start_output
        pop hl
        jp copy_stream

copy_files:
        ld de,source
        call parse_file_name
        ld hl,target+FCB_NAME
        ld de,source+FCB_NAME
        ld b,FILE_NAME_LENGTH
        call z,copy_bytes               ; As in B:NAME=A:
        call parse_options
        ld a,(source+FCB_NAME)
        cp ' '
        jp z,usage
        ld de,source
        call has_wildcards
        jp nz,copy_one_file
        call list_sources
        ld de,input_fcb
        call next_listed_file
        load_text "No file matches."
        jp c,output_failed
1:      call copy_matching_file
        call is_interrupted
        load_text "Stopped."
        jp z,output_failed
        ld de,input_fcb
        call next_listed_file
        jp nc,1b
        ret

list_sources:
        ld e,BDOS_ASK
        dos BDOS_USER
        push af
        ld a,(input_user)
        ld e,a
        dos BDOS_USER
        ld de,source
        call list_files
        pop af
        ld e,a
        ld a,BDOS_USER
        jp call_dos

copy_one_file:
        ld hl,source
        ld de,input_fcb
        ld b,NAME_SIZE
        call copy_bytes
        call open_input
        jp nc,copy_open_file
        ld hl,source
        call print_file_name
        load_text " is not there."
        jp output_failed

copy_matching_file:
        call open_input
        ret c
        ld a,(options)
        and OPTION_SYSTEM
        jp nz,1f
        ld a,(input_fcb+FCB_SYSTEM)
        or a
        ret m
1:      ld hl,input_fcb
        call print_file_name
        call print_new_line
copy_open_file:
        ld hl,input_fcb
        call start_output
        ld hl,read_byte
        call is_text
        jp z,1f
        ld hl,read_text_byte
1:      call copy_stream
        call keeps_names
        jp z,finish_output
        ret

; Z if each file gets a copy of its own, because the target has no name or a pattern.
keeps_names:
        call is_to_file
        ret nz
        ld a,(target+FCB_NAME)
        cp ' '
        ret z
        ld de,target
        jp has_wildcards

; NZ if the input ends at Ctrl-Z: when it is converted, joined to others, or goes to a device. Keeps HL.
is_text:
        push hl
        call 1f
        pop hl
        ret
1:      ld a,(options)
        cpl
        and OPTION_OBJECT
        ret z
        ld a,(options)
        and TEXT_OPTIONS
        ret nz
        ld a,(tab_width)
        ld hl,has_layout
        or (hl)
        ret nz
        call is_to_file
        ret nz
        call keeps_names
        ret z
        ld a,(is_started)
        dec a
        ret nz
        call next_character
        ret nz
        ld de,source
        call has_wildcards
        jp z,2f
        xor a
        ret
2:      or a
        ret

; Creates the output before its first source. What the target's name leaves open comes from the FCB at HL.
start_output:
        push hl
        call is_to_file
        pop de
        ret nz
        ld hl,is_started
        ld a,(hl)
        ld (hl),2
        or a
        ret nz
        dec (hl)
        call name_output
        ld hl,0
        ld (output_sum),hl
        xor a
        ld (output_length),a
        ld a,(options)
        and OPTION_OVERWRITE
        jp z,create_output
        call look_for_output
        ld de,output_fcb
        ld a,BDOS_SET_ATTRIBUTES
        call c,call_dos
        jp create_output

name_output:
        ld hl,target
        ld bc,output_fcb
        ld a,(hl)
        ld (bc),a
        ld a,FILE_NAME_LENGTH
1:      push af
        inc hl
        inc de
        inc bc
        ld a,(target+FCB_NAME)
        cp ' '
        jp z,2f
        ld a,(hl)
        cp '?'
        jp nz,3f
2:      ld a,(de)
3:      and ~ATTRIBUTE_BIT
        ld (bc),a
        pop af
        dec a
        jp nz,1b
        ld a,(output_fcb+FCB_NAME)
        cp ' '
        ret nz
        jp usage

; Copies what the routine at HL gives, until that sets the carry. It must keep HL.
copy_stream:
        ld a,(has_layout)
        or a
        jp nz,copy_laid_out
1:      call call_hl
        ret c
        push hl
        call convert_and_write
        pop hl
        jp 1b

convert_and_write:
        ld e,a
        ld a,(options)
        and TEXT_OPTIONS
        call nz,convert
        ld a,(tab_width)
        or a
        jp nz,write_expanding_tabs
write_e:
        ld hl,(destination)
        jp (hl)

; Applies the options in A to E.
convert:
        ld b,a
        and OPTION_SEVEN_BIT
        jp z,1f
        ld a,e
        and SEVEN_BITS
        ld e,a
1:      ld a,b
        and OPTION_UPPER
        ld a,e
        call nz,to_upper_case
        ld e,a
        ld a,b
        and OPTION_LOWER
        jp z,2f
        ld a,e
        sub 'A'
        cp 'Z' - 'A' + 1
        jp nc,2f
        add a,'a'
        ld e,a
2:      ld a,b
        and OPTION_ECHO
        ld a,e
        jp nz,print_a
        ret

; A = the tab width. `column` counts from the last tab stop.
write_expanding_tabs:
        ld b,a
        ld hl,column
        ld a,e
        cp TAB
        jp z,2f
        cp CR
        jp z,1f
        cp ' '
        jp c,write_e
        inc (hl)
        ld a,(hl)
        cp b
        jp c,write_e
1:      ld (hl),0
        jp write_e
2:      ld e,' '
        ld a,(tab_width)
        call write_expanding_tabs
        ld a,(column)
        or a
        jp nz,2b
        ret

; The destinations take E.
write_to_file:
        call add_to_sum
        ld a,e
        jp write_byte

; Texts from today's computers end their lines with LF alone, and would run off to the right.
write_to_console:
        ld hl,last_shown
        ld d,(hl)
        ld (hl),e
        ld a,e
        cp LF
        jp nz,1f
        ld a,d
        cp CR
        ld a,CR
        call nz,print_a
1:      ld a,BDOS_CONSOLE_OUTPUT
        jp write_to_device

write_to_printer:
        ld a,BDOS_LIST_OUTPUT
        jp write_to_device

write_to_line:
        ld a,BDOS_PUNCH_OUTPUT
write_to_device:
        call call_dos
        ld a,e
        cp LF
        ret nz
        call is_interrupted
        ret nz
        load_text "Stopped."
        jp output_failed

; Typed lines get the LF that the Return key does not send.
read_console:
        ld a,(owes_line_feed)
        or a
        ld a,0
        ld (owes_line_feed),a
        jp z,1f
        call print_new_line
        ld a,LF
        or a
        ret
1:      dos BDOS_CONSOLE_INPUT
        cp CR
        jp nz,end_at_control_z
        ld (owes_line_feed),a
        ret

read_line:
        dos BDOS_READER_INPUT
end_at_control_z:
        cp CTRL_Z
        scf
        ret z
        or a
        ret

; The source EOF: is one Ctrl-Z, for the receiver at the other end of the line.
read_end_mark:
        ld e,CTRL_Z
        call write_e
        scf
        ret

add_to_sum:
        ld hl,(output_sum)
        ld a,e
        add a,l
        ld l,a
        add a,h
        ld h,a
        ld (output_sum),hl
        ld hl,output_length
        inc (hl)
        ret

; Reads the closed output again.
verify_output:
        ld a,(output_length)
        and RECORD_SIZE - 1
        jp z,1f
        ld e,CTRL_Z
        call add_to_sum
        jp verify_output
1:      ld hl,(output_sum)
        push hl
        ld hl,0
        ld (output_sum),hl
        ld a,(input_user)
        push af
        ld a,OWN_USER
        ld (input_user),a
        ld hl,temporary_fcb
        ld de,input_fcb
        ld b,NAME_SIZE
        call copy_bytes
        call open_input
2:      call nc,read_byte
        jp c,3f
        ld e,a
        call add_to_sum
        or a
        jp 2b
3:      pop af
        ld (input_user),a
        pop de
        ld hl,(output_sum)
        call compare_de_hl
        ret z
        load_text "The copy differs from what was written."
output_failed:
        call discard_output
        jp fail

; Takes the letters in brackets after a source.
parse_options:
        call forget_layout
        xor a
        ld (options),a
        ld (tab_width),a
        ld a,OWN_USER
        ld (input_user),a
        ld a,'['
        call take_if
        jp nz,2f
1:      call take_character
        ret z
        cp ']'
        jp z,2f
        call take_option
        jp 1b
2:      call next_character
        ret z
        cp ','
        ret z
        jp usage

take_option:
        cp 'G'
        jp z,take_user
        cp 'T'
        jp z,take_tab_width
        ld hl,option_letters
        ld b,1
1:      cp (hl)
        jp z,2f
        inc hl
        ld c,a
        ld a,b
        add a,a
        ld b,a
        ld a,c
        jp c,take_layout_option
        jp 1b
2:      ld hl,options
        ld a,(hl)
        or b
        ld (hl),a
        ret

take_user:
        call parse_number
        cp LAST_USER + 1
        jp nc,usage
        ld (input_user),a
        ret

take_tab_width:
        call parse_number
        ld (tab_width),a
        ret

usage:
        ld hl,usage_text
        jp output_failed

option_letters:                         ; In the order of their bits.
        .ascii "ELUZORWV"

output_devices:
        keyword "CON:", write_to_console
        keyword "LST:", write_to_printer
        keyword "PRN:", write_to_printer
        keyword "LPT:", write_to_printer
        keyword "PUN:", write_to_line
        keyword "PTP:", write_to_line
        .byte 0

input_devices:
        keyword "CON:", read_console
        keyword "RDR:", read_line
        keyword "PTR:", read_line
        keyword "EOF:", read_end_mark
        .byte 0

usage_text:
        .ascii "PIP B:=A:*.TXT     copies files\r\n"
        .ascii "PIP NEW=ONE,TWO    joins texts\r\n"
        .ascii "PIP LST:=NAME      prints. CON: is the console; PUN: and RDR: are the V.24 line\r\n"
        .ascii "Options follow a source, as in NAME[G3V]:\r\n"
        .ascii "  Gn from user n   V verify    O not a text   R system files too\r\n"
        .ascii "  Tn expand tabs   U capitals  L lower case   W replace a read-only file\r\n"
        .ascii "  Z  seven bits    E show it   N line numbers F no form feeds\r\n"
        .ascii "  Pn pages of n lines          Dn cut lines after n characters\r\n"
        .asciz "  Stext^Z start at that text   Qtext^Z quit after it"

        .data
owes_line_feed: .byte 0
last_shown:     .byte 0
typed_line:     .byte LINE_CAPACITY
                .space LINE_CAPACITY + 1

        .section .bss
target:        .space FCB_SIZE
source:        .space FCB_SIZE
destination:   .space 2
is_started:    .space 1                 ; 0: there is no output file. 1: it has one source. 2: more.
options:       .space 1
tab_width:     .space 1
column:        .space 1
output_sum:    .space 2
output_length: .space 1                 ; The low byte.
