; The least that the BASIC socket must hold: the Z80 starts here, and the monitor ROM does the rest.
        .include "alphatronic-pc/monitor.inc"

        .globl reset
reset:  jp MON_START
