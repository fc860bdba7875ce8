; The bell and melodies, played in the background on timer B.
        .include "grip/grip.inc"
        .globl reset_sound, click, bell, play_melody, stop_melody, serve_melody, volume, note_ticks
        .globl melody_ring

LOWEST_NOTE             equ 0x24
NOTES                   equ 72
DEFAULT_VOLUME          equ 2
BELL_NOTE               equ 0x51        ; 880 Hz
BELL_TICKS              equ 8
CLICK_NOTE              equ 0x60

        .text
reset_sound:
        ld a,DEFAULT_VOLUME
        ld (volume),a
        ret

; These two keep BC. They are dropped while something plays, so that a flood of them holds nothing up.
click:  ld de,CLICK_NOTE * 256 + 1
        jr 1f
bell:   ld de,BELL_NOTE * 256 + BELL_TICKS
1:      ld hl,melody_ring
        call ring_count
        ret nz
        ld a,(note_ticks)
        or a
        ret nz

; In: D = note, E = ticks. Keeps BC. Waiting for room would let line noise stall the terminal for minutes.
queue_note:
        ld hl,melody_ring
        call ring_count
        cp MELODY_RING_SIZE - 2
        ret nc
        ld a,d
        call ring_put
        ld a,e
        ld hl,melody_ring
        call ring_put
        jp want_service

; ESC ESC M
play_melody:
        call next_data
        ret c
        ld d,a
        call next_data
        ret c
        ld e,a
        or a
        call nz,queue_note
        jr play_melody

stop_melody:
        ld hl,0
        ld (melody_ring + 1),hl
        xor a
        ld (note_ticks),a
        jp want_service

serve_melody:
        ld a,(note_ticks)
        or a
        ret nz
        ld hl,melody_ring
        call ring_take
        jr c,silence
        ld c,a
        ld hl,melody_ring
        call ring_take
        ld (note_ticks),a
        ld a,c
        sub LOWEST_NOTE
        cp NOTES
        jr nc,silence
        add a,a
        ld hl,note_table
        add_hl_a
        ld a,TICK_PRESCALER
        out (PORT_TIMERS),a
        ld a,(hl)
        out (PORT_TONE_COUNT),a
        inc hl
        ld a,(hl)
        or TICK_PRESCALER
        out (PORT_TIMERS),a
        ld a,(volume)
        jr 1f
silence:
        xor a
1:      rrca
        out (PORT_VOLUME_0),a
        rrca
        out (PORT_VOLUME_1),a
        ret

; The count and the code of the smallest prescaler that reaches a half wave of so many timer clocks.
        .macro note clocks
        .if (\clocks) <= 4 * 255
        db ((\clocks) + 2) / 4, 1
        .elseif (\clocks) <= 10 * 255
        db ((\clocks) + 5) / 10, 2
        .elseif (\clocks) <= 16 * 255
        db ((\clocks) + 8) / 16, 3
        .elseif (\clocks) <= 50 * 255
        db ((\clocks) + 25) / 50, 4
        .elseif (\clocks) <= 100 * 255
        db ((\clocks) + 50) / 100, 6
        .else
        db ((\clocks) + 100) / 200, 7
        .endif
        .endm

note_table:
        .irp octave, 1, 2, 4, 8, 16, 32
        .irp lowest, 30578, 28862, 27242, 25713, 24270, 22908, 21622, 20408, 19263, 18182, 17161, 16198
        note \lowest/\octave
        .endr
        .endr

        .bss
volume:                 ds 1
note_ticks:             ds 1            ; Counted down by on_tick.
melody_ring:            ring MELODY_RING_SIZE
