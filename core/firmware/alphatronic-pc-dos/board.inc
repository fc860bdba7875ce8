; What the parts of the alphatronic PC's BIOS include. They are Z80 code.
        .include "alphatronic-pc/monitor.inc"
        .include "include/ascii.inc"
        .include "include/bdos.inc"
        .include "include/bios.inc"
        .include "dos/bios/board.inc"

SECTOR_SIZE  = 256
SIDE_SECTORS = 16
CYLINDERS    = 40

DELAY_UNITS_PER_MS = 133        ; For MON_DELAY.

; The uPD765.
FDC_SENSE_DRIVE     = 0x04
FDC_RECALIBRATE     = 0x07
FDC_SENSE_INTERRUPT = 0x08
FDC_SEEK            = 0x0f
FDC_WRITE           = 0x45
FDC_READ            = 0x46
FDC_READ_ID         = 0x4a
FDC_FORMAT          = 0x4d
FDC_SECOND_SIDE     = 0x04      ; Beside the unit number.
FDC_SIZE_CODE       = 1
FDC_GAP             = 0x0e
FDC_FORMAT_GAP      = 0x32
FDC_NO_LENGTH       = 0xff
FDC_BUSY            = 0x10      ; In the main status register.
FDC_HAS_RESULT      = 0x40
FDC_REQUEST         = 0x80
ST0_END_CODE        = 0xc0
ST0_NO_INTERRUPT    = 0x80
ST0_READY_CHANGED   = 0xc0
ST0_SEEK_END        = 0x20
ST0_NOT_READY       = 0x08
ST1_NOT_WRITABLE    = 0x02
ST3_READY           = 0x20
