; Showing and reading text and numbers. Routines keep BC, DE and HL, unless they say otherwise.
        .include "prof80/monitor/private.inc"
        .include "include/arithmetic.inc"
        .globl print_a, print_text, print_following_text, print_new_line, print_space, print_hex_digit
        .globl print_hex, print_word, print_binary, print_decimal, print_counted_a, print_counted_hl
        .globl read_key, read_character, take_date_character, to_upper_case, read_edit, read_number
        .globl read_argument, read_last_argument, read_range, allow_pause, divide, add_a_to_hl

print_following_text:
        ex (sp),hl
        call print_text
        inc hl
        ex (sp),hl
        ret

; Leaves HL at the zero that ends the text.
print_text:
        ld a,(hl)
        or a
        ret z
        call print_a
        inc hl
        jr print_text

print_new_line:
        ld a,CR
        call print_a
        ld a,LF
        jr print_a

print_space:
        ld a,' '
; Keeps A too.
print_a:
        push bc
        ld c,a
        call SYS_CONSOLE_OUTPUT
        pop bc
        ret

print_word:
        ld a,h
        call print_hex
        ld a,l
print_hex:
        push af
        rrca
        rrca
        rrca
        rrca
        call print_hex_digit
        pop af
print_hex_digit:
        and 0x0f
        add a,0x90                      ; With the DAAs, this makes 0 to 9 and A to F.
        daa
        adc a,0x40
        daa
        jr print_a

print_binary:
        push bc
        ld c,a
        ld b,8
1:      rl c
        ld a,'0' >> 1
        rla
        call print_a
        djnz 1b
        pop bc
        ret

; These two show a decimal number with its mark. The first changes HL.
print_counted_a:
        ld l,a
        ld h,0
print_counted_hl:
        ld a,'#'
        call print_a
print_decimal:
        push bc
        push hl
        ld c,10
        call divide
        ld c,a
        ld a,h
        or l
        call nz,print_decimal
        ld a,c
        pop hl
        pop bc
        jr print_hex_digit

; HL = HL / C, A = the remainder. C is below 128. Changes B.
divide:
        xor a
        ld b,16
1:      add hl,hl
        rla
        cp c
        jr c,2f
        sub c
        inc l
2:      djnz 1b
        ret

        define_add_a_to_hl

; Without echo.
read_key:
        call SYS_CONSOLE_INPUT
        and 0x7f
        ret

; With echo of what can be seen.
take_date_character:
read_character:
        call read_key
        cp DEL
        ret z
        cp ' '
        ret c
        jr print_a

to_upper_case:
        cp 'a'
        ret c
        cp 'z' + 1
        ret nc
        sub 'a' - 'A'
        ret

; As read_edit, but blanks before the number do not end it.
read_number:
        call read_edit
        ret nc
        ret z
        cp ' '
        jr z,read_number
        scf
        ret

; HL = the last four hex digits before a comma, a blank or RETURN, which comes in A. Z for RETURN.
; Carry: there was no digit. ESC gives the command up.
read_edit:
        push bc
        ld hl,0
        ld b,1
1:      call read_character
        cp ESC
        jp z,SYS_PROMPT
        cp CR
        jr z,3f
        cp ','
        jr z,3f
        cp ' '
        jr z,3f
        call to_upper_case
        sub '0'
        cp 10
        jr c,2f
        sub 'A' - '0'
        cp 6
        jr nc,1b
        add a,10
2:      add hl,hl
        add hl,hl
        add hl,hl
        add hl,hl
        or l
        ld l,a
        ld b,0
        jr 1b
3:      ld c,a
        sub CR
        rr b
        inc a
        dec a
        ld a,c
        pop bc
        ret

; HL = a number that another follows.
read_argument:
        call read_number
        jp c,syntax_error
        jp z,syntax_error
        ret

read_last_argument:
        call read_number
        jp c,syntax_error
        jp nz,syntax_error
        ret

; HL = a start, DE = an end that is not below it. Z if RETURN has followed.
read_range:
        call read_argument
        ex de,hl
        call read_number
        jp c,syntax_error
        push af
        call order_range
        pop af
        ret

; From a start in DE and an end in HL.
        .globl order_range
order_range:
        ex de,hl
        ld a,e
        sub l
        ld a,d
        sbc a,h
        ret nc
        ld d,h
        ld e,l
        ret

; During long output: ESC ends it, and any other key holds it until the next.
allow_pause:
        call SYS_CONSOLE_STATUS
        or a
        ret z
        call 1f
1:      call read_key
        cp ESC
        ret nz
        jp SYS_PROMPT
