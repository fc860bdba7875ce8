; Files on tape: a header in block 0, data in blocks from 1 on, and the last block numbered FFh.

FILE_LEADER      = 6000         ; Periods.
BLOCK_LEADER     = 160
ADDRESSES_OFFSET = LOAD_ADDRESS - FILE_NAME
ADDRESSES_SIZE   = 8
ADDRESS_COUNT    = 2            ; The header has it in the place of BLOCK_WANTED.
ANY_NAME         = '@'
MODULE_HIGH      = 0xc0         ; RAM from here on is no part of what LAST_RAM limits.

        part at_f522
; CLOAD name[.type]
load_command:
        call parse_word
        nop
; F526h. The name is in WORD, and C is its separator. With none, or the name @, it takes the next file.
load_named:
        ld de, FILE_NAME
        ld a, b
        or a
        ld a, NAME_LENGTH
        jr nz, 1f
        ld hl, WORD
        ld (hl), ANY_NAME
1:      call copy_word
        ld a, c
        cp '.'
        ld hl, default_type
        jr nz, 2f
        call parse_word
        ld hl, WORD
2:      ld de, FILE_TYPE
        ld bc, TYPE_LENGTH
        ldir
3:      call open_for_reading
        jr nc, 4f
        inc a
        ret z                   ; STOP at the prompt.
        dec a
        ret z
        call report_error
        jr 3b
4:      ld hl, (LOAD_ADDRESS)
        ld (TAPE_BUFFER), hl
        call load_blocks
        ret c
        jp print_new_line

default_type:
        .ascii "COM"

        part at_f578
; Reads blocks up to the last. After an error ENTER tries again, and STOP gives up with carry.
load_blocks:
        call read_next_block
        jr nc, 1f
        call offer_retry
        ret c
        xor a
1:      or a
        jr z, load_blocks
        ret

        part at_f593
; Asks for the tape and waits for ENTER. HL = the tape buffer. Carry and A = FFh on STOP.
request_tape:
        ld de, start_tape_text
        call print_text
        call read_command_line
        ld hl, (TAPE_BUFFER)
        ret nc
        sbc a, a
        ret

        part at_f5a3
offer_retry:
        call report_error
; F5A6h. Waits for ENTER, or STOP with carry. ENTER also lifts a protection that has stopped the loading.
wait_for_enter:
        jp confirm

        part confirm
confirm:
        call read_command_line
        ret c
        ld a, (RESULT_A)
        xor ERROR_PROTECTED
        ret nz
        ld bc, (TAPE_BUFFER)
        inc a
        jp set_ram_state

        part request
start_tape_text:
        .asciz "\r\nstart tape\r\n"

        part buffer
set_tape_buffer:
        ld (TAPE_BUFFER), bc
close_after_reading:
        ld bc, LOAD_ADDRESS
        or a
        ret

        entry f3f8, open_for_reading

        part open_rd
; Reads the header, which must be that of FILE_NAME, and takes its addresses.
open_for_reading:
        call request_tape
        ret c
        xor a
        ld (BLOCK_WANTED), a
        call read_wanted_block
        ret c
        ld a, (BLOCK_NUMBER)
        or a
        ld a, ERROR_NO_BLOCK
        scf
        ret nz
        ld hl, (TAPE_BUFFER)
        push hl
        ld de, ADDRESSES_OFFSET
        add hl, de
        ld de, LOAD_ADDRESS
        ld bc, ADDRESSES_SIZE
        ldir
        ld hl, (FILE_NAME)
        ld de, ANY_NAME
        call compare_addresses
        pop hl
        call nz, is_wanted_file
        ld a, ERROR_NO_FILE
        scf
        ret nz
        ld a, 1
        ld (BLOCK_WANTED), a
        ld a, (FILE_PROTECTION)
        ld hl, WRITE_PROTECTION
        or (hl)
        ld (hl), a
        ret

        part wanted
; Z if the header at HL has FILE_NAME, and FILE_TYPE or no type.
is_wanted_file:
        ld de, FILE_NAME
        ld b, NAME_LENGTH
        call compare_names
        ret nz
        ld a, (hl)
        and ~' ' & 0xff
        ret z
        ld b, TYPE_LENGTH
        jp compare_names

        part at_f434
; Reads the wanted block, and moves on to the next. A = 1 if it was the last, else 0.
read_next_block:
        call read_wanted_block
        ret c
        push af
        ld hl, BLOCK_WANTED
        call advance_block
        call print_space
        pop af
        ret

        part advance
; Counts the block number at HL up, and moves the tape buffer on. No carry. Keeps A.
advance_block:
        inc (hl)
        ld hl, (TAPE_BUFFER)
        ld de, BLOCK_SIZE
        add hl, de
        ld (TAPE_BUFFER), hl
        or a
        ret

        part read
; Passes over blocks with lower numbers. A and RESULT_A = 1 if the block was the last, else 0.
read_wanted_block:
        ld de, (TAPE_BUFFER)
        ld a, d
        cp MODULE_HIGH
        jr nc, 1f
        ld hl, (LAST_RAM)
        call compare_addresses
        ld a, ERROR_MEMORY
        ret c
1:      ld b, d
        call get_ram_state
        ld a, ERROR_PROTECTED
        scf
        ret z
2:      call read_block
        call rest_interrupts
        ret c
        ld a, (BLOCK_NUMBER)
        cp LAST_BLOCK
        ld b, 1
        jr z, 3f
        dec b
        ld hl, BLOCK_WANTED
        cp (hl)
        jr c, 2b
        ld a, ERROR_NO_BLOCK
        scf
        ret nz
3:      ld a, b
        ld (RESULT_A), a
        or a
        ret

        entry f44a, write_header

        part open_wr
open_for_writing:
        call request_tape
        ret c
; Writes the header at FILE_NAME. A = 0.
write_header:
        ld hl, (TAPE_BUFFER)
        push hl
        ld hl, FILE_NAME
        ld (TAPE_BUFFER), hl
        ld hl, ADDRESS_COUNT << 8
        ld (BLOCK_NUMBER), hl
        xor a
        ld (FILE_PROTECTION), a
        ld bc, FILE_LEADER
        call write_with_leader
        pop hl
        ld (TAPE_BUFFER), hl
        ret

        part at_f46a
close_after_writing:
        ld a, LAST_BLOCK
        ld (BLOCK_NUMBER), a
; F46Fh. Writes the tape buffer, and moves on to the next block. A = the number written.
write_next_block:
        ld bc, BLOCK_LEADER
write_with_leader:              ; F472h. BC = periods of leader.
        ld a, (WRITE_PROTECTION)
        or a
        ld a, ERROR_PROTECTED
        scf
        ret nz
        call write_block
        call rest_interrupts
        ld hl, BLOCK_NUMBER
        ld a, (hl)
        ld (RESULT_A), a
        jp advance_block
