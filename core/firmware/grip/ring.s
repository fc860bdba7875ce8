; Queues of bytes: a mask, the index last written, the index last read, then the bytes.
; One side of a queue may be an interrupt handler.
        .include "grip/grip.inc"
        .globl ring_put, ring_take, ring_count, ring_put_waiting

        .text
; In: HL = ring, A = byte. Out: carry if the ring was full. Keeps A, BC and DE.
ring_put:
        push bc
        ld c,a
        ld b,(hl)
        inc hl
        ld a,(hl)
        inc a
        and b
        inc hl
        cp (hl)
        scf
        jr z,1f
        ld b,a
        push hl
        inc hl
        add_hl_a
        ld (hl),c
        pop hl
        dec hl
        ld (hl),b
        or a
1:      ld a,c
        pop bc
        ret

; In: HL = ring. Out: A = byte, or carry if the ring was empty. Keeps BC and DE.
ring_take:
        push bc
        ld b,(hl)
        inc hl
        ld c,(hl)
        inc hl
        ld a,(hl)
        cp c
        scf
        jr z,1f
        inc a
        and b
        ld b,a
        push hl
        inc hl
        add_hl_a
        ld a,(hl)
        pop hl
        ld (hl),b
        or a
1:      pop bc
        ret

; In: HL = ring. Out: A = number of bytes in it, Z if none. Keeps all others.
ring_count:
        inc hl
        ld a,(hl)
        inc hl
        sub (hl)
        dec hl
        dec hl
        and (hl)
        ret

; Like ring_put, but waits for room. Keeps A, BC and DE.
ring_put_waiting:
        push hl
        call ring_put
        pop hl
        jp nc,want_service
        call wait_for_room
        jr ring_put_waiting
