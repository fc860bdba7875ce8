; Console functions.
;
; Output looks at the keyboard for Ctrl-S. Any other key is handed back to the BIOS, so that it is still
; there however the program reads its keys, and after a warm boot.
        .include "dos/dos.inc"
        .globl read_and_echo, print_character, direct_console, print_string, get_console_status
        .globl read_key, show_character, show_text, show_new_line, column, echoes_to_printer

ASK_STATUS = 0xfe
TAB_WIDTH = 8

; A = the next key.
read_key:
        ld a,(key_is_held)
        or a
        jp nz,console_input
        jump_bios BIOS_CONSOLE_INPUT

; A = FFh and NZ if a key waits.
key_status:
        ld a,(key_is_held)
        or a
        ret nz
        call_bios BIOS_CONSOLE_STATUS
        or a
        ret

; Stops at Ctrl-S until the next key, which may be Ctrl-C.
obey_pause:
        ld a,(key_is_held)
        or a
        ret nz
        call key_status
        ret z
        call read_key
        cp CTRL_S
        jp nz,hold_key
        call read_key
        cp CTRL_C
        ret nz
        jp WARM_BOOT

get_console_status:
        call obey_pause
        ld a,(key_is_held)
        jp return_byte

direct_console:
        ld a,c
        cp ASK_STATUS
        jp c,bios_table+BIOS_CONSOLE_OUTPUT
        push af
        call key_status
        ld b,a
        pop af
        ld a,b
        jp z,return_byte
        or a
        call nz,read_key
        jp return_byte

read_and_echo:
        call read_key
        call return_byte
        ld c,a
        cp ' '
        jp nc,show_character
        cp CR
        jp z,show_character
        sub BS
        cp LF - BS + 1                  ; BS, TAB and LF.
        jp c,show_character
        ret

print_string:
        ld a,(de)
        cp '$'
        ret z
        ld c,a
        inc de
        push de
        call print_character
        pop de
        jp print_string

show_new_line:
        ld hl,new_line
; Shows the text at HL, which ends with a zero.
show_text:
        ld a,(hl)
        or a
        ret z
        ld c,a
        call show_character
        inc hl
        jp show_text

print_character:
        push bc
        call obey_pause
        pop bc
; Shows C, with tabs as spaces. Keeps BC, DE and HL.
show_character:
        push hl
        push de
        push bc
        ld a,c
        cp TAB
        jp nz,2f
1:      ld c,' '
        call show_and_count
        ld a,(column)
        and TAB_WIDTH - 1
        jp nz,1b
2:      call nz,show_and_count
        pop bc
        pop de
        pop hl
        ret

show_and_count:
        push bc
        call_bios BIOS_CONSOLE_OUTPUT
        pop bc
        push bc
        ld a,(echoes_to_printer)
        or a
        call nz,bios_table+BIOS_LIST_OUTPUT
        pop bc
        ld hl,column
        ld a,c
        cp DEL
        ret z
        inc (hl)
        cp ' '
        ret nc
        dec (hl)
        ret z
        cp BS
        jp z,2f
        cp CR
        jp z,1f
        cp LF
        ret nz
1:      ld (hl),1
2:      dec (hl)
        ret

new_line:
        .asciz "\r\n"

        .data
column:            .byte 0
echoes_to_printer: .byte 0
