; What the two ends agree on in the Send-Init packet and its acknowledgement.
        .include "tools/kermit/kermit.inc"
        .globl reset_parameters, offer_parameters, take_parameters, answer_parameters, start_agreed_checks
        .globl check_type, wanted_check_type, incoming_bits, is_agreed, line_format, data_limit
        .globl padding_count, padding_character, end_of_line, control_prefix, eighth_bit_prefix, repeat_prefix

; The fields.
FIELD_LONGEST      = 0
FIELD_PADDING      = 2
FIELD_PAD_CODE     = 3
FIELD_END_OF_LINE  = 4
FIELD_CONTROL      = 5
FIELD_EIGHTH_BIT   = 6
FIELD_CHECK        = 7
FIELD_REPEAT       = 8
FIELD_CAPABILITIES = 9

CAN_LONG_PACKETS = 0x02
MORE_CAPABILITIES = 0x01
AGREED = 'Y'
TIMEOUT_SECONDS = 10
DEFAULT_LONGEST = 80
DEFAULT_LONG_PACKET = 500

; A packet is filled until it reaches data_limit, and then still needs room for this much.
SHORT_OVERHEAD = 2 + 3 + 5              ; The header, the check, and one more encoded run.
LONG_OVERHEAD = SHORT_OVERHEAD + 5

our_fields:
        .byte NUMBER_OFFSET + LONGEST_SHORT_PACKET, NUMBER_OFFSET + TIMEOUT_SECONDS
        .byte NUMBER_OFFSET, CONTROL_FLIP, NUMBER_OFFSET + CR
        .byte OUR_CONTROL_PREFIX, AGREED, '3', OUR_REPEAT_PREFIX
        .byte NUMBER_OFFSET + CAN_LONG_PACKETS, NUMBER_OFFSET + 1
        .byte NUMBER_OFFSET + LONGEST_PACKET / NUMBER_BASE, NUMBER_OFFSET + LONGEST_PACKET % NUMBER_BASE
our_fields_end:

defaults:
        .byte 1, 0, SEVEN_BITS, 0, 0, CR, OUR_CONTROL_PREFIX, 0, 0
        .word DEFAULT_LONGEST - SHORT_OVERHEAD
defaults_end:

reset_parameters:
        ld hl,defaults
        ld de,parameters
        ld b,defaults_end - defaults
        call copy_bytes
        xor a
        ld (sequence),a
        ld (saw_parity),a
        ret

; Makes our fields the outgoing data.
offer_parameters:
        ld hl,our_fields
        ld de,outgoing_data
        ld b,our_fields_end - our_fields
        call copy_bytes
        ex de,hl
        ld (outgoing_end),hl
        ld a,(wanted_check_type)
        add a,'0'
        ld (outgoing_data+FIELD_CHECK),a
        ld a,(saw_parity)
        ld hl,line_format
        or (hl)
        ret z
        ld a,OUR_EIGHTH_BIT_PREFIX
        ld (outgoing_data+FIELD_EIGHTH_BIT),a
        ret

; Acknowledges the incoming parameters, going along with what the other end wants.
answer_parameters:
        call offer_parameters
        ld a,FIELD_CHECK
        call incoming_field
        sub '1'
        cp 3
        jp c,1f
        xor a
1:      add a,'1'
        ld (outgoing_data+FIELD_CHECK),a
        ld a,FIELD_REPEAT
        call incoming_field
        ld (outgoing_data+FIELD_REPEAT),a
        ld a,FIELD_EIGHTH_BIT
        call incoming_field
        call is_prefix
        jp c,2f
        ld (outgoing_data+FIELD_EIGHTH_BIT),a
2:      call take_parameters
        ld a,PACKET_ACK
        jp send_packet

; A = the incoming field A, with Z if it is blank or missing. HL = its address. Keeps BC.
incoming_field:
        ld hl,(incoming_end)
        ex de,hl
        ld hl,(incoming_data)
        call add_a_to_hl
        ex de,hl
        call compare_de_hl
        ex de,hl
        ld a,' '
        jp nc,1f
        ld a,(hl)
1:      cp ' '
        ret

; Carry unless A is a character that may serve as one. Keeps A.
is_prefix:
        cp '!'
        ret c
        cp DEL
        ccf
        ret c
        cp 0x60
        ret nc
        cp '?'
        ccf
        ret

; Settles the parameters from the incoming fields, and ours in the outgoing data.
take_parameters:
        ld a,FIELD_PADDING
        call incoming_field
        sub NUMBER_OFFSET
        ld (padding_count),a
        ld a,FIELD_PAD_CODE
        call incoming_field
        xor CONTROL_FLIP
        ld (padding_character),a
        ld a,FIELD_END_OF_LINE
        call incoming_field
        jp z,1f
        sub NUMBER_OFFSET
        ld (end_of_line),a
1:      ld a,FIELD_CONTROL
        call incoming_field
        jp z,2f
        ld (control_prefix),a
2:      call settle_eighth_bit
        ld (eighth_bit_prefix),a
        ld a,FIELD_REPEAT
        call incoming_field
        ld hl,outgoing_data+FIELD_REPEAT
        cp (hl)
        jp nz,3f
        call is_prefix
        jp c,3f
        ld (repeat_prefix),a
3:      ld a,FIELD_CHECK
        call incoming_field
        ld hl,outgoing_data+FIELD_CHECK
        cp (hl)
        jp z,4f
        ld a,'1'
4:      sub '0'
        ld (agreed_check_type),a
        call longest_data
        ld (data_limit),hl
        ret

; A = the prefix, or 0. One end names it, and the other agrees or names the same.
settle_eighth_bit:
        ld a,FIELD_EIGHTH_BIT
        call incoming_field
        ld b,a
        ld a,(outgoing_data+FIELD_EIGHTH_BIT)
        cp b
        jp z,2f
        cp AGREED
        jp z,1f
        ld c,a
        ld a,b
        cp AGREED
        ld a,c
        jp z,2f
        xor a
        ret
1:      ld a,b
2:      call is_prefix
        ret nc
        xor a
        ret

; HL = the data_limit that the other end's packet size allows.
longest_data:
        ld b,FIELD_CAPABILITIES
        ld a,b
        call incoming_field
        and CAN_LONG_PACKETS
        jp z,longest_short_data
1:      ld a,b
        inc b
        call incoming_field
        and MORE_CAPABILITIES
        jp nz,1b
        inc b                           ; The window size.
        ld a,b
        call incoming_field
        jp nz,2f
        inc b
        ld a,b
        call incoming_field
        jp nz,longest_short_data
        ld hl,DEFAULT_LONG_PACKET - LONG_OVERHEAD
        ret
2:      call join_length
        ld de,LONGEST_SHORT_PACKET + LONG_OVERHEAD
        call compare_de_hl
        jp nc,longest_short_data
        ld de,LONGEST_PACKET
        call compare_de_hl
        jp nc,3f
        ex de,hl
3:      ld de,-LONG_OVERHEAD
        add hl,de
        ret

longest_short_data:
        ld a,FIELD_LONGEST
        call incoming_field
        ld hl,DEFAULT_LONGEST - SHORT_OVERHEAD
        ret z
        ld l,1
        sub NUMBER_OFFSET + SHORT_OVERHEAD + 1
        ret c
        add a,l
        ld l,a
        ret

; From the packet after the Send-Init's acknowledgement on. With the prefix, the eighth bit is parity.
start_agreed_checks:
        ld a,(agreed_check_type)
        ld (check_type),a
        ld (is_agreed),a
        ld a,(eighth_bit_prefix)
        or a
        ret nz
        dec a
        ld (incoming_bits),a
        ret

        .data
wanted_check_type: .byte 3
line_format:       .byte LINE_8N1

        .section .bss
agreed_check_type: .space 1
parameters:                             ; In the order of `defaults`.
check_type:        .space 1
is_agreed:         .space 1
incoming_bits:     .space 1
padding_count:     .space 1
padding_character: .space 1
end_of_line:       .space 1
control_prefix:    .space 1             ; The other end's.
eighth_bit_prefix: .space 1             ; 0: none.
repeat_prefix:     .space 1             ; 0: none.
data_limit:        .space 2
