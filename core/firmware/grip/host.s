; What goes to the host: answers first, then keys.
        .include "grip/grip.inc"
        .globl answer, begin_answer, end_answer, answer_hex, answer_coordinate, serve_host, host_is_v24
        .globl is_local, answer_ring

        .text
; Queues the byte in A. A host on the bus that only writes would never make room, so there the byte is
; dropped if the queue is full. Keeps BC, DE and HL.
answer: push hl
        ld hl,host_is_v24
        bit 0,(hl)
        ld hl,answer_ring
        jr z,1f
        call ring_put_waiting
        pop hl
        ret
1:      call ring_put
        pop hl
        jp want_service

; These three keep BC, DE and HL.
begin_answer:
        ld a,GRIP_ANSWER
        jr answer

end_answer:
        ld a,CR
        jr answer

answer_hex:
        push af
        rrca
        rrca
        rrca
        rrca
        call answer_digit
        pop af
answer_digit:
        and 0x0f
        add a,0x90                      ; With the DAAs, this makes 0 to 9 and A to F.
        daa
        adc a,0x40
        daa
        jr answer

; Answers HL as a high and a low five bits. Keeps BC and DE.
answer_coordinate:
        ld a,l
        add hl,hl
        add hl,hl
        add hl,hl
        ld l,a
        ld a,h
        call 1f
        ld a,l
1:      and 0x1f
        add a,GRIP_BIAS
        jr answer

serve_host:
        call has_output
        ld a,(host_is_v24)
        jr z,stop_watching_link
        or a
        jr nz,serve_v24_host
        in a,(PORT_HANDSHAKE)
        and HANDSHAKE_MAY_WRITE
        jr z,watch_link
        call take_output
        out (PORT_LINK),a
        jp want_service

serve_v24_host:
        call v24_is_ready
        ret z
        call take_output
        call send_v24_byte
        jp want_service

; The interrupt for "the host has read" shares its edge with the one for input, so it can only be trusted
; to end a HALT.
watch_link:
        ld hl,attention
        set LINGERS,(hl)
        ld a,PPI_OUTPUT_INTERRUPT
        out (PORT_PPI_CONTROL),a
        ret

stop_watching_link:
        ld a,PPI_OUTPUT_QUIET
        out (PORT_PPI_CONTROL),a
        ret

; Out: NZ if take_output has a byte.
has_output:
        ld hl,answer_ring
        call ring_count
        ret nz
        ld a,(is_local)
        dec a
        ret z
        ld hl,typed_ring
        jp ring_count

take_output:
        ld hl,answer_ring
        call ring_take
        ret nc
        jp take_typed

        .bss
host_is_v24:            ds 1
is_local:               ds 1
answer_ring:            ring ANSWER_RING_SIZE
