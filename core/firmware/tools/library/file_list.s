; The files that match a pattern, in the order of their names.
        .include "tools/tool.inc"
        .globl list_files, next_listed_file, found_entry

MOST_FILES = 255

; DE = an FCB with the pattern. A = the number of files, with Z if there is none. Keeps DE.
list_files:
        push de
        ld de,DEFAULT_DMA
        dos BDOS_SET_DMA
        pop de
        ld a,(de)
        ld (drive),a
        ld hl,names
        ld (next_name),hl
        xor a
        ld (count),a
        dos BDOS_SEARCH_FIRST
1:      jp m,2f
        push de
        call add_name
        pop de
        dos BDOS_SEARCH_NEXT
        jp 1b
2:      ld a,(count)
        or a
        ret

; HL = the entry that a search has returned as A.
found_entry:
        rrca                            ; Times ENTRY_SIZE.
        rrca
        rrca
        add a,DEFAULT_DMA & 0xff
        ld l,a
        ld h,DEFAULT_DMA >> 8
        ret

add_name:
        call found_entry
        ld de,new_name
        ld b,FILE_NAME_LENGTH
1:      inc hl
        ld a,(hl)
        and ~ATTRIBUTE_BIT
        ld (de),a
        inc de
        dec b
        jp nz,1b
        ld a,(count)
        cp MOST_FILES
        ret z
        inc a
        ld (count),a
        ld c,a
        ld hl,names
2:      dec c                           ; The greater name of each pair travels on, and ends up last.
        jp z,3f
        push hl
        ld de,new_name
        ld b,FILE_NAME_LENGTH
        call compare_bytes
        pop hl
        push hl
        call c,exchange_names
        pop hl
        ld de,FILE_NAME_LENGTH
        add hl,de
        jp 2b
3:      jp exchange_names

; Exchanges the name at HL with new_name. Keeps C.
exchange_names:
        push bc
        ld de,new_name
        ld b,FILE_NAME_LENGTH
1:      ld c,(hl)
        ld a,(de)
        ld (hl),a
        ld a,c
        ld (de),a
        inc hl
        inc de
        dec b
        jp nz,1b
        pop bc
        ret

; Makes an FCB at DE for the next file. Carry: there is none. Keeps DE.
next_listed_file:
        ld a,(count)
        sub 1
        ret c
        ld (count),a
        push de
        ld a,(drive)
        ld (de),a
        inc de
        ld hl,(next_name)
        ld b,FILE_NAME_LENGTH
        call copy_bytes
        ld (next_name),hl
        pop de
        jp clear_fcb_position

        .section .bss
drive:     .space 1
count:     .space 1
next_name: .space 2
new_name:  .space FILE_NAME_LENGTH
names:     .space MOST_FILES * FILE_NAME_LENGTH
