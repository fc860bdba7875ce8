; Packets on the line: SOH, length, sequence number, type, data, block check, CR.
; A long packet has a blank length, and after its type two digits of length and a check of the header.
        .include "tools/kermit/kermit.inc"
        .globl send_packet, send_empty_packet, resend_packet, send_nak, receive_packet, await_packet
        .globl outgoing_data, outgoing_end, incoming_data, incoming_end, incoming_type, incoming_number
        .globl sequence, saw_parity, join_length, incoming_check_type

SHORT_HEADER = 3
LONG_HEADER = 6

; Times, in tenths of a second.
FIRST_PACKET_WAIT = 20                  ; Short, since a program that starts late misses the Send-Init.
PACKET_WAIT = 50
BYTE_WAIT = 10

; Sends a packet of type A without data.
send_empty_packet:
        ld hl,outgoing_data
        ld (outgoing_end),hl
; Sends a packet of type A with the number `sequence` and the data up to outgoing_end.
send_packet:
        ld hl,(outgoing_end)
        ld de,outgoing_data
        call frame_packet
        ld (last_packet),hl
resend_packet:
        ld hl,(last_packet)
; Sends the packet at HL, which ends with a zero.
transmit:
        ld a,(padding_count)
        ld b,a
1:      dec b
        jp m,2f
        ld a,(padding_character)
        call send_byte
        jp 1b
2:      ld a,SOH
3:      call send_byte
        ld a,(hl)
        inc hl
        or a
        jp nz,3b
        ld a,(end_of_line)
        jp send_byte

; Asks for packet `sequence`. The last packet can still be sent again.
send_nak:
        ld hl,nak_data
        ld d,h
        ld e,l
        ld a,PACKET_NAK
        call frame_packet
        jp transmit

; Puts a header of type A before the data from DE to HL, and the check after it. HL = the header.
frame_packet:
        push hl
        push af
        call subtract_de
        ld a,(check_type)
        call add_a_to_hl
        ld b,h
        ld c,l
        ex de,hl
        ld a,b
        or a
        jp nz,1f
        ld a,c
        cp LONGEST_SHORT_PACKET - 1
        jp nc,1f
        add a,NUMBER_OFFSET + 2
        ld b,a
        pop af
        call put_header
        jp 2f
1:      dec hl
        call put_long_length
        ld b,NUMBER_OFFSET
        pop af
        call put_header
        push hl
        call header_check
        ld (hl),a
        pop hl
2:      pop de
        push hl
        ld a,(check_type)
        call compute_check
        ld hl,check
        ld b,3 + 1
        call copy_bytes
        pop hl
        ret

; Puts length B, the number and type A before HL.
put_header:
        dec hl
        ld (hl),a
        ld a,(sequence)
        add a,NUMBER_OFFSET
        dec hl
        ld (hl),a
        dec hl
        ld (hl),b
        ret

; Puts the two digits of BC before HL.
put_long_length:
        push hl
        ld h,b
        ld l,c
        call split_length
        pop hl
        dec hl
        ld (hl),c
        dec hl
        ld (hl),b
        ret

; B and C = the printable digits of HL.
split_length:
        ld de,-NUMBER_BASE
        ld b,NUMBER_OFFSET - 1
1:      inc b
        add hl,de
        jp c,1b
        ld a,l
        add a,NUMBER_BASE + NUMBER_OFFSET
        ld c,a
        ret

; HL = the number whose printable digits are at HL. Changes BC.
join_length:
        ld a,(hl)
        sub NUMBER_OFFSET
        and SEVEN_BITS
        ld b,a
        inc hl
        ld a,(hl)
        sub NUMBER_OFFSET
        ld l,a
        ld h,0
1:      dec b
        ret m
        ld a,NUMBER_BASE
        call add_a_to_hl
        jp 1b

subtract_de:
        ld a,l
        sub e
        ld l,a
        ld a,h
        sbc a,d
        ld h,a
        ret

; A = the check of the long header at HL, HL = its place.
header_check:
        ld b,LONG_HEADER - 1
        xor a
1:      add a,(hl)
        inc hl
        dec b
        jp nz,1b
; Folds the sum in A into one printable character.
fold_sum:
        ld b,a
        rlca
        rlca
        and 3
        add a,b
six_bits:
        and 0x3f
        add a,NUMBER_OFFSET
        ret

; Puts the block check of type A for the bytes from HL to DE into `check`, with a zero after it. Keeps DE.
compute_check:
        cp 3
        jp z,compute_crc
        push af
        ld bc,0
1:      ld a,(hl)
        add a,c
        ld c,a
        jp nc,2f
        inc b
2:      inc hl
        call compare_de_hl
        jp nz,1b
        ld hl,check
        pop af
        dec a
        jp nz,put_twelve_bits
        ld a,c
        call fold_sum
        jp put_last_digit

compute_crc:
        ld bc,0
1:      ld a,(hl)
        call add_to_crc
        inc hl
        call compare_de_hl
        jp nz,1b
        ld a,b
        rrca
        rrca
        rrca
        rrca
        and 0x0f
        add a,NUMBER_OFFSET
        ld hl,check
        ld (hl),a
        inc hl
put_twelve_bits:
        push hl
        ld h,b
        ld l,c
        add hl,hl
        add hl,hl
        ld a,h
        pop hl
        call six_bits
        ld (hl),a
        inc hl
        ld a,c
        call six_bits
put_last_digit:
        ld (hl),a
        inc hl
        ld (hl),0
        ret

; Adds A to the CRC in BC: the CCITT's, lowest bit first. Keeps DE and HL.
; With x = A ^ C and then x ^= x << 4, eight steps come to C = B ^ x >> 4 ^ x << 3 and B = x ^ x >> 5.
add_to_crc:
        xor c
        ld c,a
        .rept 4
        add a,a
        .endr
        xor c
        ld c,a
        .rept 4
        rrca
        .endr
        and 0x0f
        xor b
        ld b,a
        ld a,c
        .rept 3
        rlca
        .endr
        push af
        and 0xf8
        xor b
        ld b,a
        pop af
        and 0x07
        xor c
        ld c,b
        ld b,a
        ret

; As receive_packet, but waits for ever, and without counting, so that an emulator sees the machine idle.
await_packet:
        call is_line_console
        jp z,1f
        ld e,BDOS_ASK
        dos BDOS_DIRECT_CONSOLE
        cp CTRL_C
        jp z,cancelled
1:      call poll_line
        jp c,await_packet
        and SEVEN_BITS
        cp CTRL_C
        jp z,cancelled
        cp SOH
        jp nz,await_packet
        jp collect_packet

; A = the type of the next packet. Carry: none came, or a damaged one.
; Two Ctrl-C between packets cancel; before the transfer has begun, one does.
receive_packet:
        call check_keyboard
        ld bc,0                         ; B counts what is no packet, C is the byte before.
1:      ld a,(is_agreed)
        or a
        ld a,PACKET_WAIT
        jp nz,4f
        ld a,FIRST_PACKET_WAIT
4:      call receive_byte
        ret c
        and SEVEN_BITS
        cp SOH
        jp z,collect_packet
        ld hl,is_agreed
        cp CTRL_C
        jp nz,2f
        cp c
        jp z,cancelled
        inc (hl)
        dec (hl)
        jp z,cancelled
2:      ld c,a
        cp CR                           ; The end of a packet that has lost its start.
        jp nz,3f
        ld a,(hl)
        or a
        jp z,3f
        ld a,b
        cp SHORT_HEADER + 1
        ccf
        ret c
3:      inc b
        jp nz,1b
        dec b
        jp 1b

collect_packet:
        ld hl,incoming
        ld de,incoming+PACKET_ROOM
        ld c,0                          ; All bytes ORed.
1:      ld a,BYTE_WAIT
        call receive_byte
        jp c,check_packet               ; Perhaps only the CR is lost.
        ld b,a
        or c
        ld c,a
        ld a,(incoming_bits)
        and b
        cp SOH
        jp z,collect_packet
        cp CR
        jp z,check_packet
        ld (hl),a
        inc hl
        call compare_de_hl
        jp nz,1b
        scf
        ret

; Checks the bytes up to HL.
check_packet:
        ld a,c
        ld (packet_bits),a
        push hl
        call measure_packet
        pop de
        ret c
        call compare_de_hl
        ret c
        call incoming_check_type
        ld c,a
        ex de,hl
1:      dec de
        dec a
        jp nz,1b
        ld hl,(incoming_data)
        call compare_de_hl
        ret c
        ex de,hl
        ld (incoming_end),hl
        ex de,hl
        push bc
        ld hl,incoming
        ld a,c
        call compute_check
        pop bc
        ld b,c
        ld hl,check
        call compare_bytes
        scf
        ret nz
        ld a,(incoming_bits)
        cpl
        ld hl,packet_bits
        and (hl)
        ld (saw_parity),a
        ld a,(incoming+1)
        sub NUMBER_OFFSET
        ld (incoming_number),a
        ld a,(incoming_type)
        or a
        ret

; Sets incoming_data. HL = where the packet ends by its header. Carry: the header is damaged.
measure_packet:
        ld hl,incoming+SHORT_HEADER
        ld (incoming_data),hl
        ld a,(incoming)
        sub NUMBER_OFFSET
        ret c
        jp z,1f
        ld hl,incoming+1
        call add_a_to_hl
        or a
        ret
1:      ld hl,incoming
        call header_check
        cp (hl)
        scf
        ret nz
        ld hl,incoming+SHORT_HEADER
        call join_length
        ld de,incoming+LONG_HEADER
        add hl,de
        ex de,hl
        ld (incoming_data),hl
        ex de,hl
        ret

; A = the type of check that the incoming packet has. The other end may not know yet what was agreed, but
; a Send-Init always has type 1, and a NAK or a Break has nothing but its check.
incoming_check_type:
        ld a,(incoming_type)
        cp PACKET_SEND_INIT
        jp z,1f
        cp PACKET_BREAK
        jp z,2f
        cp PACKET_NAK
        ld a,(check_type)
        ret nz
2:      ld a,(incoming)
        sub NUMBER_OFFSET + SHORT_HEADER
        cp 3
        inc a
        ret c
1:      ld a,1
        ret

        .section .bss
sequence:        .space 1
last_packet:     .space 2
check:           .space 3 + 1
                 .space SHORT_HEADER
nak_data:        .space 3 + 1
outgoing_end:    .space 2
                 .space LONG_HEADER
outgoing_data:   .space PACKET_ROOM
packet_bits:     .space 1
saw_parity:      .space 1               ; Not 0 if the last packet had eighth bits that were no data.
incoming_number: .space 1
incoming_data:   .space 2
incoming_end:    .space 2
incoming:        .space 2
incoming_type:   .space PACKET_ROOM - 2
