; The last page of the lower half: interrupt vectors, room for the stack, and the entry after a reset.
        .include "alphatronic-pc/monitor/private.inc"

ROM_WINDOW      = 0xf000
RAM_COPY        = 0xe000
HALF_SIZE       = 0x1000

        .rept 8
        ret
        .byte 0, 0, 0
        .endr

; Runs in the ROM's window, 1000h above the address it is linked for.
        .org MON_START - HALF_SIZE - MON_VECTORS
        di
        ld hl, ROM_WINDOW
        ld de, RAM_COPY
        ld bc, HALF_SIZE
        ldir
        jp cold_start
