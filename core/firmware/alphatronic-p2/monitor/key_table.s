; What each key gives, by its number: the German layout, in DIN 66003.
        .include "alphatronic-p2/monitor/private.inc"
        .globl plain_keys, shifted_keys

F1 = 0x85
F2 = 0x86
F3 = 0x87
F4 = 0x88
F5 = 0x8a
F6 = 0x8c
NONE = KEY_NONE

; Six keys, as strings and codes. The last two numbers of a row have none.
        .macro row keys:vararg
        .db \keys, NONE, NONE
        .endm

plain_keys:
        row KEY_LOCK, "wsx", BS, "q"
        row "1edc ", F5
        row "2rfv", KEY_RIGHT, F6
        row "3tgb", KEY_DOWN, "a"
        row "4zhn", NONE, KEY_LOCK
        row "5ujm", KEY_UP, "y"
        row "6ik,", NONE, "<"
        row "7ol.", KEY_HOME, KEY_LEFT_SHIFT
        row "8p|-", KEY_CORRECT, CR
        row "9}{", KEY_RIGHT_SHIFT, "0", NONE
        row "0+#", ESC, ".", NONE
        row "~", TAB, CR, "1+", NONE
        row "'742", NONE, NONE
        row F4, "/*", KEY_CONTROL, NONE, NONE
        row F3, "96-", NONE, NONE
        row F2, "853", NONE, F1

        .org plain_keys + KEY_NUMBERS
shifted_keys:
        row KEY_LOCK, "WSX", BS, "Q"
        row "!EDC ", F5
        row 0x22, "RFV", KEY_RIGHT, F6
        row "@TGB", KEY_DOWN, "A"
        row "$ZHN", NONE, KEY_LOCK
        row "%UJM", KEY_UP, "Y"
        row "&IK;", NONE, ">"
        row "/OL:", KEY_HOME, KEY_LEFT_SHIFT
        row "(P", 0x5c, "_", KEY_CORRECT, CR
        row ")][", KEY_RIGHT_SHIFT, "0", NONE
        row "=*^", ESC, ".", NONE
        row "?", TAB, CR, "1+", NONE
        row "`742", NONE, NONE
        row F4, "/*", KEY_CONTROL, NONE, NONE
        row F3, "96-", NONE, NONE
        row F2, "853", NONE, F1
