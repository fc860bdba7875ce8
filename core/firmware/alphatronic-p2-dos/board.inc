; What the parts of the alphatronic P2's BIOS include. The drivers are in our monitor ROM.
; The relocated DOS is for the plain P2, which has no RAM below 4000h and one-sided drives.
        .include "alphatronic-p2/monitor.inc"
        .include "include/ascii.inc"
        .include "include/bdos.inc"
        .include "include/bios.inc"
        .include "dos/bios/board.inc"

IS_P2U = PAGE_ZERO == 0

; Changes A.
        .macro choose_page page
        .if IS_P2U
        ld a,\page
        out (PORT_PAGING),a
        .endif
        .endm

; Calls one of the ROM_... entries. Changes HL.
        .macro call_rom entry
        ld a,\entry & 0xff
        call enter_rom
        .endm

        .macro jump_rom entry
        ld a,\entry & 0xff
        jp enter_rom
        .endm
