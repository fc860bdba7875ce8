; The keyboard. Its controller reports the numbers of keys as they go down and up.
        .include "alphatronic-p2/monitor/private.inc"
        .globl start_keyboard, take_key

KEYS_REPORT_ALL = 0x0d          ; Releases too, several keys at once, and no interrupt.
KEYS_READ_FIFO  = 0x40
KEYS_CLEAR      = 0xa3
RELEASED = 0x80
CONTROL_BITS = 0x1f
SHIFT_BITS = (KEY_LEFT_SHIFT | KEY_RIGHT_SHIFT) - KEY_LOCK
POLLS = 0                       ; 256.

start_keyboard:
        ld c,KEYS_REPORT_ALL
        call give_key_command
        ld c,KEYS_CLEAR
        call give_key_command
ask_for_entry:
        ld c,KEYS_READ_FIFO
; Gives command C. The wait is bounded, since the machine must start without a keyboard too. Changes B.
give_key_command:
        ld b,POLLS
1:      in a,(PORT_KEY_CONTROL)
        and KEYS_INPUT_FULL
        jp z,2f
        dec b
        jp nz,1b
2:      ld a,c
        out (PORT_KEY_CONTROL),a
        ret

; A = the next entry. Carry: there is none. This suits a controller that hands entries out unasked, and
; one that does not. Changes BC.
take_entry:
        in a,(PORT_KEY_CONTROL)
        rrca
        jp c,2f
        and KEYS_IN_FIFO >> 1
        scf
        ret z
        call ask_for_entry
        ld b,POLLS
1:      dec b
        scf
        ret z
        in a,(PORT_KEY_CONTROL)
        rrca
        jp nc,1b
2:      in a,(PORT_KEY_DATA)
        or a
        ret

; ROM_TAKE_KEY.
take_key:
        keep_registers
1:      call take_entry
        ret c
        call translate_entry
        jp c,1b
        ret

; A = the character of the entry A. Carry: it gives none.
translate_entry:
        ld b,a
        ld a,(modifiers)
        ld c,a
        and SHIFT_BITS
        ld hl,plain_keys
        jp z,1f
        ld hl,shifted_keys
1:      ld a,b
        and ~RELEASED
        call add_a_to_hl
        ld a,(hl)
        cp KEY_LOCK
        jp nc,note_modifier
        ld a,b
        rlca
        ret c
        ld a,(hl)
        or a
        ret m
        cp '@'
        ccf
        ret nc
        ld a,c
        and KEY_CONTROL - KEY_LOCK
        ld a,(hl)
        jp z,apply_lock
        and CONTROL_BITS
        ret

; The umlauts follow the letters.
apply_lock:
        ld a,(is_locked)
        or a
        ld a,(hl)
        ret z
        cp 'a'
        ccf
        ret nc
        cp '}' + 1
        ret nc
        sub LOWER_CASE_BIT
        ret

; A = the key's code, B = its entry, C = the modifiers. Sets the carry.
note_modifier:
        cp KEY_NONE
        scf
        ret z
        sub KEY_LOCK
        jp z,2f
        ld e,a
        or c
        inc b
        dec b
        jp p,1f
        xor e
1:      ld (modifiers),a
        scf
        ret
2:      ld a,b
        rlca
        ret c
        ld a,(is_locked)
        cpl
        ld (is_locked),a
        scf
        ret

        .section .bss
modifiers: .space 1
is_locked: .space 1
