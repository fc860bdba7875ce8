; Reset, the interrupt vectors and the jumpers.
        .include "grip/grip.inc"
        .globl reset_terminal, host_jumper, keyboard_jumper

JUMPER_LOCAL            equ 4

        .text
reset:  di
        ld sp,STACK_TOP
        jr start

; Entry points for user programs.
        .org 0x08
        jp put_character
        .org 0x10
        jp answer
        .org 0x18
        jp next_byte

        .org VECTORS
        dw on_event                     ; CTS
        dw on_nothing, on_nothing
        dw on_event                     ; The printer is ready.
        dw on_nothing, on_nothing
        dw on_event                     ; Parallel keyboard
        dw on_serial_key
        dw on_nothing, on_nothing
        dw on_v24_sent
        dw on_nothing
        dw on_v24_byte
        dw on_tick
        dw on_nothing
        dw on_nothing                   ; The link, which only has to end a HALT.

start:  xor a
        ld i,a
        im 2
        ld a,PPI_MODE
        out (PORT_PPI_CONTROL),a
        in a,(PORT_LINK)                ; The latch may start with a false byte.
        call clear_variables
        call start_chips
        call start_v24
        call start_keyboard
        call start_terminal
        call bell
        ei
        jp terminal_loop

clear_variables:
        ld hl,RAM
        ld de,RAM + 1
        ld bc,variables_end - RAM - 1
        ld (hl),0
        ldir
        ld a,V24_RING_SIZE - 1
        ld (v24_ring),a
        ld a,ANSWER_RING_SIZE - 1
        ld (answer_ring),a
        ld a,MELODY_RING_SIZE - 1
        ld (melody_ring),a
        ld a,KEY_RING_SIZE - 1
        ld (key_ring),a
        ld (typed_ring),a
        ret

start_chips:
        ld hl,port_values
        ld b,(port_values_end - port_values) / 2
1:      ld c,(hl)
        inc hl
        outi
        jr nz,1b

        ld c,STATUS_KEYBOARD_JUMPER
        call read_jumper
        ld (keyboard_jumper),a
        ld c,STATUS_HOST_JUMPER
        call read_jumper
        ld (host_jumper),a
        cp JUMPER_LOCAL
        ld hl,is_local
        jr z,2f
        or a
        ret z
        ld hl,host_is_v24
2:      inc (hl)
        ret

port_values:
        db PORT_TICK_COUNT, TICK_COUNTS
        db PORT_TIMERS, TICK_PRESCALER
        db PORT_POINTER, POINTER + STI_RISING_EDGES
        db PORT_INDIRECT, PIN_LINK + PIN_KEY
        db PORT_POINTER, POINTER + STI_ENABLE_A
        db PORT_INDIRECT, CHANNELS_A
        db PORT_POINTER, POINTER + STI_ENABLE_B
        db PORT_INDIRECT, CHANNELS_B
        db PORT_MASK_A, 0xff
        db PORT_MASK_B, 0xff
        db PORT_PPI_CONTROL, PPI_INPUT_INTERRUPT
        db PORT_PPI_CONTROL, PPI_KEY_INTERRUPT
        db PORT_VOLUME_0, 0
        db PORT_VOLUME_1, 0
        db PORT_PAGE, 0
        db PORT_FLASH, FLAG_ON
port_values_end:

; A field of J3 ties its status bit to ground, to 1 or to one of three flags.
; In: C = the bit. Out: A = position, 0 to 4.
read_jumper:
        in a,(PORT_STATUS)
        and c
        ld a,1
        ret nz
        ld d,c
        ld hl,jumper_flags
        ld e,2
1:      ld c,(hl)
        ld a,FLAG_ON
        out (c),a
        in a,(PORT_STATUS)
        ld b,0
        out (c),b
        and d
        ld a,e
        ret nz
        inc hl
        inc e
        cp JUMPER_LOCAL
        jr nz,1b
        xor a
        ret

jumper_flags:
        db PORT_VOLUME_0, PORT_VOLUME_1, PORT_PAGE

; ESC ESC Z. It leaves alone what is on its way: the queues, the spooler, the clock and the V.24 settings.
reset_terminal:
        call stop_melody
        ld a,(host_jumper)
        cp JUMPER_LOCAL
        jr z,start_terminal
        xor a
        ld (is_local),a

start_terminal:
        xor a
        ld (is_tektronix),a
        ld (copies_to_printer),a
        ld (keyboard_is_locked),a
        ld (keys_click),a
        ld (has_key_strings),a
        ld (passes_v24_on),a
        ld (program_is_valid),a
        call open_page_1
        ld hl,SYMBOLS
        ld de,SYMBOLS + 1
        ld bc,0xffff - SYMBOLS
        ld (hl),0
        ldir
        call close_page_1
        call reset_sound
        call reset_tektronix
        call reset_status
        call start_video
        jp reset_text

        .bss
host_jumper:            ds 1
keyboard_jumper:        ds 1
