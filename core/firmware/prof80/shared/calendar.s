; Showing and entering date and time; in the ROM and in DATE. Routines keep only IX and IY.
; They need print_a, print_text and print_hex, and take_date_character, which gives the next character in
; A. All of those keep BC and DE.
        .include "prof80/monitor.inc"
        .globl show_time, parse_date, parse_time, date_question, time_question

SECONDS = SYS_TIME
MINUTES = SYS_TIME + 1
HOURS   = SYS_TIME + 2
DAY     = SYS_TIME + 3
MONTH_AND_WEEKDAY = SYS_TIME + 4

FIRST_YEAR = 78                         ; As in CP/M, years run from 1978 to 2077.
LEAP_CYCLE_START = 72                   ; The weekday sums below count from 1972.
FEBRUARY = 2
DECEMBER = 12

; Shows "Mon 12/24 18:30:00".
show_time:
        call read_clock
        ld a,(MONTH_AND_WEEKDAY)
        and 7
        add a,a
        add a,a
        ld e,a
        ld d,0
        ld hl,weekdays
        add hl,de
        call print_text
        ld a,(MONTH_AND_WEEKDAY)
        rrca
        rrca
        rrca
        rrca
        and 0x0f
        add a,0
        daa
        ld c,' '
        call show_field
        ld a,(DAY)
        ld c,'/'
        call show_field
        ld a,(HOURS)
        ld c,' '
        call show_field
        ld a,(MINUTES)
        ld c,':'
        call show_field
        ld a,(SECONDS)
; Shows the character in C and the BCD number in A.
show_field:
        ld b,a
        ld a,c
        call print_a
        ld a,b
        jp print_hex

; Takes MM/DD/YY and the character after it, which comes in A. Carry: it is no date.
parse_date:
        ld e,'/'
        call parse_three_fields
        ret c
        ld a,b
        dec a
        cp DECEMBER
        ccf
        ret c
        push de
        ld a,d
        sub FIRST_YEAR
        jr nc,1f
        add a,100
1:      add a,FIRST_YEAR - LEAP_CYCLE_START
        ld d,a
        ld hl,month_lengths - 1
        call month_entry
        ld e,a
        ld a,b
        xor FEBRUARY
        ld l,a
        ld a,d
        and 3
        or l
        jr nz,2f
        inc e
2:      ld a,c
        dec a
        cp e
        call c,store_date
        pop de
        ld a,e
        ccf
        ret

; B = month, C = day, D = years since LEAP_CYCLE_START. Sets the carry.
store_date:
        ld a,b
        cp FEBRUARY + 1
        ld a,d
        sbc a,0                         ; A leap day counts from March on.
        ld d,a
        srl a
        srl a
        add a,d
        add a,c
        ld d,a
        ld hl,month_weekdays - 1
        call month_entry
        add a,d
1:      sub 7
        jr nc,1b
        add a,7
        ld hl,MONTH_AND_WEEKDAY
        ld (hl),b
        rld
        dec hl
        ld a,c
        call store_bcd
        scf
        ret

; A = entry B of the table at HL.
month_entry:
        ld a,l
        add a,b
        ld l,a
        jr nc,1f
        inc h
1:      ld a,(hl)
        ret

; Takes HH:MM:SS and the character after it, which comes in A. Carry: it is no time.
parse_time:
        ld e,':'
        call parse_three_fields
        ret c
        ld a,23
        cp b
        ret c
        ld a,59
        cp c
        ret c
        cp d
        ret c
        ld hl,HOURS
        ld a,b
        call store_bcd
        ld a,c
        call store_bcd
        ld a,d
        call store_bcd
        ld a,e
        or a
        ret

; Stores A at HL, and goes one byte down.
store_bcd:
        ld (hl),-1
1:      inc (hl)
        sub 10
        jr nc,1b
        add a,10
        rld
        dec hl
        ret

; B, C and D = three numbers with E between them; then E = the character after them. Carry: they are not.
parse_three_fields:
        call parse_separated_field
        ret c
        ld b,d
        call parse_separated_field
        ret c
        ld c,d
        call parse_field
        ld e,a
        ret

parse_separated_field:
        call parse_field
        ret c
        cp e
        ret z
        scf
        ret

; D = a number of one or two digits, A = the character after it. Carry: there is no digit.
parse_field:
        call take_digit
        ret c
        ld d,a
        call take_digit
        ccf
        ret nc
        ld l,a
        ld a,d
        add a,a
        add a,a
        add a,d
        add a,a
        add a,l
        ld d,a
        call take_date_character
        or a
        ret

; A = its value. Carry: it is no digit, and A = the character.
take_digit:
        call take_date_character
        cp '0'
        ret c
        cp '9' + 1
        ccf
        ret c
        sub '0'
        ret

weekdays:
        .asciz "Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "---"
month_lengths:
        .byte 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31
month_weekdays:
        .byte 0, 3, 2, 5, 0, 3, 5, 1, 4, 6, 2, 4
date_question:
        .asciz "Enter today's date (MM/DD/YY): "
time_question:
        .asciz "Enter the time (HH:MM:SS): "
