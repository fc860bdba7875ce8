; The timers and the time of day. CTC 2 ticks 64 times a second, and CTC 3 counts its ticks.

TICK_CONSTANT    = 150
TICKS_PER_SECOND = 64

        part at_fae3
; Ends what the tape routines have begun, and sets the keyboard at rest. Keeps all registers.
rest_interrupts:
        di
        push af
        output PORT_SOUND, CTC_STOP
        out (PORT_SYSTEM_CONTROL), a    ; PIO_INTERRUPT_OFF is the same byte.
        xor a
        out (PORT_SOUND), a             ; The CTC's vector.
        output PORT_SECONDS, CTC_INTERRUPT | CTC_COUNTER | CTC_LOAD
        output PORT_SECONDS, TICKS_PER_SECOND
        call rest_keyboard
        pop af
        ei
        ret

        part at_fb0a
; Lets it run without interrupts. A = PIO_INTERRUPT_OFF.
start_tick:
        output PORT_TICK, CTC_SLOW | CTC_LOAD
        output PORT_TICK, TICK_CONSTANT
        ld a, PIO_INTERRUPT_OFF
        ret

        part at_fcc2
clock_interrupt:
        ei
        push af
        push hl
        ld hl, SECONDS
        .rept 2
        inc (hl)
        ld a, (hl)
        sub 60
        jr c, 1f
        ld (hl), a
        dec hl
        .endr
        inc (hl)
        ld a, (hl)
        sub 24
        jr c, 1f
        ld (hl), a
1:      pop hl
        pop af
        reti

        part time
; A, B, C = hours, minutes, seconds.
set_time:
        ld h, c
        ld l, b
        ld (MINUTES), hl
        ld (HOURS), a
get_time:
        ld hl, (MINUTES)
        ld a, (HOURS)
        ld b, l
        ld c, h
        or a
        ret

        part at_f4a8
; Stores hh:mm:ss at DE.
format_time:
        call get_time
        ex de, hl
        call format_number
        ld a, b
        call 1f
        ld a, c
1:      ld (hl), ':'
        inc hl
format_number:
        ld (hl), '0' - 1
2:      inc (hl)
        sub 10
        jr nc, 2b
        add a, '0' + 10
        inc hl
        ld (hl), a
        inc hl
        or a
        ret

        part time_cmd
; TIME [h[:m[:s]]]
time_command:
        ex af, af'
        jr nc, 1f
        call clear_word
        ld de, WORD
        push de
        call format_time
        pop de
        call print_text
        jp print_new_line
1:      ld l, 24
        call parse_field
        ret c
        ld h, a
        ld l, 60
        call parse_field
        ret c
        push af
        call parse_field
        pop bc
        ret c
        ld c, a
        ld a, h
        jp set_time

; A = the next number, which is below L, or 0 at the line's end. Keeps HL.
parse_field:
        push hl
        call skip_spaces
        pop hl
        or a
        ret z
        call parse_word
        jp c, bad_parameter
        cp l
        ccf
        ret nc
        ld a, ERROR_RANGE
        ret
