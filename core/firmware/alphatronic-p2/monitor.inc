; What programs may call in the monitor ROM, while the system page is in.
        .include "alphatronic-p2/board.inc"

; The entries of the original MOS. They change only A and the flags.
MOS_KEY_STATUS = 0x0052         ; A = FFh and NZ if a key waits, else 0 and Z.
MOS_KEY_INPUT  = 0x00b3         ; Waits for a key, which comes in A.
MOS_OUTPUT     = 0x00b6         ; Shows C.
MOS_FLOPPY     = 0x0814         ; Does function A. Carry: it failed.
MOS_POSITION = 0x84             ; L = drive + 16 x side, E = cylinder, D = 16 x sector.
MOS_READ     = 0x82             ; DE bytes from there on, to BC.
MOS_CRT_FORMAT = 0x1bf3         ; Holds the address of the CRT controller's seven bytes.

KEY_RIGHT   = 0x82
KEY_CORRECT = 0x84
KEY_UP      = 0x89
KEY_DOWN    = 0x8b
KEY_HOME    = 0x8f

; Our own entries are there if the signature is, and later versions only add to their end.
; They lie in one page, and change only A and the flags.
ROM_SIGNATURE = 0x0100          ; Word.
SIGNATURE = 0x384c
ROM_CONSOLE        = 0x0102     ; A = CONSOLE_SCREEN or CONSOLE_V24, as the jumpers say.
ROM_TAKE_KEY       = 0x0105     ; A = a key of the keyboard. Carry: there is none.
ROM_SHOW           = 0x0108     ; Shows C on the screen.
ROM_RESET_TERMINAL = 0x010b     ; Undoes the modes that a program has set.
; Clears the screen, and from then on keeps a copy of video RAM from page A on. Only then can lines and
; characters be inserted and deleted.
ROM_KEEP_COPY      = 0x010e
ROM_PRINT          = 0x0111     ; Prints C.
; These take the drive in C, the side in B and the cylinder in D, and leave the motors running.
; A = DISK_..., and Z if all is well.
ROM_READ_SECTOR    = 0x0114     ; Sector E (from 1) to HL.
ROM_WRITE_SECTOR   = 0x0117
ROM_FORMAT_TRACK   = 0x011a
ROM_FIND_SECTORS   = 0x011d     ; Is the track formatted?
