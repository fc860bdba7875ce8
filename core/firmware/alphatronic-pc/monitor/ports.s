; Printer, V.24, buzzer, latches and waiting. The first routine is at MON_CENTRONICS.
; All of these keep BC, DE and HL, unless they say otherwise or a break check fails.
        .include "alphatronic-pc/monitor/private.inc"

        .globl centronics_output, centronics_status, v24_output, v24_status, v24_input, usart_output, usart_status
        .globl answer_true, answer_false, set_latch1, clear_latch1, set_latch2, clear_latch2, call_upper
        .globl bell, beep, buzzer_on, buzzer_off, delay, unblank
        .globl blank_at_vsync, unblank_at_vsync, wait_for_blanking, wait_for_floppy

centronics_output:
        call centronics_status
        ret c
        jr nz, centronics_output
        ld a, c
        out (PORT_PRINTER), a
        ld a, LATCH2_STROBE
        call set_latch2
        ld a, LATCH2_STROBE
        call clear_latch2
1:      in a, (PORT_STATUS)
        and STATUS_PRINTER_ACK
        jr nz, 1b
        ret

        .org MON_V24_PRINTER - MON_CENTRONICS
v24_output:
        call check_break
        ret c
        in a, (PORT_USART_CONTROL)
        cpl
        and USART_DSR | USART_TX_READY
        jr nz, v24_output
usart_output:
        in a, (PORT_USART_CONTROL)
        and USART_TX_READY
        jr z, usart_output
        ld a, c
        out (PORT_USART_DATA), a
        ret

v24_input:
        call v24_status
        ret c
        jr z, v24_input
        in a, (PORT_USART_DATA)
        ret

centronics_status:
        call check_break
        ret c
        in a, (PORT_STATUS)
        and STATUS_PRINTER_BUSY
        ret z
        jr answer_true

v24_status:
        call check_break
        ret c
usart_status:
        in a, (PORT_USART_CONTROL)
        and USART_RX_READY
        ret z
answer_true:
        or 0xff
        ret

answer_false:
        xor a
        ret

check_break:
        in a, (PORT_BREAK_ROW)
        and BREAK_ROW_BREAK
        ret z
        ld a, (MON_BASIC_MODE)
        or a
        jp z, 0
        ld e, MON_BREAK_ERROR
        scf
        ret

; Destroy HL. `beep` takes its length there, as `delay` does.
bell:   ld hl, (MON_BELL_LENGTH)
beep:   call buzzer_on
        call delay
buzzer_off:
        ld a, LATCH1_BUZZER
        jr clear_latch1

buzzer_on:
        ld a, LATCH1_BUZZER
        jr set_latch1

blank_at_vsync:
        call wait_for_vsync
        ld a, LATCH1_BLANK
; The four latch routines take the bits in A.
set_latch1:
        push hl
        ld hl, MON_LATCH1
        or (hl)
        jr 1f

unblank_at_vsync:
        call wait_for_vsync
unblank:
        ld a, LATCH1_BLANK
clear_latch1:
        push hl
        ld hl, MON_LATCH1
        cpl
        and (hl)
1:      ld (hl), a
        out (PORT_LATCH1), a
        pop hl
        ret

set_latch2:
        push hl
        ld hl, MON_LATCH2
        or (hl)
        jr 1f
clear_latch2:
        push hl
        ld hl, MON_LATCH2
        cpl
        and (hl)
1:      ld (hl), a
        out (PORT_LATCH2), a
        pop hl
        ret

; Calls HL in the upper half, which hides the video RAM meanwhile. Registers come back as it leaves them.
call_upper:
        ld a, (MON_LATCH2)
        and ~LATCH2_VIDEO & 0xff
        or LATCH2_UPPER_ROM
        out (PORT_LATCH2), a
        call 1f
        ld a, (MON_LATCH2)
        out (PORT_LATCH2), a
        ret
1:      jp (hl)

; Counts HL down, in 30 T-states a step.
delay:  dec hl
        ld a, h
        or l
        nop
        jr nz, delay
        ret

wait_for_vsync:
        in a, (PORT_STATUS)
        and STATUS_VSYNC
        jr z, wait_for_vsync
        ret

; Returns A in B.
wait_for_blanking:
        ld b, a
1:      in a, (PORT_CONFIG)
        and CONFIG_BLANKING
        jr nz, 1b
2:      in a, (PORT_CONFIG)
        and CONFIG_BLANKING
        jr z, 2b
        ret

wait_for_floppy:
        in a, (PORT_FLOPPY_UNIT)
        and FLOPPY_NO_INTERRUPT
        jr nz, wait_for_floppy
        ret
