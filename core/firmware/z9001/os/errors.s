; Failures and their messages.

        part at_f5e2
; These fail with their code. The first two keep Z.
bad_line:
        ld a, ERROR_LINE
        scf
        ret
bad_parameter:                  ; F5E6h
        ld a, ERROR_PARAMETER
        scf
        ret

; F5EAh. With carry, prints error A and leaves it in RESULT_A. Keeps the carry, BC, DE and HL.
report_error:
        ret nc
        ld (RESULT_A), a
        push hl
        push de
        push bc
        call print_error
        pop bc
        pop de
        pop hl
        jp stopped

print_error:
        or a
        ret z
        cp ERROR_ASSIGNMENT + 1
        jr c, 1f
        cp ERROR_FUNCTION
        ret c
        cp ERROR_NO_FILE + 1
        ret nc
1:      ld b, a
        xor a
        ld (PRINTER_ECHO), a
        call print_new_line
        ld a, b
        cp ERROR_FUNCTION
        ld de, system_error_text
        call nc, print_text
        ld de, error_text
        call print_text
        ld a, b
        sub ERROR_FUNCTION
        jr nc, 2f
        add a, ERROR_FUNCTION + '0'
        call print_character
        jr 6f
2:      ld b, a
        inc de
        call print_text
        inc b
        dec b
        jr z, 4f
        dec b
        jr nz, 3f
        ld a, (FAILED_DEVICE)
        call print_device
        jr 6f
3:      call skip_text
        djnz 3b
4:      call skip_text
        call print_text
6:      ld a, BELL
        call print_character
        jp print_new_line

; Moves DE behind the next 0.
skip_text:
        ld a, (de)
        inc de
        or a
        jr nz, skip_text
        ret

        part messages
system_error_text:
        .asciz "BOS-"
error_text:
        .asciz "error"
        .asciz ": "
        .asciz "OS"             ; Error 7. Error 8 names a device.
        .asciz "memory protected"
        .asciz "end of memory"
        .asciz "record not found"
        .asciz "bad record"
        .asciz "file not found"

        part no_such
no_such_function:
        ld a, ERROR_FUNCTION
        scf
        ret

        part stopped
stopped:
        xor a
        scf
        ret
