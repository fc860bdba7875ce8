; The tape signal and the beeper. A symbol is one period of a square wave; CTC 0 makes and measures its halves in
; units of 16 T-states. The keyboard is off meanwhile, and the caller ends with rest_interrupts. The clock runs on.

ZERO_HALF      = 0x20
ONE_HALF       = 0x40
SEPARATOR_HALF = 0x80
MEASURE_FROM   = 0xb0           ; The timer counts down from here, so a long half leaves little.
SHORTEST_ONE   = 0x90           ; What two halves of a 1 leave together, at least. Those of a 0 overflow.
LONG_HALF      = 0x52
LEADER_PERIODS = 22             ; The fewest before a block.
BEEP_PERIODS   = 48
TAPE_VECTOR    = 0x0a
STOP_COLUMN    = 0xbf
STOP_ROW       = 0x40

        part key_off
silence_keyboard:
        di
        call start_tick
        out (PORT_ROWS_CONTROL), a
        ret

        part at_fed6
; Writes the tape buffer as BLOCK_NUMBER, after BC periods of leader. HL = behind the data.
write_block:
        call silence_keyboard
        call start_output
1:      call send_one
        dec bc
        ld a, b
        or c
        jr nz, 1b
        call send_separator
        ld a, (BLOCK_NUMBER)
        call send_byte
        ld hl, (TAPE_BUFFER)
        ld bc, BLOCK_SIZE << 8
2:      ld a, (hl)
        add a, c
        ld c, a
        ld a, (hl)
        inc hl
        call send_byte
        djnz 2b
        ld a, c
        ld (CHECKSUM), a
        call send_byte
        jp send_half            ; Its first edge closes the last separator.

        part at_ff0d
; Keeps BC, E and HL.
start_output:
        output PORT_SOUND, CTC_INTERRUPT | CTC_RESTART
        output PORT_SOUND, ONE_HALF
        ld (HAND_OVER), a
        ld d, a
        ei
        ret

        part at_ff31
; These keep BC, E and HL.
send_one:
        ld d, ONE_HALF
send_period:
        call send_half
send_half:                      ; Returns when a half of D has begun.
        ld a, d
        ld (HAND_OVER), a
1:      ld a, (HAND_OVER)
        or a
        jr nz, 1b
        ret

        part send
; Sends A and a separator. Keeps BC and HL.
send_byte:
        scf
        rra
        ld e, a
1:      ld d, ONE_HALF
        jr c, 2f
        ld d, ZERO_HALF
2:      call send_period
        srl e
        jr nz, 1b
send_separator:
        ld d, SEPARATOR_HALF
        jp send_period

        part at_ff43
tape_output_interrupt:
        push af
        output PORT_SOUND, CTC_INTERRUPT | CTC_RESTART
        ld a, (HAND_OVER)
        out (PORT_SOUND), a
        xor a
        ld (HAND_OVER), a
        pop af
        ei
        reti

        part at_f8ae
beep:   in a, (PORT_SYSTEM)
        or SYSTEM_BEEPER
        out (PORT_SYSTEM), a
        call start_output
        ld b, BEEP_PERIODS
1:      call send_one
        djnz 1b
        output PORT_SOUND, CTC_STOP
        in a, (PORT_SYSTEM)
        and ~SYSTEM_BEEPER & 0xff
        out (PORT_SYSTEM), a
        ret

        part at_ff59
; Reads the next block into the tape buffer, and its number into BLOCK_NUMBER. HL = behind the data.
; STOP ends the wait for it, with carry and A = 0.
read_block:
        call start_input
1:      ld b, LEADER_PERIODS
2:      call is_stop_down
        jp z, stopped
        call time_period
        jr c, 1b
        cp SHORTEST_ONE
        jr c, 1b
        djnz 2b
3:      call time_half
        cp LONG_HALF
        jr nc, 3b
        call time_half
        cp LONG_HALF
        jr nc, 1b
        call receive_byte
        jr c, 1b
        ld (BLOCK_NUMBER), a
        ld hl, (TAPE_BUFFER)
        ld b, BLOCK_SIZE
        xor a
        ld (CHECKSUM), a
4:      call receive_byte
        jr c, 5f
        ld (hl), a
        inc hl
        ld a, (CHECKSUM)
        add a, e
        ld (CHECKSUM), a
        djnz 4b
        call receive_byte
        ld a, (CHECKSUM)
        xor e
        ret z
5:      ld a, ERROR_BAD_BLOCK
        scf
        ret

        part listen
start_input:
        call silence_keyboard
        output PORT_COLUMNS, STOP_COLUMN
        output PORT_SOUND, CTC_RESTART
        output PORT_SOUND, MEASURE_FROM
        output PORT_SYSTEM_CONTROL, TAPE_VECTOR
        output PORT_SYSTEM_CONTROL, PIO_OUTPUT_MODE
        output PORT_SYSTEM_CONTROL, PIO_INTERRUPT_ON
        ei
        ret

        part receive
; A = E = the byte; carry if its bits or its separator are none. Keeps B and HL.
receive_byte:
        ld e, 0x80
1:      call time_period
        ccf
        jr nc, 2f
        cp SHORTEST_ONE
        ret c
        scf
2:      rr e
        jr nc, 1b
        call time_period
        ret c
        cp SHORTEST_ONE
        ccf
        ld a, e
        ret

        part at_ffbd
tape_input_interrupt:
        push af
        in a, (PORT_SOUND)
        ld (HAND_OVER), a
        output PORT_SOUND, CTC_RESTART
        output PORT_SOUND, MEASURE_FROM
        pop af
        ei
        reti

        part at_ffd1
; Carry: a 0. Else a 1 if A is SHORTEST_ONE or more. Keeps B, DE and HL.
time_period:
        call time_half
        ld c, a
        call time_half
        add a, c
        ret

; A = what the next half leaves of MEASURE_FROM, or 0 while STOP is down.
time_half:
        call is_stop_down
        ret z
        ld a, (HAND_OVER)
        or a
        jr z, time_half
        push af
        xor a
        ld (HAND_OVER), a
        pop af
        ret

is_stop_down:
        in a, (PORT_ROWS)
        and STOP_ROW
        ret
