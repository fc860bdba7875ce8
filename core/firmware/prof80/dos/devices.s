; The console, the printer and the V.24 line.
;
; The start bit interrupts in mode 2, where the open bus gives FFh, so that 0038h stays free for debuggers.
        .include "prof80/dos/bios.inc"
        .globl board_warm_start, board_key_status, board_key_input, board_screen_output
        .globl board_printer_status, board_printer_output, board_line_status, board_line_read
        .globl board_line_write, board_line_open, board_line_close
        .globl serve_start_bit, interrupt_vector, dismiss_nmi

interrupt_vector = 0xfdff
INTERRUPT_STACK_SIZE = 16
PARITY_BIT = 0x80
LOOKS_PER_MS = 8
LOOK_OVERHEAD = 20                      ; In rounds of DJNZ.

board_line_status:
        jp duplex_status

; Without a GRIP, the cold start points these three at the line.
board_key_status:
        jp grip_status
board_key_input:
        jp grip_input
board_screen_output:
        jp grip_output

board_printer_status:
        ld hl,ROM_PRINTER_STATUS
        jp call_rom

board_printer_output:
        ld e,c
        ld hl,ROM_PRINT
        jp call_rom

; The receiver stays off until the line is used.
board_warm_start:
        call hold_sender
        call claim_interrupts
board_line_close:
        ld c,LINE_8N1
board_line_open:
        ld a,c
        rrca                            ; LINE_7E2 becomes PARITY_BIT.
        ld (parity_mask),a
        ret

claim_interrupts:
        ld a,interrupt_vector >> 8
        ld i,a
        im 2
        ret

serve_start_bit:
        ld (interrupted_stack),sp
        ld sp,interrupt_stack
        push af
        call receive_frame
        pop af
        ld sp,(interrupted_stack)
        ei
        ret

dismiss_nmi:
        retn

board_line_read:
        call use_own_stack
        call claim_interrupts
        ld c,1
1:      call duplex_status
        jr nz,3f
        dec c
        jr nz,2f
        ld c,LOOKS_PER_MS
        ld a,d
        or e
        scf
        ret z
        dec de
2:      ld a,(SYS_SPEED+1)              ; So many rounds of DJNZ are half a millisecond.
        srl a
        srl a
        sub LOOK_OVERHEAD
        ld b,a
4:      djnz 4b
        jr 1b
3:      ld a,(parity_mask)
        cpl
        ld b,a
        call duplex_input
        and b
        ret

board_line_write:
        call use_own_stack
        ld a,(parity_mask)
        or a
        jp z,duplex_output
        cpl
        and c
        jp pe,1f
        or PARITY_BIT
1:      ld c,a
        call duplex_output
        ld hl,(SYS_DUPLEX_DELAY)
        jp wait_bit

        .data
parity_mask:       .byte 0
interrupted_stack: .word 0
                   .space INTERRUPT_STACK_SIZE
interrupt_stack:
