; Ticks of 1/80 s, the slowest even rate of the STI, and the time of day.
        .include "grip/grip.inc"
        .globl on_tick, serve_ticks, set_clock, serve_clock, clock_runs, time

        .text
; Most ticks only count, and let the CPU halt again.
on_tick:
        push af
        push hl
        ld hl,second_ticks
        dec (hl)
        call z,second_has_passed
        ld hl,note_ticks
        call count_down
        ld hl,cursor_ticks
        call count_down
        pop hl
        pop af
        ei
        reti

second_has_passed:
        ld (hl),TICKS_PER_SECOND
        ld hl,seconds_due
        inc (hl)
        jp want_service

count_down:
        ld a,(hl)
        or a
        ret z
        dec (hl)
        ret nz
        jp want_service

; Lets timer A interrupt only while somebody counts.
serve_ticks:
        ld a,(clock_runs)
        ld hl,note_ticks
        or (hl)
        ld hl,cursor_ticks
        or (hl)
        jr z,1f
        ld a,CHANNEL_A_TICK
1:      ld hl,tick_channel
        cp (hl)
        ret z
        ld (hl),a
        or CHANNELS_A
        ld e,a
        ld a,STI_ENABLE_A
        jp write_indirect

; ESC ESC C
set_clock:
        ld hl,arguments
        ld b,3
1:      call next_hex_argument
        ld (hl),a
        inc hl
        djnz 1b
        xor a
        ld (clock_runs),a
        call status_changed
        call want_service
        ld hl,arguments
        ld de,time
        ld ix,time_limits
        ld b,3
2:      ld a,(hl)
        ld (de),a
        cp (ix+0)
        ret nc
        and 0x0f
        cp 10
        ret nc
        inc hl
        inc de
        inc ix
        djnz 2b
        ld hl,TICKS_PER_SECOND          ; And no second is due.
        ld (second_ticks),hl
        ld a,1
        ld (clock_runs),a
        ret

time_limits:
        db 0x24, 0x60, 0x60

serve_clock:
        ld a,(clock_runs)
        or a
        ret z
        ld hl,seconds_due
        ld a,(hl)
        or a
        ret z
        dec (hl)
        call nz,want_service
        ld hl,time + 2
        ld de,time_limits + 2
        ld b,3
1:      ld a,(hl)
        add a,1
        daa
        ld (hl),a
        ld a,(de)
        cp (hl)
        jp nz,refresh_clock
        ld (hl),0
        dec hl
        dec de
        djnz 1b
        jp refresh_clock

        .bss
second_ticks:           ds 1
seconds_due:            ds 1            ; Follows second_ticks.
tick_channel:           ds 1
clock_runs:             ds 1
time:                   ds 3            ; Hours, minutes and seconds in BCD.
