; Waiting for the host's next byte, and everything that goes on meanwhile.
;
; There is one thread. Interrupts fill queues and set `attention`; `serve` does the rest between two bytes.
; With nothing to do the CPU halts, and no interrupt comes unless something has happened.
        .include "grip/grip.inc"
        .globl next_byte, wait_for_room, open_video, open_page_1, close_page_1, want_service, ignore
        .globl on_event, on_nothing, write_indirect, dispatch, attention

        .text
; Out: A = the next byte from the host. Keeps BC, DE and HL.
next_byte:
        xor a
        out (PORT_FLASH),a
        ld a,(attention)
        or a
        jr nz,wait_for_byte
        in a,(PORT_HANDSHAKE)
        and HANDSHAKE_BYTE_IN
        jr z,wait_for_byte
        ld a,FLAG_ON
        out (PORT_FLASH),a
        in a,(PORT_LINK)
        ret

wait_for_byte:
        push bc
        push de
        push hl
1:      ld a,(attention)
        or a
        call nz,serve
        call take_input
        jr nc,2f
        call refresh_status
        call show_cursor
        call close_video
        call sleep_until_input
        jr 1b
2:      push af
        call open_video
        call hide_cursor
        pop af
        pop hl
        pop de
        pop bc
        ret

; Out: A = a byte from the host, or a key in local mode; or carry.
take_input:
        ld a,(host_is_v24)
        or a
        jr z,1f
        call take_v24_byte
        ret nc
1:      in a,(PORT_HANDSHAKE)
        and HANDSHAKE_BYTE_IN
        jr z,2f
        in a,(PORT_LINK)
        ret
2:      ld a,(is_local)
        sub 1
        ret c
        jp take_typed

sleep_until_input:
        ld hl,attention
        ld a,(host_is_v24)
        ld b,a
1:      di
        bit HAPPENED,(hl)
        jr nz,2f
        in a,(PORT_HANDSHAKE)
        and HANDSHAKE_INTERRUPT
        jr nz,2f
        ld de,(v24_ring + 1)
        ld a,d
        sub e
        jr z,3f
        bit 0,b
        jr nz,2f
3:      ei
        halt
        jr 1b
2:      ei
        ret

; For a command that finds a queue full: lets the background get on. Keeps all but IX, IY and the alternates.
wait_for_room:
        push af
        push bc
        push de
        push hl
        call close_video
        ld hl,attention
1:      di
        bit HAPPENED,(hl)
        jr nz,2f
        ei
        halt
        bit LINGERS,(hl)
        jr z,1b
2:      ei
        call serve
        call open_video
        pop hl
        pop de
        pop bc
        pop af
        ret

serve:  xor a
        ld (attention),a
        call serve_keyboard
        call serve_host
        call serve_spooler
        call serve_melody
        call serve_clock
        call serve_cursor
        call serve_ticks

; These two change A only.
close_video:
        xor a
        out (PORT_FLASH),a
        ret

open_video:
        ld a,FLAG_ON
        out (PORT_FLASH),a
        ret

; These two as well. FLASH stays up afterwards.
open_page_1:
        call open_video
        out (PORT_PAGE),a
        ret

close_page_1:
        xor a
        out (PORT_PAGE),a
        ret

; Makes `serve` run before the next byte. Keeps all.
want_service:
        push hl
        ld hl,attention
        set HAPPENED,(hl)
        pop hl
ignore: ret

on_event:
        call want_service
on_nothing:
        ei
        reti

; Writes E to the STI's indirect register A. Changes A only.
write_indirect:
        add a,POINTER
        out (PORT_POINTER),a
        ld a,e
        out (PORT_INDIRECT),a
        ret

; Jumps to entry A, below 128, of the table at HL. Keeps BC and DE.
dispatch:
        add a,a
        add_hl_a
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        jp (hl)

        .bss
attention:              ds 1
