; What a program sees of the DOS: the CP/M 2.2 interface.
; CALL BDOS with the function in C and its argument in E or DE. The result is in HL, and A = L, B = H.

        .include "include/page_zero.inc"

WARM_BOOT     = PAGE_ZERO + 0x0000 ; A jump to the second entry of the BIOS.
IOBYTE        = PAGE_ZERO + 0x0003
USER_AND_DRIVE = PAGE_ZERO + 0x0004         ; The prompt's user number in bits 7-4, its drive in bits 3-0.
BDOS          = PAGE_ZERO + 0x0005
MEMORY_TOP    = PAGE_ZERO + 0x0006 ; Holds the first address that a program must leave alone.
DEFAULT_FCB   = PAGE_ZERO + 0x005c
SECOND_FCB    = PAGE_ZERO + 0x006c
DEFAULT_DMA   = PAGE_ZERO + 0x0080
COMMAND_TAIL  = PAGE_ZERO + 0x0080 ; A length, that many characters in upper case, and a zero.
PROGRAM_START = PAGE_ZERO + 0x0100
RECORD_SIZE   = 128

BDOS_EXIT              = 0
BDOS_CONSOLE_INPUT     = 1
BDOS_CONSOLE_OUTPUT    = 2
BDOS_READER_INPUT      = 3
BDOS_PUNCH_OUTPUT      = 4
BDOS_LIST_OUTPUT       = 5
BDOS_DIRECT_CONSOLE    = 6
BDOS_GET_IOBYTE        = 7
BDOS_SET_IOBYTE        = 8
BDOS_PRINT_STRING      = 9
BDOS_READ_LINE         = 10
BDOS_CONSOLE_STATUS    = 11
BDOS_VERSION           = 12
BDOS_RESET_DISKS       = 13
BDOS_SELECT_DRIVE      = 14
BDOS_OPEN              = 15
BDOS_CLOSE             = 16
BDOS_SEARCH_FIRST      = 17
BDOS_SEARCH_NEXT       = 18
BDOS_DELETE            = 19
BDOS_READ              = 20
BDOS_WRITE             = 21
BDOS_MAKE              = 22
BDOS_RENAME            = 23
BDOS_LOGGED_DRIVES     = 24
BDOS_CURRENT_DRIVE     = 25
BDOS_SET_DMA           = 26
BDOS_ALLOCATION_MAP    = 27
BDOS_PROTECT_DRIVE     = 28
BDOS_PROTECTED_DRIVES  = 29
BDOS_SET_ATTRIBUTES    = 30
BDOS_DISK_PARAMETERS   = 31
BDOS_USER              = 32
BDOS_READ_RANDOM       = 33
BDOS_WRITE_RANDOM      = 34
BDOS_FILE_SIZE         = 35
BDOS_SET_RANDOM_RECORD = 36
BDOS_RESET_DRIVES      = 37
BDOS_WRITE_ZERO_FILLED = 40

BDOS_FAILED = 0xff              ; From open, close, search, delete, make and rename.
BDOS_ASK    = 0xff              ; In E, for BDOS_DIRECT_CONSOLE and BDOS_USER.

; A file control block. Its first 32 bytes are also a directory entry, with the user number for the drive.
FCB_DRIVE     = 0               ; 0 is the current drive, 1 is A:.
FCB_NAME      = 1
FCB_TYPE      = 9
FCB_READ_ONLY = 9               ; Bit 7.
FCB_SYSTEM    = 10              ; Bit 7.
FCB_EXTENT    = 12              ; Counts 16 KB, 0-31.
FCB_S1        = 13
FCB_MODULE    = 14              ; Counts 512 KB, 0-15.
FCB_RECORDS   = 15              ; In this extent, 0-128.
FCB_BLOCKS    = 16
FCB_NEW_NAME  = 16              ; For BDOS_RENAME: a drive byte, then the name.
FCB_RECORD    = 32              ; The next one to read or write in sequence.
FCB_RANDOM    = 33
FCB_SIZE      = 36
NAME_LENGTH   = 8
TYPE_LENGTH   = 3
FILE_NAME_LENGTH = NAME_LENGTH + TYPE_LENGTH
ENTRY_SIZE    = 32
ENTRY_FREE    = 0xe5
ENTRY_LABEL   = 0x20            ; Of CP/M 3, whose time stamps have the next number.

; A disk parameter block.
DPB_TRACK_RECORDS    = 0
DPB_BLOCK_SHIFT      = 2
DPB_BLOCK_MASK       = 3
DPB_EXTENT_MASK      = 4
DPB_LAST_BLOCK       = 5
DPB_LAST_ENTRY       = 7
DPB_DIRECTORY_BLOCKS = 9
DPB_CHECKED_RECORDS  = 11
DPB_SYSTEM_TRACKS    = 13
DPB_SIZE             = 15
