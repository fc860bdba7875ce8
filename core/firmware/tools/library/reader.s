; Reading the file in input_fcb byte by byte.
        .include "tools/tool.inc"
        .globl open_input, require_input, read_byte, read_text_byte, input_fcb, input_user

BUFFER_RECORDS = 64
OWN_USER = 0xff

require_input:
        call open_input
        ret nc
        ld hl,input_fcb
        call print_file_name
        fail_with " is not there."

; Carry: there is no such file.
open_input:
        ld hl,0
        ld (bytes_left),hl
        ld de,input_fcb
        call clear_fcb_position
        ld a,BDOS_OPEN
        call call_as_input_user
        rlca
        ret

; Calls function A for input_fcb.
call_as_input_user:
        ld b,a
        ld e,BDOS_ASK
        dos BDOS_USER
        ld c,a
        ld a,(input_user)
        ld e,a
        dos BDOS_USER
        ld de,input_fcb
        ld a,b
        call call_dos
        push af
        ld e,c
        dos BDOS_USER
        pop af
        ret

; As read_byte, but the file also ends at Ctrl-Z.
read_text_byte:
        call read_byte
        ret c
        cp CTRL_Z
        scf
        ret z
        or a
        ret

; A = the next byte. Carry: the file has ended. Keeps BC, DE and HL.
read_byte:
        push hl
        ld hl,(bytes_left)
        ld a,h
        or l
        call z,fill_buffer
        jp c,1f
        dec hl
        ld (bytes_left),hl
        ld hl,(position)
        ld a,(hl)
        inc hl
        ld (position),hl
1:      pop hl
        ret

; HL = the number of bytes read, with carry if none.
fill_buffer:
        push bc
        push de
        ld hl,buffer
        ld (position),hl
        ld b,BUFFER_RECORDS
1:      ex de,hl
        dos BDOS_SET_DMA
        ex de,hl
        push bc
        ld a,BDOS_READ
        call call_as_input_user
        pop bc
        jp nz,2f
        ld de,RECORD_SIZE
        add hl,de
        dec b
        jp nz,1b
2:      ex de,hl
        ld hl,buffer
        ld a,e
        sub l
        ld l,a
        ld a,d
        sbc a,h
        ld h,a
        or l
        cp 1
        pop de
        pop bc
        ret

        .data
input_user: .byte OWN_USER

        .section .bss
input_fcb:  .space FCB_SIZE
bytes_left: .space 2
position:   .space 2
buffer:     .space BUFFER_RECORDS * RECORD_SIZE
