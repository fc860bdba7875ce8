; Keys: the break key, typing ahead, and the keys of the line editor.
;
; To see a break key behind other keys, those have to be read. They wait in a ring, and none is dropped: when
; the ring is full, no more are read. Keys that are still in the ring when BASIC ends would be lost to the
; next program, so they are left where they are until a program has ignored them for a second or so.

POLL_INTERVAL = 32              ; Statements between two looks at the keyboard.
PATIENCE      = 64              ; Looks.

KEY_HOME       = 0x01
KEY_LEFT       = 0x02
KEY_RIGHT      = 0x04
KEY_END        = CTRL_E
KEY_DELETE     = BELL
KEY_RUB_OUT    = DEL
KEY_ERASE_LINE = CTRL_U
KEY_BACK       = BS             ; Where one code is both backspace and cursor left: it moves only in EDIT.

        cell key_ring,256
        cell ring_in
        cell ring_out
        cell poll_countdown
        cell ignored_looks
        cell previous_key
        cell editing            ; Not 0 during EDIT.

; Stops the program if the break key is down. Keeps BC, DE and HL.
check_break:
        ld a,POLL_INTERVAL
        ld (poll_countdown),a
        push hl
        push de
        push bc
1:      call console_peek
        ld hl,ignored_looks
        jp c,3f
        cp CTRL_C
        jp z,2f
        cp CTRL_S
        jp z,2f
        ld a,(hl)
        cp PATIENCE
        jp z,2f
        inc (hl)
        jp pop_all
2:      call ring_is_full
        jp z,pop_all
        call console_read
        cp CTRL_S
        jp nz,4f
        call console_read
        cp CTRL_C
        jp nz,1b
4:      cp CTRL_C
        jp z,break_program
        call queue_key
        jp 1b
3:      ld (hl),0
        jp pop_all

ring_is_full:
        ld hl,ring_out
        ld a,(ring_in)
        inc a
        cp (hl)
        ret

; Puts the key A into the ring, if there is room. Keeps DE.
queue_key:
        ld c,a
        call ring_is_full
        ret z
        ld (ring_in),a
        ld hl,key_ring
        call add_hl_a
        ld (hl),c
        ret

; A = the next key; waits for it. Keeps BC, DE and HL.
read_key:
        push hl
        push de
        push bc
        ld hl,ring_out
        ld a,(ring_in)
        cp (hl)
        jp z,1f
        inc (hl)
        ld a,(hl)
        ld hl,key_ring
        call add_hl_a
        ld a,(hl)
        jp pop_all
1:      xor a
        ld (ignored_looks),a
        call console_read
        jp pop_all

; The same for a running program, which the break key stops.
read_program_key:
        call read_key
        cp CTRL_C
        ret nz
        jp break_program

; Starting the countdown anew makes a loop round INKEY$ come back to the same state, so that the machine can sleep.
function_inkey:
        ld a,POLL_INTERVAL
        ld (poll_countdown),a
        push hl
        ld hl,ring_out
        ld a,(ring_in)
        xor (hl)
        call z,console_peek
        pop hl
        jp c,empty_string
        call read_program_key
        jp function_chr

; A = the next key for the line editor. LF ends a line as CR does, unless it follows one. Keeps BC.
read_edit_key:
        ld hl,previous_key
        ld e,(hl)
        call read_key
        ld (hl),a
        cp ESC
        jp z,read_escape
        cp LF
        jp nz,1f
        ld a,e
        cp CR
        jp z,read_edit_key
        ld a,CR
        ret
1:      cp ' '
        jp c,2f
        cp DEL
        ret c
2:      push af
        ld a,SCREEN_KEYS
        call screen_routine
        pop af
        call look_up_key
        cp KEY_BACK
        ret nz
        ld a,(editing)
        or a
        ld a,KEY_RUB_OUT
        ret z
        ld a,KEY_LEFT
        ret

; The cursor keys of a VT100.
read_escape:
        call read_key
        cp 'O'
        jp z,1f
        cp '['
        ret nz
1:      ld a,'~'
2:      ld e,a
        call read_key
        cp ' '
        ret c
        cp '@'
        jp c,2b
        cp '~'
        jp nz,3f
        ld a,e
3:      ld hl,escape_keys
        call look_up_key
        ret z
        xor a
        ret

escape_keys:
        .byte 'D', KEY_LEFT, 'C', KEY_RIGHT, 'H', KEY_HOME, 'F', KEY_END
        .byte '1', KEY_HOME, '3', KEY_DELETE, '4', KEY_END, 0

; Looks for A among the pairs at HL, which a 0 ends. Z and A = its partner, or NZ and A as it was. Keeps BC and DE.
look_up_key:
        push af
        ld a,(hl)
        or a
        jp z,1f
        pop af
        cp (hl)
        inc hl
        inc hl
        jp nz,look_up_key
        dec hl
        ld a,(hl)
        ret
1:      pop af
        ld l,0
        inc l
        ret
