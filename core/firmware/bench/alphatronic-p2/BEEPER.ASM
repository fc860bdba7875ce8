; Three beeps, written in Intel's mnemonics.
BEEPER  EQU 12H         ; bit 0 switches it on

        ORG 100H
START:  MVI B,6
TOGGLE: DCR B
        MOV A,B
        ANI 1
        OUT BEEPER
        CALL PAUSE
        MOV A,B
        ORA A
        JNZ TOGGLE
        RET

; Waits about a tenth of a second.
PAUSE:  LXI D,12500
COUNT:  DCX D
        MOV A,D
        ORA E
        JNZ COUNT
        RET
