; The link to GRIP; in the ROM and in the BIOS. Routines change only A and the flags.
        .include "prof80/monitor.inc"
        .globl grip_status, grip_input, grip_output

; A = FFh and NZ if a key waits, else 0 and Z.
grip_status:
        push bc
        ld bc,(SYS_GRIP_STATUS)         ; B = SYS_GRIP_KEY.
        in a,(c)
        and 1 << GRIP_BYTE_WAITS_BIT
        or b
        pop bc
        ret z
        or 0xff
        ret

grip_input:
        call grip_status
        jr z,grip_input
        push bc
        ld bc,(SYS_GRIP_STATUS)
        ld a,c
        xor 1
        ld c,a
        xor a
        ld (SYS_GRIP_KEY),a
        or b
        jr nz,1f
        in a,(c)
1:      pop bc
        ret

; Sends C, and returns it in A.
grip_output:
        push bc
        ld b,c
        ld a,(SYS_GRIP_STATUS)
        ld c,a
1:      in a,(c)
        bit GRIP_MAY_WRITE_BIT,a
        jr z,1b
        ld a,c
        xor 1
        ld c,a
        out (c),b
        pop bc
        ld a,c
        ret
