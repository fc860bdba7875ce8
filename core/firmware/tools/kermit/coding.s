; Turning bytes into the printable data of a packet, and back.
        .include "tools/kermit/kermit.inc"
        .globl start_encoding, encode_packet, encode_text, start_encoding_text, decode_packet, decode_text, text

LONGEST_RUN = 94

; HL = a text that ends with a zero.
start_encoding_text:
        ld (text_position),hl
        ld hl,read_from_text
; HL = a routine that gives the next byte in A, or sets the carry. It must keep BC and DE.
start_encoding:
        ld (source),hl
; Reads next_byte, or sets has_ended and returns NZ.
read_ahead:
        ld hl,(source)
        call call_hl
        ld (next_byte),a
        sbc a,a
        ld (has_ended),a
        ret

read_from_text:
        ld hl,(text_position)
        ld a,(hl)
        inc hl
        ld (text_position),hl
        cp 1
        ret

; Makes the text at HL the outgoing data.
encode_text:
        call start_encoding_text
        ld hl,(data_limit)
; Fills the outgoing data until it has HL characters. Z if the source had nothing more.
encode_packet:
        ld de,outgoing_data
        add hl,de
        ld (limit),hl
1:      ld a,(has_ended)
        or a
        jp nz,2f
        call encode_run
        ld hl,(limit)
        call compare_de_hl
        jp c,1b
2:      ex de,hl
        ld (outgoing_end),hl
        ld de,outgoing_data
        jp compare_de_hl

; Encodes the next byte with its repetitions at DE.
encode_run:
        ld a,(next_byte)
        ld c,a
        ld b,0
1:      inc b
        call read_ahead
        jp nz,2f
        ld a,(repeat_prefix)
        or a
        jp z,2f
        ld a,b
        cp LONGEST_RUN
        jp z,2f
        ld a,(next_byte)
        cp c
        jp z,1b
2:      ld a,b
        cp 2
        jp c,encode_byte
        jp nz,3f
        call encode_byte
        jp encode_byte
3:      ld a,(repeat_prefix)
        call put
        ld a,b
        add a,NUMBER_OFFSET
        call put
; Encodes C, which it keeps.
encode_byte:
        ld b,c
        ld a,c
        or a
        jp p,encode_low_bits
        ld a,(eighth_bit_prefix)
        or a
        jp z,check_line_width
        call put
        ld a,c
        and SEVEN_BITS
        ld b,a
encode_low_bits:
        ld a,b
        and SEVEN_BITS
        cp DEL
        jp z,2f
        cp ' '
        jp c,2f
        cp OUR_CONTROL_PREFIX
        jp z,3f
        ld hl,eighth_bit_prefix
        cp (hl)
        jp z,3f
        ld hl,repeat_prefix
        cp (hl)
        jp z,3f
        jp 4f
2:      ld a,b
        xor CONTROL_FLIP
        ld b,a
3:      ld a,OUR_CONTROL_PREFIX
        call put
4:      ld a,b
put:
        ld (de),a
        inc de
        ret

check_line_width:
        ld a,(line_format)
        cp LINE_8N1
        jp z,encode_low_bits
        load_text "The other end cannot take 8-bit bytes over a 7-bit line."
        jp abort_transfer

; Decodes the incoming data into `text`, which is cut to its room and ends with a zero. HL = text.
decode_text:
        ld hl,text
        ld (text_position),hl
        ld (hl),0
        ld hl,write_to_text
        call decode_packet
        ld hl,text
        ret

write_to_text:
        ld hl,(text_position)
        push de
        push af
        ld de,text+TEXT_ROOM
        call compare_de_hl
        pop de
        ld a,d
        pop de
        ret z
        ld (hl),a
        inc hl
        ld (hl),0
        ld (text_position),hl
        ret

; Hands each byte of the incoming data to the routine at HL, which must keep BC and DE.
decode_packet:
        ld (sink),hl
        ld hl,(incoming_data)
        ex de,hl
1:      ld hl,(incoming_end)
        call compare_de_hl
        ret nc
        call decode_run
        inc b
2:      dec b
        jp z,1b
        ld a,c
        ld hl,(sink)
        call call_hl
        jp 2b

; Reads at DE: C = a byte, B = how often it comes.
decode_run:
        ld bc,1 << 8
        ld hl,repeat_prefix
        call take_prefix
        jp nz,1f
        ld a,(de)
        inc de
        sub NUMBER_OFFSET
        ld b,a
1:      ld hl,eighth_bit_prefix
        call take_prefix
        jp nz,2f
        ld c,EIGHTH_BIT
2:      ld hl,control_prefix
        call take_prefix
        jp nz,3f
        ld a,(de)
        and SEVEN_BITS
        sub DEL ^ CONTROL_FLIP
        cp ' ' + 1                      ; DEL and the 32 control codes; anything else stands for itself.
        jp nc,3f
        ld a,(de)
        xor CONTROL_FLIP
        jp 4f
3:      ld a,(de)
4:      inc de
        or c
        ld c,a
        ret

; Z if the prefix at HL is in use and comes next at DE, which then steps over it.
take_prefix:
        ld a,(hl)
        cp 1
        ret c
        ld a,(de)
        cp (hl)
        ret nz
        inc de
        ret

        .section .bss
source:        .space 2
sink:          .space 2
limit:         .space 2
next_byte:     .space 1
has_ended:     .space 1
text_position: .space 2
text:          .space TEXT_ROOM + 1
