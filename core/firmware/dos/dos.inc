; What every part of LabDOS includes.
        .include "include/8080.inc"
        .include "include/ascii.inc"
        .include "include/bdos.inc"
        .include "include/bios.inc"
        .include "dos/bios/board.inc"

ATTRIBUTE_BIT = 0x80            ; In each character of a file name.
EXTENT_RECORDS = 128
EXTENT_BITS = 0x1f
MODULE_BITS = 0x0f
UNWRITTEN = 0x80                ; In an FCB's module byte: closing has nothing to record.
MAP_SIZE = 16                   ; Bytes of block numbers in an FCB.
ENTRIES_PER_RECORD = 4
USER_LIMIT = 32

; How many bytes of an FCB a directory entry must match.
MATCH_ANY    = 0
MATCH_NAME   = FCB_EXTENT
MATCH_EXTENT = FCB_RECORDS

; Results of reading and writing.
END_OF_FILE       = 1
DIRECTORY_FULL    = 1
DISK_FULL         = 2
CANNOT_CLOSE      = 3
NO_SUCH_EXTENT    = 4
NO_ROOM_FOR_EXTENT = 5
PAST_LAST_RECORD  = 6

; The BDOS goes through the BIOS's table, so that entries which a program has patched take effect.
        .macro call_bios entry
        call bios_table+\entry
        .endm

        .macro jump_bios entry
        jp bios_table+\entry
        .endm

; HL = the address of a field in the caller's FCB. Changes only A and the flags besides.
        .macro point_at_fcb field
        ld a,\field
        call fcb_field
        .endm

; The same for the current directory entry.
        .macro point_at_entry field
        ld a,\field
        call entry_field
        .endm
