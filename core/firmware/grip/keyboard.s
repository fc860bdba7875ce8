; Keys wait in key_ring. One at a time becomes a string in typed_ring, for the host or for local mode.
        .include "grip/grip.inc"
        .globl start_keyboard, set_keyboard_rate, on_serial_key, serve_keyboard, take_typed
        .globl define_key_string, keyboard_is_locked, keys_click, has_key_strings, passes_v24_on, key_ring
        .globl typed_ring

FIRST_FUNCTION_KEY      equ 0x80
FUNCTION_KEYS           equ 11
FUNCTION_PREFIX         equ 0x01
LONGEST_KEY_STRING      equ KEY_RING_SIZE - 1

        .text
start_keyboard:
        ld a,(keyboard_jumper)
        or a
        ret z
        ld b,a
        and 1
        add a,7
        ld (serial_bits),a
        ld a,b
        inc a
        srl a
        add a,2                         ; The index of 1200 or 600 baud.
        call set_bit_time
        in a,(PORT_PINS)
        and PIN_SERIAL_KEY
        ld (serial_rest),a
        xor PIN_SERIAL_KEY + PIN_LINK + PIN_KEY
        ld e,a
        ld a,STI_RISING_EDGES
        call write_indirect
        ld e,CHANNELS_B + CHANNEL_B_SERIAL_KEY
        ld a,STI_ENABLE_B
        jp write_indirect

; ESC ESC 3
set_keyboard_rate:
        ld b,8
        call next_choice
        sub 2
        ret c
        ld hl,serial_bits
        ld (hl),7
set_bit_time:
        ld hl,533                       ; 9600 baud, in 256ths of timer A's counts.
        inc a
        jr 2f
1:      add hl,hl
2:      dec a
        jr nz,1b
        ld (bit_time),hl
        ret

; Receives the whole frame, timed by timer A's live count. More urgent interrupts go on meanwhile.
on_serial_key:
        push af
        push bc
        push de
        push hl
        in a,(PORT_TICK_COUNT)
        ld c,a
        ei
        ld hl,(bit_time)
        srl h
        rr l
        ld a,(serial_bits)
        ld b,a
        xor a
1:      push af
        call wait_one_bit
        in a,(PORT_PINS)
        ld d,a
        ld a,(serial_rest)
        xor d
        and PIN_SERIAL_KEY
        pop de
        cp 1                            ; Carry if the line is at rest, which is a 1.
        ld a,d
        rra
        djnz 1b
        ld hl,serial_bits
        bit 3,(hl)
        jr nz,2f
        srl a
2:      ld hl,key_ring
        call ring_put
        ld a,0xff - CHANNEL_B_SERIAL_KEY
        out (PORT_PENDING_B),a          ; The data bits made edges too.
        pop hl
        pop de
        pop bc
        pop af
        jp on_event

; In and out: HL = time left over, C = timer A as last seen. Keeps B.
wait_one_bit:
        ld de,(bit_time)
        add hl,de
1:      in a,(PORT_TICK_COUNT)
        ld d,a
        ld a,c
        ld c,d
        sub d
        jr nc,2f
        add a,TICK_COUNTS
2:      ld d,a
        ld a,h
        sub d
        ld h,a
        jp p,1b
        ret

serve_keyboard:
        in a,(PORT_HANDSHAKE)
        and HANDSHAKE_KEY
        call nz,fetch_parallel_key
        ld hl,typed_ring
        call ring_count
        ret nz
        ld hl,key_ring
        call ring_take
        jr c,pass_v24_byte_on
        call want_service
        ld c,a
        ld a,(keyboard_is_locked)
        or a
        ret nz
        ld a,(keys_click)
        or a
        call nz,click
        ld a,(shows_crosshair)
        or a
        jp nz,report_crosshair
        ld a,(has_key_strings)
        or a
        jr z,type_key
        call open_page_1
        call find_key_string
        jr z,2f
        inc hl
1:      inc hl
        ld a,(hl)
        call type_byte
        djnz 1b
        jp close_page_1
2:      call close_page_1

type_key:
        ld a,c
        sub FIRST_FUNCTION_KEY
        cp FUNCTION_KEYS
        ld a,c
        jr nc,1f
        ld a,FUNCTION_PREFIX
        call type_byte
        ld a,c
        sub FIRST_FUNCTION_KEY - '@'
        call type_byte
        ld a,CR
1:      call national_code

; Keeps BC, DE and HL.
type_byte:
        push hl
        ld hl,typed_ring
        call ring_put
        pop hl
        ret

; A key stays in the 8255 while the ring is full, which keeps the keyboard waiting.
fetch_parallel_key:
        ld hl,key_ring
        call ring_count
        cp (hl)
        ret z
        in a,(PORT_KEY)
        jp ring_put

pass_v24_byte_on:
        ld a,(host_is_v24)
        ld hl,passes_v24_on
        cp (hl)
        ret nc
        call take_v24_byte
        ret c
        call want_service
        jr type_byte

; Out: A = the next typed byte, or carry.
take_typed:
        ld hl,typed_ring
        call ring_take
        ret c
        jp want_service

; Key strings lie in page 1 as a length, the key's code and the bytes. A length of 0 ends the list.
; In: C = code. Out: HL = its record and B = its length; or Z, and HL = the end of the list. Keeps C.
find_key_string:
        ld hl,KEY_STRINGS
        ld d,0
1:      ld a,(hl)
        or a
        ret z
        ld b,a
        inc hl
        ld a,(hl)
        cp c
        jr z,2f
        ld e,b
        inc e
        add hl,de
        jr 1b
2:      dec hl
        inc d
        ret

; ESC ESC K. The list is whole after every byte, since keys may be typed and the command dropped meanwhile.
define_key_string:
        call next_hex_argument
        ld c,a
        ld a,1
        ld (has_key_strings),a
        call open_page_1
        call find_key_string
        call nz,remove_key_string
        call find_key_string
        call close_page_1
        ld d,h
        ld e,l
        inc hl
1:      call next_data
        ret c
        ld b,a
        call open_page_1
        call append_to_key_string
        call close_page_1
        jr 1b

; In: DE = record, HL = its last byte, C = code, B = byte. Drops what does not fit.
append_to_key_string:
        ld a,(de)
        cp LONGEST_KEY_STRING
        ret z
        push hl
        push de
        ex de,hl
        ld hl,0xffff - 4
        or a
        sbc hl,de
        pop de
        pop hl
        ret c
        inc a
        ld (de),a
        inc de
        ld a,c
        ld (de),a
        dec de
        inc hl
        ld (hl),b
        inc hl
        ld (hl),0
        dec hl
        ret

; In: HL = record, B = its length. Keeps C.
remove_key_string:
        push bc
        ld d,h
        ld e,l
        ld a,b
        add a,2
        add_hl_a
        xor a
        sub l
        ld c,a
        sbc a,a
        sub h
        ld b,a
        ldir
        pop bc
        ret

        .bss
keyboard_is_locked:     ds 1
keys_click:             ds 1
has_key_strings:        ds 1
passes_v24_on:          ds 1
serial_bits:            ds 1
serial_rest:            ds 1            ; The pin's level between frames.
bit_time:               ds 2
key_ring:               ring KEY_RING_SIZE
typed_ring:             ring KEY_RING_SIZE
