; Sending files. Each packet waits for its acknowledgement.
        .include "tools/kermit/kermit.inc"
        .include "include/arithmetic.inc"
        .globl send_files, send_screen_text, deliver, step_sequence, reset_attempts, count_attempt
        .globl receive_or_abort, file_reader, attempts

FIRST_PACKET_SIZE = 240
SMALLEST_PACKET_SIZE = 48
ATTEMPTS_AT_END = 3
SKIP_FILE = 'X'                         ; In the acknowledgement of data.
SKIP_ALL = 'Z'

; Sends the files that match the FCB at DE.
send_files:
        call list_files
        load_text "No file matches."
        jp z,abort_transfer
        call exchange_parameters
1:      ld de,input_fcb
        call next_listed_file
        jp c,send_break
        call send_file
        cp SKIP_ALL
        jp nz,1b
; All files have arrived by now, and the other end may be gone when its last answer is lost.
send_break:
        ld a,PACKET_BREAK
        call send_empty_packet
        ld b,ATTEMPTS_AT_END
1:      push bc
        call receive_or_abort
        call nc,judge_answer
        pop bc
        ret nc
        dec b
        ret z
        push bc
        call resend_packet
        pop bc
        jp 1b

; Sends the text at HL, to be shown at the other end.
send_screen_text:
        push hl
        call exchange_parameters
        ld a,PACKET_TEXT
        call deliver_empty
        pop hl
        call start_encoding_text
        call send_contents
        jp send_break

exchange_parameters:
        xor a
        ld (sequence),a
        call offer_parameters
        ld a,PACKET_SEND_INIT
        call deliver
        call take_parameters
        ld hl,FIRST_PACKET_SIZE
        ld (packet_size),hl
        jp start_agreed_checks

; Returns as send_contents.
send_file:
        call open_input
        load_text "A file has disappeared."
        jp c,abort_transfer
        ld hl,input_fcb
        call report_file
        ld hl,input_fcb
        ld de,text
        call spell_file_name
        ld hl,text
        call encode_text
        ld a,PACKET_FILE
        call deliver
        ld hl,(file_reader)
        call start_encoding
        call send_contents
        or a
        ret nz
        ld hl,(file_count)
        inc hl
        ld (file_count),hl
        ret

; Sends data packets and the end of the file. A = 0, or SKIP_FILE or SKIP_ALL if the other end asked so.
send_contents:
        ld hl,(data_limit)
        ex de,hl
        ld hl,(packet_size)
        call compare_de_hl
        jp nc,1f
        ex de,hl
1:      ld (packet_size),hl
        call encode_packet
        jp z,2f
        ld a,PACKET_DATA
        call deliver
        call adapt_packet_size
        call decode_text
        ld a,(hl)
        cp SKIP_FILE
        jp z,3f
        cp SKIP_ALL
        jp nz,send_contents
3:      push af
        ld hl,discard_text
        call encode_text
        ld a,PACKET_END_OF_FILE
        call deliver
        pop af
        ret
2:      ld a,PACKET_END_OF_FILE
        call deliver_empty
        xor a
        ret

; Packets grow by a quarter while they get through at once, and halve when one does not.
adapt_packet_size:
        ld hl,(packet_size)
        call halve_hl
        ld a,(attempts)
        cp ATTEMPTS
        jp nz,1f
        call halve_hl
        ex de,hl
        ld hl,(packet_size)
        add hl,de
        jp 2f
1:      ld de,SMALLEST_PACKET_SIZE
        call compare_de_hl
        jp c,2f
        ex de,hl
2:      ld (packet_size),hl
        ret

        define_halve_hl

deliver_empty:
        ld hl,outgoing_data
        ld (outgoing_end),hl
; Sends a packet of type A until it is acknowledged.
deliver:
        call send_packet
        call reset_attempts
1:      call receive_or_abort
        call nc,judge_answer
        jp nc,step_sequence
        call count_attempt
        call resend_packet
        jp 1b

; Carry unless the packet of type A acknowledges ours. The answer to an earlier repetition is passed over:
; sending again for it would double every packet from here on.
judge_answer:
        ld c,a
        ld hl,sequence
        ld a,(incoming_number)
        sub (hl)
        and SEQUENCE_BITS
        ld b,a
        ld a,c
        cp PACKET_ACK
        jp z,1f
        cp PACKET_NAK
        scf
        ret nz
        inc b
        ld a,b
        cp SEQUENCE_BITS + 1
        jp z,2f
        cp 2                            ; Asking for the next packet says that this one has arrived.
        scf
        ret nz
        ld a,(is_agreed)                ; But a Send-Init needs the real answer.
        cp 1
        ret
1:      ld a,b
        or a
        ret z
2:      call receive_or_abort
        ret c
        jp judge_answer

step_sequence:
        ld a,(sequence)
        inc a
        and SEQUENCE_BITS
        ld (sequence),a
        ret

reset_attempts:
        ld a,(is_agreed)
        or a
        ld a,ATTEMPTS
        jp nz,1f
        ld a,FIRST_ATTEMPTS
1:      ld (attempts),a
        ret

count_attempt:
        ld hl,attempts
        dec (hl)
        ret nz
        load_text "No usable answer from the other end."
        jp abort_transfer

; As receive_packet, but an error packet ends the transfer.
receive_or_abort:
        call receive_packet
        ret c
        cp PACKET_ERROR
        jp z,end_with_remote_error
        or a
        ret

discard_text:
        .byte DISCARD, 0

        .data
file_reader: .word read_byte

        .section .bss
attempts:    .space 1
packet_size: .space 2
