; Receiving files.
        .include "tools/kermit/kermit.inc"
        .globl await_send_init, receive_files, target_fcb

ASKING_PERIOD = 4
SUBSTITUTE = 0x2d                       ; A hyphen, for what a name cannot hold.

; Calls HL to ask again, but seldom: requests that pile up would use up the sender's retries.
await_send_init:
        call reset_attempts
1:      push hl
        call receive_or_abort
        jp c,2f
        cp PACKET_SEND_INIT
        pop hl
        ret z
        push hl
2:      call count_attempt
        pop hl
        push hl
        ld a,(attempts)
        and ASKING_PERIOD - 1
        call z,call_hl
        pop hl
        jp 1b

; The incoming packet is a Send-Init.
receive_files:
        ld a,(incoming_number)
        and SEQUENCE_BITS
        ld (sequence),a
        call answer_parameters
        call start_agreed_checks
        call step_sequence
1:      call next_packet
        cp PACKET_BREAK
        jp z,acknowledge
        cp PACKET_FILE
        jp nz,unexpected_packet
        call receive_file
        jp 1b

receive_file:
        call name_output
        call create_output
        ld hl,output_fcb
        call report_file
1:      call acknowledge
        call next_packet
        cp PACKET_END_OF_FILE
        jp z,end_file
        cp PACKET_ATTRIBUTES
        jp z,1b
        cp PACKET_DATA
        jp nz,unexpected_packet
        ld hl,write_byte
        call decode_packet
        jp 1b

end_file:
        call decode_text
        ld a,(hl)
        cp DISCARD
        jp z,1f
        call close_output
        call keep_output
        ld hl,(file_count)
        inc hl
        ld (file_count),hl
1:      call discard_output
acknowledge:
        ld a,PACKET_ACK
        call send_empty_packet
        jp step_sequence

unexpected_packet:
        load_text "A packet has come out of turn."
        jp abort_transfer

; A = the type of packet number `sequence`.
next_packet:
        call reset_attempts
1:      call receive_or_abort
        jp c,2f
        ld hl,incoming_number
        ld a,(sequence)
        sub (hl)
        and SEQUENCE_BITS
        ld b,a
        ld a,(incoming_type)
        ret z
        dec b
        jp nz,2f
        call count_attempt
        call resend_packet              ; Our acknowledgement was lost.
        jp 1b
2:      call count_attempt
        call send_nak
        jp 1b

; Fills output_fcb. A name that the user gave serves for the first file; the others bring their own.
name_output:
        ld hl,target_fcb
        ld de,output_fcb
        ld b,NAME_SIZE
        call copy_bytes
        ld hl,target_fcb+FCB_NAME
        ld a,(hl)
        ld (hl),' '
        cp ' '
        ret nz
        call decode_text
        call skip_folders
        ld de,output_fcb+FCB_NAME
        ld bc,NAME_LENGTH << 8          ; C is set if the name had to be changed.
        call fit_name_part
        ld b,TYPE_LENGTH
        call fit_name_part
        ld a,(hl)
        or c
        ld hl,output_fcb+FCB_NAME
        ld c,a
        ld a,(hl)
        cp ' '
        jp nz,1f
        ld (hl),SUBSTITUTE
        ld c,a
1:      ld a,c
        or a
        ret z
; Two long names may be cut to the same short one, so such a name never replaces a file.
make_name_unique:
        ld c,'1'
1:      push bc
        call look_for_output
        pop bc
        ret z
        ld hl,output_fcb+FCB_NAME
        ld b,NAME_LENGTH - 1
2:      ld a,(hl)
        cp ' '
        jp nz,3f
        ld (hl),SUBSTITUTE
3:      inc hl
        dec b
        jp nz,2b
        ld (hl),c
        inc c
        ld a,c
        cp '9' + 2
        jp nz,1b
        load_text "Too many files have a name like that."
        jp abort_transfer

; HL = the last part of the path at HL.
skip_folders:
        ld d,h
        ld e,l
1:      ld a,(de)
        or a
        ret z
        inc de
        cp '/'
        jp z,2f
        cp 0x5c                         ; A backslash.
        jp z,2f
        cp ':'
        jp nz,1b
2:      ex de,hl
        jp skip_folders

; Fills the B bytes at DE from HL, and steps over the dot that ends the part.
fit_name_part:
        call ends_part
        ld a,' '
        jp z,2f
        ld a,(hl)
        inc hl
        call to_upper_case
        cp '*'
        jp z,1f
        cp '?'
        jp z,1f
        call is_name_character
        jp nc,2f
1:      ld a,SUBSTITUTE
        ld c,a
2:      ld (de),a
        inc de
        dec b
        jp nz,fit_name_part
3:      call ends_part
        jp z,4f
        ld c,a
        inc hl
        jp 3b
4:      or a
        ret z
        inc hl
        ret

; Z if the character at HL, which comes in A, does.
ends_part:
        ld a,(hl)
        or a
        ret z
        cp '.'
        ret

        .data
target_fcb:
        .byte 0
        .ascii " "
        .space FCB_SIZE - 2
