; FONTS.COM: the character sets, typefaces, scripts and user-defined symbols.
        .include "grip/demos/demo.inc"
        .globl main

        .macro heading row, text
        at \row, 0
        command GRIP_TYPEFACE, '1'
        .ascii "\text"
        command GRIP_TYPEFACE, '0'
        at \row, 14
        .endm

; Text in one setting of a command, after which the default holds again.
        .macro using letter, setting, text
        command \letter, \setting
        .ascii "\text"
        command \letter, '0'
        .endm

        .macro above text
        using GRIP_SCRIPT, '1', "\text"
        .endm

        .macro below text
        using GRIP_SCRIPT, '2', "\text"
        .endm

        .macro greek text
        using GRIP_CHARACTER_SET, '6', "\text"
        .endm

        .macro symbols text
        using GRIP_CHARACTER_SET, '7', "\text"
        .endm

        .text
main:   ld hl,page
        call send_text
        jp pause

page:   at 1, 0
        using GRIP_TYPEFACE, '2', "GRIP-1 has no character generator: its Z80 draws every letter."

        heading 3, "Typefaces"
        .ascii "Normal  "
        using GRIP_TYPEFACE, '1', "Narrow  "
        using GRIP_TYPEFACE, '2', "Bold  "
        using GRIP_TYPEFACE, '3', "Italic  "
        using GRIP_UNDERLINE, '1', "Underlined"
        .ascii "  \033G4 Reversed \033G0"

        heading 5, "ASCII"
        .ascii "The quick brown fox jumps over the lazy dog. 0123456789 @[]{|}~"
        heading 7, "German"
        using GRIP_CHARACTER_SET, '1', "Zw|lf Boxk{mpfer jagen Viktor quer }ber den gro~en Sylter Deich."
        heading 9, "French"
        using GRIP_CHARACTER_SET, '2', "O| est pass{e la rivi}re ? Elle est d{j@ @ la mer."
        heading 11, "Danish"
        using GRIP_CHARACTER_SET, '3', "R|dgr|d med fl|de og bl}b{r."
        heading 13, "Swedish"
        using GRIP_CHARACTER_SET, '4', "En r{ksm|rg}s och en id`."
        heading 15, "Spanish"
        using GRIP_CHARACTER_SET, '5', "]Hasta ma|ana? [Claro, se|or!"
        heading 17, "Greek"
        greek "abgdezhqiklmnxoprstufcyw  ABGDEZHQIKLMNXOPRSTUFCYW"
        heading 19, "Symbols"
        symbols "P Q R S T U V W X Y Z [ ] ^ _ @@@  BKKNKKC"
        at 20, 49
        symbols "AKKOKKD"

        heading 22, "Formulas"
        .ascii "a"
        above "2"
        .ascii " + b"
        above "2"
        .ascii " = c"
        above "2"
        .ascii "    H"
        below "2"
        .ascii "SO"
        below "4"
        .ascii "    "
        greek "w"
        below "0"
        .ascii " = 2"
        greek "p"
        .ascii "f    "
        symbols "Z"
        .ascii "e"
        above "-x"
        .ascii "dx "
        symbols "T"
        .ascii " 1"

        heading 24, "Your own"
        command GRIP_DEFINE_SYMBOL
        .ascii "61FEC6C6FEEEFEEEFE00"   ; A floppy disk for a,
        command GRIP_DEFINE_SYMBOL
        .ascii "621C1A191878F8700000"   ; a note for b,
        command GRIP_DEFINE_SYMBOL
        .ascii "633C7EDBFFBDC37E3C00"   ; and a face for c.
        using GRIP_CHARACTER_SET, '8', "a b c  abcabc"
        db 0
