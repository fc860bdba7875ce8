; The keyboard, scanned whenever a program asks. A call takes time only while a key moves or is held.
; The first routine is at MON_KEY_STATUS.
        .include "alphatronic-pc/monitor/private.inc"

        .globl keyboard_status, keyboard_input

DEBOUNCE        = 4 * MILLISECOND
SCANS_PER_POLL  = 98            ; While a key is held, a poll lasts 11 ms...
REPEAT_DELAY    = 36            ; ...and these are counted in polls.
REPEAT_PERIOD   = 3

KEY_C           = 9 * 8 + 4
KEY_LOCK        = 9 * 8 + 5
KEY_CTRL        = 9 * 8 + 6
KEY_SHIFT       = 10 * 8 + 2
KEY_GRAPH       = 10 * 8 + 5
CTRL_KEEPS      = 0x9f
COUNTRY_GERMAN  = 0x04          ; In PORT_CONFIG.

; A = FFh and NZ if a code waits, else 0 and Z. Keeps BC, DE and HL.
keyboard_status:
        ld a, (keys_pending)
        or a
        jr nz, 1f
        push bc
        push de
        push hl
        call poll
        pop hl
        pop de
        pop bc
        ld a, (keys_pending)
        or a
        ret z
1:      or 0xff
        ret

; Reads the matrix into key_scan; NZ if it differs from what was there. Keeps B.
; Unrolled, because a DOS looks at the keyboard for every character that it shows.
scan:   ld hl, key_scan
        ld c, 0
        .irp row, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
        in a, (PORT_KEYBOARD + \row)
        cp (hl)
        call nz, 1f
        inc l
        .endr
        ld a, c
        or a
        ret
1:      ld (hl), a
        inc c
        ret

poll:   call scan
        jr nz, debounce
        ld a, (key_repeating)
        or a
        ret z
        ld b, SCANS_PER_POLL
1:      call scan
        jr nz, debounce
        djnz 1b
        ld hl, key_repeat_polls
        dec (hl)
        ret nz
        ld (hl), REPEAT_PERIOD
        ld a, (key_repeating)
        dec a
        jr translate

debounce:
        ld hl, DEBOUNCE
        call delay
        call scan
        jr nz, debounce
        xor a
        ld (key_repeating), a
        ld a, REPEAT_DELAY
        ld (key_repeat_polls), a

; Every key that has gone down is taken, the lowest last, so that its code stands.
        ld hl, key_settled + KEYBOARD_ROWS
        ld de, key_scan + KEYBOARD_ROWS
        ld b, KEYBOARD_ROWS
1:      dec hl
        dec de
        ld c, (hl)
        ld a, (de)
        ld (hl), a
        xor c
        and (hl)
        call nz, take_row
        djnz 1b
        ret

; A = the new keys of row B - 1. Keeps BC, DE and HL.
take_row:
        push bc
        push de
        push hl
        ld c, a
        ld a, b
        add a, a
        add a, a
        add a, a
        ld b, a
1:      dec b
        sla c
        push af
        push bc
        ld a, b
        call c, translate
        pop bc
        pop af
        jr nz, 1b
        pop hl
        pop de
        pop bc
        ret

toggle_lock:
        ld bc, (LOCKS_CAPITALS << 8) + LATCH2_LOCK_LED
; Toggles B in MON_LOCKS, and lets the LED C follow.
toggle: ld hl, MON_LOCKS
        ld a, (hl)
        xor b
        ld (hl), a
        and b
        ld a, c
        jp z, clear_latch2
        jp set_latch2

toggle_graph:
        ld bc, (LOCKS_GRAPH << 8) + LATCH2_GRAPH_LED
        call toggle
        ld a, (MON_BASIC_MODE)
        or a
        ret nz
        ld a, GRAPH_CODE
        ld b, 1
        jp deliver

; Acts on the key at position A.
translate:
        cp KEY_SHIFT
        ret z
        cp KEY_LOCK
        jr z, toggle_lock
        cp KEY_GRAPH
        jr z, toggle_graph
        ld e, a
        ld d, 0
        ld a, (MON_OPTIONS)
        ld c, a
        ld a, e
        cp KEY_CTRL
        jr nz, 1f
        ld a, c
        and OPTION_CTRL_MODIFIES
        ret nz
1:      ld a, e
        cp KEY_C
        jr nz, 2f
        ld a, c
        and OPTION_C_KEY
        ret z
2:      ld hl, MON_KEY_TABLE
        ld a, (key_scan + KEY_SHIFT / 8)
        bit KEY_SHIFT % 8, a
        jr z, 3f
        ld hl, MON_KEY_TABLE + KEY_POSITIONS
3:      add hl, de
        ld b, (hl)
        inc b
        ret z                   ; NO_CODE
        dec b
        inc e
        ld a, e
        ld (key_repeating), a

        ld a, c
        and OPTION_CTRL_MODIFIES
        jr z, apply_locks
        ld a, (key_scan + KEY_CTRL / 8)
        bit KEY_CTRL % 8, a
        jr z, apply_locks
        ld a, b
        and CTRL_KEEPS
        ld b, a

; B = the code.
apply_locks:
        ld a, (MON_LOCKS)
        ld c, a
        and LOCKS_CAPITALS
        call nz, capitalise
        ld a, (MON_BASIC_MODE)
        or a
        jr z, 1f
        ld a, c
        and LOCKS_GRAPH
1:      ld a, b
        ld b, 1
        jr z, deliver
        cp ' '
        jr c, deliver
        cp DEL
        jr nc, deliver
        call convert_to_graphics
        inc b
; A = the code, B = the value for keys_pending.
deliver:
        ld (key_code), a
        ld a, b
        ld (keys_pending), a
        ret

; Of B. The German umlauts follow z. Keeps C.
capitalise:
        ld d, 'z' + 1
        ld a, (country)
        cp COUNTRY_GERMAN
        jr nz, 1f
        ld d, 'z' + 4
1:      ld a, b
        cp 'a'
        ret c
        cp d
        ret nc
        sub LOWER_CASE_BIT
        ld b, a
        ret

        .org MON_KEY_INPUT - MON_KEY_STATUS
; A = the next code. Keeps BC, DE and HL.
keyboard_input:
        call keyboard_status
        jr z, keyboard_input
        ld a, (keys_pending)
        dec a
        ld (keys_pending), a
        ld a, GRAPH_CODE
        ret nz
        ld a, (key_code)
        ret
