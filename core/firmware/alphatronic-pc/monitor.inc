; What programs may use of the alphatronic PC's monitor ROM. All of it holds for the original ROM too.
; docs/machines/alphatronic-pc.md lists the control codes and escape sequences.
;
; Screen calls need LATCH2_VIDEO. "Keeps" means BC, DE and HL; the original destroys IX in the keyboard
; calls. A "break check" looks at the BREAK key: if it is down, the call returns with carry set and
; E = MON_BREAK_ERROR in BASIC mode, and otherwise jumps to 0000h.
        .include "alphatronic-pc/board.inc"

MON_START       = 0xfff0     ; The BASIC ROM jumps here after a reset.
MON_STACK       = 0xf000     ; SP at every hand-over. It has room for 40 bytes.
MON_BOOT_SECTOR = 0xc200     ; Where the first sector of drive A is loaded and entered.
MON_BASIC_BOOT  = 0x16       ; As the first byte of that sector, it turns BASIC mode on.
MON_BASIC_MARK_ADDRESS = 0x0008
MON_BASIC_MARK  = 0x7e       ; There, it says that the ROM holds a BASIC...
MON_BASIC_ENTRY = 0x003b     ; ...which starts here, and prints A at RST 18h.
MON_BREAK_ERROR = 0x18

; Start-up and the command monitor, E000h-E3FFh. A program that needs neither may overwrite them.
MON_LEAVE_PACK  = 0xe023     ; Jump: switches the pack off and goes on booting.
MON_RDINT       = 0xe3fd     ; Waits for the floppy controller's interrupt.

; The jump table. It is in RAM, and programs patch it.
MON_MONTOP      = 0xe400     ; The command monitor; its E command returns.
MON_TTYST       = 0xe403     ; A = FFh and NZ if a V.24 byte waits, else 0 and Z. Keeps. Break check.
MON_TTYIN       = 0xe406     ; A = the next V.24 byte. Keeps. Break check.
MON_TTYOUT      = 0xe409     ; Sends C on V.24 once DSR is on. Keeps. Break check.
MON_CRTST       = 0xe40c     ; A = FFh if a key waits, else 0; do not trust the flags. Keeps.
MON_CRTIN       = 0xe40f     ; A = the next key. Keeps.
MON_CRTOUT      = 0xe412     ; Shows C. Keeps, but two escapes return DE.
MON_USP1OT      = 0xe433     ; Sends C through the 8251 without regard to DSR. Keeps.
MON_LPTOUT      = 0xe439     ; Prints C on the printer that DIP switch 4 selects. Keeps. Break check.
MON_USL1OT      = 0xe43c     ; Prints C on Centronics. Keeps. Break check.
MON_LPTST       = 0xe445     ; A = 0 and Z if Centronics is ready, else FFh and NZ. Break check.
MON_CONCCL      = 0xe44b     ; Console cold start.
MON_CONWCL      = 0xe44e     ; Forgets keys, escapes and BASIC mode. Destroys BC, DE and HL.
MON_DELAY       = 0xe451     ; Waits HL x 7.5 us. Destroys A and HL.
MON_BEEP0       = 0xe454     ; Buzzer off. Keeps.
MON_BEEP1       = 0xe457     ; Buzzer on. Keeps.
MON_BRKPNT      = 0xe45a     ; The target for a jump at 0038h: saves the registers for the monitor.
MON_ALCONS      = 0xe45d     ; Selects the CP/M codes. Clear LATCH2_VIDEO around it. Destroys BC, DE, HL.
MON_CTVOFF      = 0xe4d4     ; Blanks the display at the next VSYNC. Keeps.
MON_CTVON       = 0xe4d7     ; Shows it again. Keeps.
MON_CTOTM       = 0xe4da     ; B = A; waits for the start of a blanking gap.

; Routines at fixed addresses outside the table.
MON_KEY_STATUS  = 0xe5b1     ; Where MON_CRTST, MON_CRTIN and MON_CRTOUT lead; some ROM packs go there directly.
MON_KEY_INPUT   = 0xe762
MON_SCREEN_OUTPUT = 0xe7ac
MON_CLEAR_SCREEN = 0xe9e8
MON_CENTRONICS  = 0xeac2     ; Users choose the printer by poking the low byte of one of these two
MON_V24_PRINTER = 0xeaec     ; into the jump at MON_LPTOUT.
MON_VECTORS     = 0xef00     ; Four bytes for each level of the 8259.

; Cells.
MON_ROWS        = 0xe461
MON_COLUMNS     = 0xe462
MON_WINDOW_TOP  = 0xe463     ; The rows that scroll: the first, their number, and the last plus one.
MON_WINDOW_ROWS = 0xe464
MON_WINDOW_END  = 0xe465
MON_PRINTING    = 0xe466     ; The byte being shown.
MON_ATTRIBUTE   = 0xe467
MON_LATCH1      = 0xe468
MON_LATCH2      = 0xe469
MON_OPTIONS     = 0xe46a     ; Set by ESC 0Ch.
MON_PREVIOUS    = 0xe46c     ; The byte shown before.
MON_CURSOR_ROW  = 0xe46d
MON_CURSOR_COLUMN = 0xe46e
MON_LOCKS       = 0xe46f
MON_CURSOR_SHAPE = 0xe470    ; CRTC register 10.
MON_ESCAPE_STATE = 0xe48c    ; 0 outside a sequence.
MON_ECHO        = 0xe4b6     ; Not 0: the command monitor also prints what it shows.
MON_REGISTERS   = 0xe4b7     ; At a breakpoint: PC, BC, DE, HL, AF, I (one byte), IX, IY. Then the caller's SP.
MON_GRAPHICS    = 0xe4c8     ; Not 0: graphics conversion is on, or DFh came in BASIC mode.
MON_BASIC_MODE  = 0xe4d0     ; Not 0: DFh is a prefix, and BREAK returns an error. A BASIC that the ROM has
                                ; started must also scroll the screen itself.
MON_BELL_LENGTH = 0xe4d2     ; A word, for MON_DELAY.
MON_KEY_TABLE   = 0xe4dd     ; 96 plain codes, then 96 shifted, by row x 8 + bit. FFh: no code.

OPTION_SCROLL       = 0x01
OPTION_CTRL_MODIFIES = 0x04
OPTION_C_KEY        = 0x08
OPTION_EQUAL_COLOURS = 0x40
OPTION_KEEP_SCREEN  = 0x80
LOCKS_CAPITALS      = 0x01
LOCKS_GRAPH         = 0x04
