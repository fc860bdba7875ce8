; Formatting. The track is first described as runs, each a count (0 is 256) and a byte, since there is no
; room for all its bytes and no time to work them out while it passes.
        .include "alphatronic-p2/monitor/private.inc"
        .globl format_track

GAP = 0x4e
SYNC = 0xf5
ID_MARK = 0xfe
DATA_MARK = 0xfb
CRC = 0xf7
SIZE_CODE = 1
FILLER = 0xe5

format_track:
        keep_registers
        call reach_track
        ret nz
        call describe_track
        ld hl,batch_buffer
        ld e,DRIVES_DRQ | DRIVES_INTRQ
        ld a,FDC_WRITE_TRACK
        call give_command
1:      ld b,(hl)
        inc hl
        ld c,(hl)
        inc hl
2:      in a,(PORT_DRIVES)
        and e
        jp z,2b
        jp p,await_result
        ld a,c
        out (PORT_FDC_DATA),a
        dec b
        jp nz,2b
        jp 1b

; Sectors are numbered 1, 9, 2, 10 and so on, which leaves time to handle one before the next comes.
describe_track:
        ld a,b
        cp 1
        sbc a,a
        inc a
        ld b,a
        ld c,d
        ld hl,batch_buffer
        ld de,first_gap
        call add_runs
        ld a,1
1:      call describe_sector
        add a,SIDE_SECTORS / 2
        call describe_sector
        sub SIDE_SECTORS / 2 - 1
        cp SIDE_SECTORS / 2 + 1
        jp nz,1b
        ld de,last_gap
; Copies the runs at DE to HL, up to a byte FFh. Keeps BC.
add_runs:
        ld a,(de)
        cp 0xff
        ret z
        ld (hl),a
        inc hl
        inc de
        jp add_runs

; Sector A of cylinder C and side B. Keeps A and BC.
describe_sector:
        push af
        ld de,before_id
        call add_runs
        pop af
        .irp register, c, b, a
        ld (hl),1
        inc hl
        ld (hl),\register
        inc hl
        .endr
        push af
        ld de,after_id
        call add_runs
        pop af
        ret

first_gap:
        .byte 60, GAP, 0xff
before_id:
        .byte 12, 0, 3, SYNC, 1, ID_MARK, 0xff
after_id:
        .byte 1, SIZE_CODE, 1, CRC, 22, GAP, 12, 0, 3, SYNC, 1, DATA_MARK, 0, FILLER, 1, CRC, 50, GAP, 0xff
last_gap:
        .byte 0, GAP, 0, GAP, 0, GAP, 0xff
