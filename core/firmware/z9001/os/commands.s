; The command loop, and the search for commands.

        part at_fc00
commands:
        command assign_command, "ASGN    "
        command time_command, "TIME    "
        command load_command, "CLOAD   "
crt_entry:
        command crt_command, "CRT     "
batch_entry:
        command batch_command, "BAT     "
printer_entry:
        command printer_command, "CENTR   "
no_name:
        .byte 0

        part at_f089
command_loop:
        ld hl, command_loop
        push hl
        ld hl, LINE_BUFFER
        ld (TAPE_BUFFER), hl
        ld a, '>'
        call print_character
        call read_command_line
        jp c, warm_start
        call remove_controls
        ret c
        ld hl, report_error
        push hl
        call parse_word
        ld a, b
        or a
        ret z
        call find_program
        ret c
jump_to_hl:
        jp (hl)

        part at_f0b5
; Programs that load a second part return here from load_blocks.
start_loaded:
        ret c
        ld hl, (START_ADDRESS)
        jp (hl)

        part program
; HL = the command in WORD, or else the start of the file of that name, which it loads. C = the word's separator.
find_program:
        call find_command
        ret z
        ld a, (WORD)
        cp '@'
        jp c, bad_parameter
        call load_named
        ld hl, (START_ADDRESS)
        ret

        part at_f28e
; Looks for WORD in the tables that begin at multiples of 100h, from ours down. Z, HL = its routine and DE = its
; name in the table. Keeps BC.
find_command:
        push bc
        ld hl, commands
1:      ld l, 0
        ld c, h
2:      ld a, (hl)
        cp JUMP
        jr nz, 3f
        inc hl
        ld e, (hl)
        inc hl
        ld d, (hl)
        inc hl
        push de
        call is_word
        pop de
        inc hl
        jr nz, 2b
        ld bc, NAME_LENGTH + 1
        sbc hl, bc
        ex de, hl
        xor a
        pop bc
        ret
3:      ld h, c
        dec h
        jr nz, 1b
        inc h
        pop bc
        ret

; Z if the eight characters at HL are WORD. Leaves HL behind them. Keeps C.
is_word:
        ld de, WORD
        ld b, NAME_LENGTH
; Compares B characters at HL and DE, and leaves both behind them. Case does not count, nor whether padding is
; spaces or zeros. Z if they are the same. Keeps C.
compare_names:
        push bc
        ld c, 0
1:      ld a, (de)
        xor (hl)
        or c
        ld c, a
        inc hl
        inc de
        djnz 1b
        and ~' ' & 0xff
        pop bc
        ret
