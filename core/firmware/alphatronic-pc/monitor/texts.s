; Upper half: what the start-up code and the command monitor say. Lines fit 40 columns, and use only
; characters that all the national sets share.

        .macro message name
        .globl text_\name
text_\name:
        .endm

        message title
        .asciz "alphatronic PC  lab80 MONITOR\n\nMemory Area 0000-"
        message hint
        .asciz "\nPress ? for the commands.\n"
        message help
        .ascii "\nD from,to       dump memory"
        .ascii "\nC address       change bytes; SPACE"
        .ascii "\n                skips, - goes back"
        .ascii "\nM from,to,dest  move memory"
        .ascii "\nA               limit the area for M"
        .ascii "\nG address       call; FF breaks"
        .ascii "\nR               registers at the break"
        .ascii "\nP               printer echo on or off"
        .ascii "\nW               40 or 80 columns"
        .ascii "\nE               exit"
        .asciz "\nNumbers are hexadecimal."
        message refusal
        .asciz " ?"
        message rub_out
        .asciz "\b \b"
        message break
        .asciz "\nBreak at #"
        message registers
        .asciz "\nPC   B C  D E  H L  A F  I  IX   IY\n"
        message completed
        .asciz "\nCompleted"
        message area_over
        .asciz "\nArea Over !"
        message ask_for_limit
        .asciz "\nMemory Area ? "
        message echo_on
        .asciz "Print ON"
        message echo_off
        .asciz "Print OFF"

        message console_on_v24
        .asciz "The console is on the V.24 line.\r"
        message no_disk
        .asciz "There is no disk in drive A."
        message unreadable
        .asciz "The disk in drive A cannot be read."
        message no_system
        .asciz "The disk in drive A has no system."
        message insert_disk
        .asciz "\n\nInsert a system disk, or press RETURN\nfor the monitor. "
