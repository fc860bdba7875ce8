; A cache for what is slow to work out from the text: constants, the lines that jumps lead to, and the WEND
; of a WHILE. The text itself stays as it was typed.
;
; An entry is the address of the text, the address behind it, and four bytes of result.

RECALL_ENTRIES = 128
RECALL_SIZE    = 8

        .section .bss
        .balign 256
recalled:
        .space RECALL_ENTRIES*RECALL_SIZE
        .text

; Before a direct command, and whenever a running program is replaced. Keeps DE and HL.
forget_recalled:
        push hl
        ld hl,recalled+1
        ld bc,RECALL_SIZE
        ld a,RECALL_ENTRIES
1:      ld (hl),b
        add hl,bc
        dec a
        jp nz,1b
        pop hl
        ret

; HL = the entry for the text at DE.
        .macro recall_entry
        ld a,e
        and 0xfe
        ld l,a
        ld h,0
        add hl,hl
        add hl,hl
        ld a,h
        add a,recalled >> 8
        ld h,a
        .endm

; Z if the text at HL is known; then BCDE = the result, and HL is behind the text. Else keeps HL.
recall:
        ex de,hl
        recall_entry
        ld a,(hl)
        cp e
        jp nz,1f
        inc l
        ld a,(hl)
        cp d
        jp nz,1f
        inc hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        push de
        call load_value
        pop hl
        ret
1:      ex de,hl
        ret

; Notes BCDE as the result for the text from the address on the stack up to HL. Jump here; it returns.
; Keeps BCDE and HL.
remember:
        ex de,hl
        ex (sp),hl
        push de
        ex de,hl
        recall_entry
        call store_de
        pop de
        call store_de
        ex de,hl
        ex (sp),hl
        ex de,hl
        call store_value
        pop hl
        ret

; Returns the value of the number at HL in a program.
constant:
        call parse_short_number
        ret nc
        call return_float
        call recall
        ret z
        push hl
        call parse_long_number
        jp remember
