; XMODEM: sends or receives one file, with checksum or CRC, in blocks of 128 or 1024 bytes.
        .include "tools/tool.inc"
        .globl main, usage, cancelled, output_failed

SOH = 0x01                              ; Starts a short block.
STX = 0x02                              ; Starts a long one.
EOT = 0x04
ACK = 0x06
NAK = 0x15
CAN = 0x18
WANT_CRC = 'C'

LONG_BLOCK_RECORDS = 8
CRC_POLYNOMIAL = 0x1021
ATTEMPTS = 24
ATTEMPTS_AT_END = 3
FIRST_ATTEMPTS = 60                     ; Two minutes for the user to start the other end.
LAST_CRC_REQUEST = FIRST_ATTEMPTS - 8   ; Then the two kinds of request take turns.

; Times, in tenths of a second.
FIRST_WAIT = 20
BLOCK_WAIT = 50
REPLY_WAIT = 100
BYTE_WAIT = 10
QUIET = 2

main:
        ld hl,commands
        call choose_word
        jp c,usage
        jp (hl)

send_long_blocks:
        ld a,LONG_BLOCK_RECORDS
        ld (most_records),a
send_file:
        ld de,input_fcb
        call parse_one_file
        call require_end
        call require_input
        say_line "Start receiving by XMODEM at the other end. Ctrl-C cancels."
        call start_transfer
        call await_request
1:      call read_records
        or a
        jp z,send_end
        call send_records
        jp 1b

start_transfer:
        ld c,LINE_8N1
        call open_line
        ld a,FIRST_ATTEMPTS
        jp 1f

reset_attempts:
        ld a,ATTEMPTS
1:      ld (attempts),a
        ret

; Waits without a limit: it sends nothing yet, so an emulator cannot know that its time should be real.
; Of several requests that have piled up, the last one counts.
await_request:
        ld a,FIRST_WAIT
        call receive_control
        jp c,await_request
1:      call take_request
        ld a,QUIET
        call receive_control
        jp nc,1b
        ld a,(is_under_way)
        or a
        jp z,await_request
        ret

take_request:
        cp WANT_CRC
        jp z,1f
        cp NAK
        ret nz
1:      ld (is_under_way),a
        sub NAK
        ld (uses_crc),a
        ret

; Fills the block. A = the number of records.
read_records:
        ld hl,block
        ld c,0
1:      ld b,RECORD_SIZE
2:      call read_byte
        jp c,3f
        ld (hl),a
        inc hl
        dec b
        jp nz,2b
        inc c
        ld a,(most_records)
        cp c
        jp nz,1b
3:      ld a,c
        ret

; Sends A records: as a long block if they fill one, else one by one.
send_records:
        ld hl,block
        cp LONG_BLOCK_RECORDS
        ld b,a
        ld c,STX
        jp z,deliver_block
1:      push bc
        ld c,SOH
        call deliver_block
        pop bc
        ld de,RECORD_SIZE
        add hl,de
        dec b
        jp nz,1b
        ret

; Sends the block of kind C at HL until it is acknowledged. Keeps HL.
deliver_block:
        call reset_attempts
1:      call count_attempt
        call drop_waiting_bytes
        push bc
        push hl
        call send_block
        pop hl
        pop bc
        ld a,REPLY_WAIT
        call receive_control
        jp c,1b
        cp ACK
        jp nz,1b
        ld a,(block_number)
        inc a
        ld (block_number),a
        ret

send_block:
        ld a,c
        call send_byte
        ld a,(block_number)
        call send_byte
        ld a,(block_number)
        cpl
        call send_byte
        ld a,c
        call start_block
1:      ld a,(hl)
        call add_to_checks
        ld a,(hl)
        call send_byte
        inc hl
        dec bc
        ld a,b
        or c
        jp nz,1b
        ld a,(uses_crc)
        or a
        ld a,(checksum)
        jp z,send_byte
        ld a,d
        call send_byte
        ld a,e
        jp send_byte

; The receiver has all data by now, and may be gone when its last answer is lost.
send_end:
        ld b,ATTEMPTS_AT_END
1:      ld a,EOT
        call send_byte
        ld a,REPLY_WAIT
        call receive_control
        jp c,2f
        cp ACK
        jp z,3f
        call count_attempt
        jp 1b
2:      dec b
        jp nz,1b
3:      load_text "The file was sent."
        jp finish

receive_with_checksum:
        xor a
        ld (uses_crc),a
receive_file:
        ld de,output_fcb
        call parse_one_file
        call require_end
        call create_output
        ; A sender on the console's line would take a capital C for a request.
        say_line "Start sending by XMODEM at the other end; ctrl-c cancels."
        call start_transfer
ask_again:
        call count_attempt
        call choose_request
answer:
        call send_byte
        ld a,(is_under_way)
        or a
        ld a,BLOCK_WAIT
        jp nz,1f
        ld a,FIRST_WAIT
1:      call receive_control
        jp c,ask_again
take_block:
        cp EOT
        jp z,receive_end
        call receive_block
        jp nz,reject_block
        ld a,(is_under_way)
        or a
        call z,await_quiet              ; Requests that piled up make the sender repeat its first block.
        ld a,1
        ld (is_under_way),a
        ld hl,block_number
        ld a,(received_number)
        inc a
        cp (hl)
        jp z,skip_repetition
        call store_block
acknowledge:
        call check_keyboard
        ld a,ACK
        jp answer

; Only a sender that waits has lost our answer. One that goes on would take a second ACK for the next
; block's, and so miss a later NAK.
skip_repetition:
        call count_attempt
        ld a,BYTE_WAIT
        call receive_control
        jp nc,take_block
        jp acknowledge

reject_block:
        call await_quiet
        jp ask_again

; A = what asks for a block again.
choose_request:
        ld a,(is_under_way)
        or a
        ld a,NAK
        ret nz
        ld a,(uses_crc)
        or a
        ld a,NAK
        ret z
        ld a,(attempts)
        cp LAST_CRC_REQUEST
        jp nc,1f
        rrca
        ld a,NAK
        ret c
1:      ld a,WANT_CRC
        ret

; The end stands alone, unlike a 04h in a block that has lost its first byte.
receive_end:
        ld a,QUIET
        call receive_byte
        jp nc,reject_block
        call close_output
        call keep_output
        ld a,ACK
        call send_byte
        load_text "The file was received."
        jp finish

; Receives the rest of a block that starts with A. Z if it is sound.
receive_block:
        cp SOH
        jp z,1f
        cp STX
        ret nz
1:      call start_block
        ld h,b
        ld l,c
        ld (block_size),hl
        call next_byte
        ld (received_number),a
        ld l,a
        call next_byte
        cpl
        cp l
        ret nz
        ld hl,block
2:      call next_byte
        ld (hl),a
        call add_to_checks
        inc hl
        dec bc
        ld a,b
        or c
        jp nz,2b
        call next_byte
        ld h,a
        ld a,(is_under_way)
        or a
        jp z,learn_kind_of_check
        ld a,(uses_crc)
        or a
        jp z,compare_checksum
        call next_byte
        ld l,a
        jp compare_de_hl

; The sender may have seen either kind of request, so the length of the first block decides.
learn_kind_of_check:
        ld a,QUIET
        call receive_byte
        jp c,1f
        ld l,a
        ld a,1
        ld (uses_crc),a
        call compare_de_hl
        ret z
        ld a,l
        dec a
        cp STX                          ; Was that the start of a repetition?
        jp c,1f
        or 1
        ret
1:      call compare_checksum
        ret nz
        xor a
        ld (uses_crc),a
        ret

compare_checksum:
        ld a,(checksum)
        cp h
        ret

; A = the next byte of a block. If none comes, it returns from its caller with NZ.
next_byte:
        ld a,BYTE_WAIT
        call receive_byte
        ret nc
        pop hl
        or 1
        ret

store_block:
        ld hl,block_number
        ld a,(received_number)
        sub (hl)
        jp nz,out_of_step
        inc (hl)
        ld hl,(block_size)
        ld de,block
1:      ld a,(de)
        call write_byte
        inc de
        dec hl
        ld a,h
        or l
        jp nz,1b
        jp reset_attempts

; For a block that starts with A: BC = its size, and the checks start at 0. DE is the CRC.
start_block:
        ld bc,RECORD_SIZE
        cp SOH
        jp z,1f
        ld bc,LONG_BLOCK_RECORDS * RECORD_SIZE
1:      xor a
        ld (checksum),a
        ld d,a
        ld e,a
        ret

; Adds A to the checksum and to the CRC in DE. Keeps BC and HL.
add_to_checks:
        push bc
        ld b,a
        ld a,(checksum)
        add a,b
        ld (checksum),a
        ex de,hl
        ld a,h
        xor b
        ld h,a
        ld b,8
1:      add hl,hl
        jp nc,2f
        ld a,h
        xor CRC_POLYNOMIAL >> 8
        ld h,a
        ld a,l
        xor CRC_POLYNOMIAL & 0xff
        ld l,a
2:      dec b
        jp nz,1b
        ex de,hl
        pop bc
        ret

; As receive_byte, between blocks. Two CAN or Ctrl-C end the transfer; before it has begun, one does.
receive_control:
        call receive_byte
        ret c
        cp CAN
        jp z,1f
        cp CTRL_C
        scf
        ccf
        ret nz
1:      ld (last_control),a
        ld a,(is_under_way)
        or a
        jp z,2f
        ld a,BYTE_WAIT
        call receive_byte
        ret c
        push hl
        ld hl,last_control
        xor (hl)
        pop hl
        ld a,NAK
        ret nz
2:      call await_quiet
        load_text "The other end has cancelled."
        jp finish

drop_waiting_bytes:
        call check_keyboard
        call poll_line
        jp nc,drop_waiting_bytes
        ret

await_quiet:
        ld a,QUIET
        call receive_byte
        jp nc,await_quiet
        ret

; Keeps BC, DE and HL.
count_attempt:
        ld a,(attempts)
        sub 1
        ld (attempts),a
        ret nc
        load_text "No usable answer from the other end."
        jp cancel

out_of_step:
        load_text "A block is missing."
        jp cancel

cancelled:
        load_text "Cancelled."
        jp cancel

output_failed:
        ld a,(is_under_way)
        or a
        jp z,fail
; Tells the other end, and goes on as `finish`.
cancel:
        ld a,CAN
        call send_byte
        ld a,CAN
        call send_byte
; Ends with the text at HL.
finish:
        push hl
        call discard_output
        call leave_line
        pop hl
        jp fail

usage:
        ld hl,usage_text
        jp fail

commands:
        keyword "S", send_file
        keyword "SEND", send_file
        keyword "SK", send_long_blocks
        keyword "R", receive_file
        keyword "RECEIVE", receive_file
        keyword "RC", receive_with_checksum
        .byte 0

usage_text:
        .ascii "XMODEM S NAME    sends a file over V.24; SK uses blocks of 1 KB\r\n"
        .asciz "XMODEM R NAME    receives one; RC asks for checksums in place of CRCs"

        .data
most_records: .byte 1
block_number: .byte 1
uses_crc:     .byte 1
is_under_way: .byte 0

        .section .bss
attempts:        .space 1
checksum:        .space 1
last_control:    .space 1
received_number: .space 1
block_size:      .space 2
block:           .space LONG_BLOCK_RECORDS * RECORD_SIZE
