; The printer entries: monitor.inc describes them.
        .include "prof80/monitor/private.inc"
        .include "grip/commands.inc"
        .globl print_on_paper, printer_status

; GRIP's spooler is taken to have room.
printer_status:
        ld a,(SYS_GRIP_STATUS)
        or a
        jr nz,1f
        in a,(PORT_STATUS_A)
        and STATUS_A_CTSP
        ret z
1:      or 0xff
        ret

print_on_paper:
        ld a,(SYS_GRIP_STATUS)
        or a
        jr nz,spool_in_grip
1:      call printer_status
        jr z,1b
        call hold_sender
        push af
        ld hl,(SYS_SIMPLEX_DELAY)
        ld d,TXP_SPACE
        call send_frame
        call wait_bit
        pop af
        jp release_sender

spool_in_grip:
        ld c,ESC
        call grip_output
        call grip_output
        ld c,GRIP_SPOOL
        call grip_output
        ld a,e
        rrca
        rrca
        rrca
        rrca
        call spool_digit
        ld a,e
        call spool_digit
        ld c,GRIP_END_OF_DATA
        jp grip_output

spool_digit:
        and 0x0f
        cp 10
        jr c,1f
        add a,'A' - '0' - 10
1:      add a,'0'
        ld c,a
        jp grip_output
