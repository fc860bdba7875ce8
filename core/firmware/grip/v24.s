; The V.24 line: rates, format and flow control. RTS always holds the sender back; XON and XOFF may as well.
        .include "grip/grip.inc"
        .globl start_v24, set_receive_rate, set_send_rate, set_format, on_v24_byte, on_v24_sent
        .globl take_v24_byte, v24_is_ready, send_v24_byte, v24_ring

DEFAULT_FORMAT          equ 0x0a        ; 8 bits, 1 stop bit, no parity.
FORMAT_XON_XOFF         equ 0
FORMAT_STOP_BITS        equ 0x18
ONE_STOP_BIT            equ 0x08
USART_DIVIDE_BY_16      equ 0x80
USART_ENABLE            equ 0x01
TRANSMITTER_EMPTY       equ 0x80
RATES                   equ 12
FIRST_SLOW_RATE         equ 4
NEARLY_FULL             equ V24_RING_SIZE - 16

        .text
start_v24:
        ld a,DEFAULT_FORMAT
        ld (format),a
        call configure
        ld a,USART_ENABLE
        out (PORT_RECEIVER),a
        out (PORT_TRANSMITTER),a
        ret

; ESC ESC 0, 1 and 2
set_receive_rate:
        ld hl,receive_rate
        jr 1f
set_send_rate:
        ld hl,send_rate
1:      ld b,RATES
        call next_choice
        ld (hl),a
        jr configure

set_format:
        call next_byte                  ; Not next_argument: 1Bh is a valid format.
        ld b,a
        and FORMAT_STOP_BITS
        ld a,b
        jr nz,1f
        or ONE_STOP_BIT
1:      and 0x7f
        ld (format),a
        xor a
        ld (peer_said_xoff),a

; The timers reach the rates above 2400 baud only with the USART's divider off, which is off for both
; directions or for none.
configure:
        ld a,(receive_rate)
        call resolve_rate
        ld b,a
        ld a,(send_rate)
        call resolve_rate
        ld c,a
        ld d,0
        cp FIRST_SLOW_RATE
        jr c,1f
        ld a,b
        cp FIRST_SLOW_RATE
        jr c,1f
        ld d,USART_DIVIDE_BY_16
1:      ld a,(format)
        and 0x7e
        or d
        out (PORT_USART),a
        ld a,STI_RATE_PRESCALERS
        ld e,0
        call write_indirect
        ld a,b
        call find_rate
        ld b,(hl)
        ld a,STI_RECEIVE_COUNT
        call write_indirect
        ld a,c
        call find_rate
        ld a,STI_SEND_COUNT
        call write_indirect
        ld a,(hl)
        add a,a
        add a,a
        add a,a
        add a,a
        or b
        ld e,a
        ld a,STI_RATE_PRESCALERS
        jp write_indirect

; Replaces rate 0 in A by that of the jumper. Changes HL.
resolve_rate:
        or a
        ret nz
        ld a,(host_jumper)
        ld hl,jumper_rates
        add_hl_a
        ld a,(hl)
        ret

jumper_rates:
        db 2, 1, 2, 4, 2

; In: A = rate, D = the divider's bit. Out: E = count, (HL) = prescaler code. Keeps BC and D.
find_rate:
        ld hl,undivided_rates - 2
        bit 7,d
        jr z,1f
        ld hl,divided_rates - 2 * FIRST_SLOW_RATE
1:      add a,a
        add_hl_a
        ld e,(hl)
        inc hl
        ret

; Count and prescaler code: 19200 to 50 baud, and 2400 to 50.
undivided_rates:
        db 26,1, 52,1, 104,1, 208,1, 104,3, 208,3, 104,5, 208,5, 182,6, 133,7, 200,7
divided_rates:
        db 13,1, 26,1, 52,1, 104,1, 208,1, 71,3, 104,3, 250,2

on_v24_byte:
        push af
        push hl
        ld hl,format
        in a,(PORT_V24)
        bit FORMAT_XON_XOFF,(hl)
        jr z,1f
        cp XON
        jr z,on_flow_byte
        cp XOFF
        jr z,on_flow_byte
1:      ld hl,v24_ring
        call ring_put
        ld hl,(v24_ring + 1)
        ld a,l
        sub h
        cp NEARLY_FULL
        call nc,hold_peer
        ld a,(host_is_v24)
        or a
end_v24_interrupt:
        call z,want_service
        pop hl
        pop af
        ei
        reti

on_flow_byte:
        sub XON
        ld (peer_said_xoff),a
        xor a
        jr end_v24_interrupt

on_v24_sent:
        push af
        push hl
        call send_flow_byte
        xor a
        jr end_v24_interrupt

; Out: A = a received byte, or carry. Keeps BC and DE.
take_v24_byte:
        ld hl,v24_ring
        call ring_take
        ret nc
        ld a,(holds_peer)
        or a
        jr z,1f
        di
        xor a
        ld l,XON
        call change_flow
        ei
1:      scf
        ret

hold_peer:
        ld a,(holds_peer)
        or a
        ret nz
        ld a,FLAG_ON
        ld l,XOFF

; In: A = the flag for RTS, L = the byte that says the same. Interrupts are off.
change_flow:
        ld (holds_peer),a
        out (PORT_RTS_OFF),a
        ld a,(format)
        bit FORMAT_XON_XOFF,a
        ret z
        ld a,l
        ld (flow_byte),a
send_flow_byte:
        in a,(PORT_TRANSMITTER)
        and TRANSMITTER_EMPTY
        ret z
        ld a,(flow_byte)
        or a
        ret z
        out (PORT_V24),a
        xor a
        ld (flow_byte),a
        ret

; Out: NZ if a byte may be sent. If not, an interrupt will tell. Changes A only.
v24_is_ready:
        ld a,(peer_said_xoff)
        or a
        jr nz,1f
        in a,(PORT_PINS)
        and PIN_CTS_OFF
        jr nz,1f
        in a,(PORT_TRANSMITTER)
        and TRANSMITTER_EMPTY
        ret
1:      xor a
        ret

; Sends A after v24_is_ready. An XOFF may have slipped in between, and then has to leave first.
send_v24_byte:
        ld c,a
1:      ei
        nop
        di
        in a,(PORT_TRANSMITTER)
        and TRANSMITTER_EMPTY
        jr z,1b
        ld a,c
        out (PORT_V24),a
        ei
        ret

        .bss
receive_rate:           ds 1
send_rate:              ds 1
format:                 ds 1
holds_peer:             ds 1
peer_said_xoff:         ds 1
flow_byte:              ds 1            ; An XON or XOFF that waits for the transmitter.
v24_ring:               ring V24_RING_SIZE
