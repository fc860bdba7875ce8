; The status line, or the host's user line in its place. It gives way to graphics that reach into it,
; until the next scroll or clear.
        .include "grip/grip.inc"
        .globl reset_status, status_was_cleared, status_changed, suspend_status, resume_status
        .globl refresh_clock, refresh_status, load_user_line, status_is_off, shows_user_line

CLOCK_COLUMN            equ COLUMNS - 8

        .text
reset_status:
        xor a
        ld (status_is_off),a
        ld (shows_user_line),a
        ld (user_line),a
        ret

status_was_cleared:
        xor a
        ld (is_suspended),a
        call status_changed
        jr refresh_status

; Keeps all but A.
status_changed:
        ld a,1
        ld (is_stale),a
        ret

suspend_status:
        ld hl,is_suspended
        bit 0,(hl)
        ret nz
        inc (hl)
        xor a
        call blank_band
        ld a,WHOLE_WIDTH
        ld (extents),a
        ret

resume_status:
        ld hl,is_suspended
        srl (hl)
        ret nc
        ld hl,(origin)
        ld b,LINE_BYTES
        ld a,1
        call blank_lines
        xor a
        call blank_band
        jr status_changed

refresh_clock:
        ld a,(status_is_off)
        ld hl,shows_user_line
        or (hl)
        ret nz
        ld hl,write_clock
        jr in_status_line

refresh_status:
        ld hl,is_stale
        srl (hl)
        ret nc
        ld hl,write_status

; Calls HL with the cursor at the start of the status line, in plain narrow type.
in_status_line:
        ld a,(is_suspended)
        or a
        ret nz
        call open_video
        call character_set
        ld (set_in_use),a
        ld de,(column)
        push de
        ld de,(attributes)
        push de
        push hl
        ld hl,0
        ld (column),hl
        ld h,TYPE_NARROW
        ld (attributes),hl
        call locate_row
        pop hl
        call 1f
        pop hl
        ld (attributes),hl
        pop hl
        ld (column),hl
        jp locate_row
1:      jp (hl)

write_status:
        ld a,(status_is_off)
        or a
        jp nz,blank_to_end
        ld a,(shows_user_line)
        or a
        jr nz,write_user_line
        ld hl,(1 << REVERSED) + (1 << UNDERLINED)       ; The underline parts it from the first row.
        ld (attributes),hl
        ld hl,title
        call write_text
        ld hl,TYPE_NARROW * 256
        ld (attributes),hl
        ld hl,set_names
        ld a,(set_in_use)
        call write_choice
        ld a,(is_local)
        ld hl,local_label
        call write_label_if
        ld a,(keyboard_is_locked)
        ld hl,locked_label
        call write_label_if
        call write_spool
        call blank_to_end
        ld hl,shown_digits
        ld b,8
        xor a
        call fill_bytes

; Draws only the digits that have changed.
write_clock:
        ld a,(clock_runs)
        or a
        ret z
        ld a,CLOCK_COLUMN
        ld (column),a
        ld hl,shown_digits
        ld a,(time)
        call write_clock_pair
        ld a,(time + 1)
        call 1f
        ld a,(time + 2)
1:      push af
        ld a,':'
        call write_clock_character
        pop af
write_clock_pair:
        push af
        rrca
        rrca
        rrca
        rrca
        call 1f
        pop af
1:      and 0x0f
        add a,'0'
write_clock_character:
        cp (hl)
        ld (hl),a
        inc hl
        jr z,step_right

; Keeps HL.
write_character:
        push hl
        call draw_character
        pop hl
step_right:
        ld a,(column)
        inc a
        ld (column),a
        ret

write_user_line:
        xor a
        ld (face),a
        ld hl,user_line
        call write_text
        ld a,(column)
        cp COLUMNS
        jp c,blank_to_end
        ret

write_spool:
        ld a,(spooled + 1)
        srl a
        srl a
        ret z
        push af
        ld hl,spool_label
        call write_text
        pop af
        ld b,'0' - 1
1:      inc b
        sub 10
        jr nc,1b
        push af
        ld a,b
        cp '0'
        call nz,write_character
        pop af
        add a,'0' + 10
        call write_character
        ld a,'K'
        jr write_character

write_label_if:
        or a
        ret z
        xor a

; Writes two spaces and text number A of those from HL.
write_choice:
        ld d,a
        xor a
        inc d
        jr 2f
1:      ld b,1
        cpir
2:      dec d
        jr nz,1b
        ld a,' '
        call write_character
        ld a,' '
        call write_character
write_text:
        ld a,(hl)
        or a
        ret z
        inc hl
        call write_character
        jr write_text

title:  .asciz " GRIP-1 "
set_names:
        .asciz "ASCII", "German", "French", "Danish", "Swedish", "Spanish", "Greek", "Symbols", "User"
local_label:
        .asciz "Local"
locked_label:
        .asciz "Locked"
spool_label:
        .asciz "  Spool "

; ESC f. Any control code ends the text.
load_user_line:
        ld hl,user_line
        ld b,COLUMNS
1:      ld (hl),0
        call status_changed
2:      call next_argument
        cp ' '
        ret c
        inc b
        dec b
        jr z,2b
        ld (hl),a
        inc hl
        dec b
        jr 1b

        .bss
status_is_off:          ds 1
shows_user_line:        ds 1
is_stale:               ds 1
is_suspended:           ds 1
set_in_use:             ds 1
shown_digits:           ds 8
user_line:              ds COLUMNS + 1
