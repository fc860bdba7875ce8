; The V.24 lines, bit by bit; in the ROM and in the BIOS. Frames are 8N1.
;
; The start bit interrupts, and receive_frame puts the byte into a small FIFO. RTS is on only while
; interrupts are, and the FIFO has room. Routines change only A and the flags, unless they say otherwise.
        .include "prof80/monitor.inc"
        .globl duplex_status, duplex_input, duplex_output, duplex_output_status, receive_frame
        .globl hold_sender, release_sender, send_frame, wait_bit

FRAME_BITS = 10
DATA_BITS = 8
ENTRY_DELAY = 11                        ; How late the first sample would come, in rounds of DJNZ.
FIFO_ENOUGH = FIFO_SIZE - 2             ; A terminal may send on a little after RTS has dropped.

; A = FFh and NZ if a byte waits, else 0 and Z. Turns the receiver on.
duplex_status:
        call count_waiting
        call z,invite_sender
        call count_waiting
        ret z
        or 0xff
        ret

count_waiting:
        push hl
        ld hl,(SYS_FIFO_COUNTS)
        ld a,l
        sub h
        pop hl
        ret

duplex_input:
        call duplex_status
        jr z,duplex_input
        push hl
        ld a,(SYS_FIFO_COUNTS+1)
        call fifo_place
        ld a,(hl)
        ld l,(SYS_FIFO_COUNTS+1) & 0xff
        inc (hl)
        pop hl
        ret

; HL = where the byte with the running number A goes.
fifo_place:
        and FIFO_SIZE - 1
        ld hl,SYS_FIFO
        or l
        ld l,a
        ret

; From the interrupt, about 70 T-states after the start bit began. Returns in the stop bit.
receive_frame:
        push bc
        push de
        push hl
        ld hl,(SYS_DUPLEX_DELAY)
        srl h
        rr l
        ld bc,-ENTRY_DELAY
        add hl,bc
        call c,wait_bit
        ld hl,(SYS_DUPLEX_DELAY)
        ld c,DATA_BITS
1:      call wait_bit
        in a,(PORT_STATUS_A)
        cpl
        rra
        rr e
        nop                             ; These fill the lap to BIT_OVERHEAD.
        nop
        nop
        dec c
        jp nz,1b
        ld hl,SYS_FIFO_COUNTS
        ld a,(hl)
        inc (hl)
        call fifo_place
        ld (hl),e
        call count_waiting
        cp FIFO_ENOUGH
        ld a,RTS_OFF
        jr c,2f
        out (PORT_FLAGS),a
2:      in a,(PORT_STATUS_A)
        rra
        jr c,2b
        pop hl
        pop de
        pop bc
        ret

; A = FFh and NZ if the terminal takes a byte, else 0 and Z.
duplex_output_status:
        in a,(PORT_STATUS_A)
        and STATUS_A_CTS
        ret z
        or 0xff
        ret

; Sends C, and returns it in A. The pause in hold_sender completes the stop bit of the byte before.
duplex_output:
        call duplex_output_status
        jr z,duplex_output
        push bc
        push de
        push hl
        ld e,c
        ld d,TX_SPACE
        call hold_sender
        push af
        call send_frame
        call wait_half_bit
        pop af
        call release_sender
        pop hl
        pop de
        pop bc
        ld a,c
        ret

; Sends E up to the start of its stop bit, with the delay in HL, on the line whose flag for space is D.
; Changes BC and E.
send_frame:
        ld c,FRAME_BITS
        or a
1:      ld a,d
        adc a,0
        out (PORT_FLAGS),a
        dec c
        ret z
        call wait_bit
        scf
        rr e
        jp 1b

; Waits for HL rounds of DJNZ. Changes B.
wait_bit:
        ld a,h
        ld b,l
        inc b
1:      djnz 1b
        dec a
        jp p,1b
        ret

; On the duplex line. Returns HL = its delay. Changes B.
wait_half_bit:
        ld hl,(SYS_DUPLEX_DELAY)
        srl h
        rr l
        call wait_bit
        ld hl,(SYS_DUPLEX_DELAY)
        ret

; Drops RTS, lets a byte come that is already on its way, and turns interrupts off. Returns the flags for
; release_sender, and HL = the duplex line's delay. Changes B.
hold_sender:
        ld a,i
        push af
        set_flag RTS_OFF
        call wait_half_bit
        di
        pop af
        ret

release_sender:
        ret po
        ei
        call count_waiting
        ret nz
invite_sender:
        ld a,RTS_ON
        ei
        out (PORT_FLAGS),a
        ret
