; The uPD1990; in the ROM and in DATE. Routines keep only DE, IX and IY.
        .include "prof80/monitor.inc"
        .globl read_clock, write_clock, command_clock

TIME_BYTES = 5

; Fills SYS_TIME.
read_clock:
        ld c,CLOCK_READ
        call command_clock
        call exchange_time
        jr hold_clock

; Takes SYS_TIME, and leaves it undefined.
write_clock:
        call exchange_time
        ld c,CLOCK_SET
        call command_clock
hold_clock:
        ld c,CLOCK_HOLD
; Gives the command in C.
command_clock:
        ld b,C0_LOW << 1
1:      ld a,b
        srl c
        rra
        out (PORT_FLAGS),a
        ld a,b
        add a,FLAG_A_STEP << 1
        ld b,a
        cp (C2_LOW + FLAG_A_STEP) << 1
        jr nz,1b
        set_flag TSTB_HIGH
        set_flag TSTB_LOW
        ret

; Exchanges SYS_TIME and the chip's shift register.
exchange_time:
        ld c,CLOCK_SHIFT
        call command_clock
        ld hl,SYS_TIME
        ld c,TIME_BYTES
1:      ld b,8
2:      in a,(PORT_STATUS_B)
        cp STATUS_B_CLOCK_LOW
        rr (hl)
        ld a,C0_LOW << 1
        rra
        out (PORT_FLAGS),a
        set_flag TCK_HIGH
        set_flag TCK_LOW
        djnz 2b
        inc hl
        dec c
        jr nz,1b
        ret
