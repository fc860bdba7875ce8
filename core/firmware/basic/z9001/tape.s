; A file on tape as a stream of bytes: its type three times, its name, its body and an end mark, in blocks
; numbered from 1. The routines for bytes keep BC, DE and HL.

FILE_PROGRAM   = 0xd3
FILE_ARRAY     = 0xd4
FILE_LISTING   = 0xd5
FILE_PROTECTED = 4              ; Added to the type.
FILE_END       = 3
TAPE_NAME_LENGTH = 8
BLOCK_SIZE     = 128
LAST_BLOCK     = 0xff
FIRST_LEADER   = 6000           ; Periods.
BLOCK_LEADER   = 160
LISTING_LEADER = 1024           ; Gives the reader time to store the lines.

; Parses a name into tape_name.
parse_tape_name:
        call evaluate_text
        push hl
        ld c,a
        ld hl,tape_name
        ld b,TAPE_NAME_LENGTH
        inc c
1:      ld (hl),' '
        dec c
        jr nz,2f
        inc c
        jr 3f
2:      ld a,(de)
        inc de
        ld (hl),a
3:      inc hl
        djnz 1b
        pop hl
        ret

; Goes before the first block, with the offset A.
rewind_stream:
        ld (tape_offset),a
        xor a
        ld (tape_block),a
        ret

; Counts a block, and shows that. A = its number.
next_block:
        ld hl,TAPE_BLOCK
        ld (OS_TAPE_BUFFER),hl
        ld c,' '
        call console_sink
        ld hl,tape_block
        inc (hl)
        ld a,(hl)
        ret

; HL = the place of the next byte, and moves on. Z if that has ended the block.
next_tape_byte:
        ld hl,tape_offset
        ld a,(hl)
        inc (hl)
        ld hl,TAPE_BLOCK
        and BLOCK_SIZE-1
        or l
        ld l,a
        cp TAPE_BLOCK+BLOCK_SIZE-1
        ret

; Starts a file of the type A. Keeps BC, DE and HL.
begin_writing:
        push hl
        push de
        push bc
        ld b,a
        ld hl,protect_next
        xor a
        call rewind_stream
        cp (hl)
        ld (hl),a
        ld a,b
        jr z,1f
        add a,FILE_PROTECTED
1:      call write_tape
        call write_tape
        call write_tape
        ld hl,tape_name
        ld de,TAPE_NAME_LENGTH
        call write_tape_bytes
        jp pop_all

write_tape_word:
        ld a,e
        call write_tape
        ld a,d
; Keeps A too.
write_tape:
        push hl
        push de
        push bc
        push af
        ld c,a
        call next_tape_byte
        ld (hl),c
        call z,write_block
        pop af
        jp pop_all

write_block:
        call next_block
        ld (OS_BLOCK),a
        ld bc,FIRST_LEADER
        dec a
        jr z,1f
        ld bc,BLOCK_LEADER
        ld a,(sink)
        cp tape_sink & 0xff
        jr nz,1f
        ld bc,LISTING_LEADER
1:      call OS_WRITE_BLOCK
        jp OS_END_TAPE

tape_sink:
        ld a,c
        jr write_tape

; Writes DE bytes from HL on.
write_tape_bytes:
        ld a,d
        or e
        ret z
        ld a,(hl)
        call write_tape
        inc hl
        dec de
        jr write_tape_bytes

; Ends a file, and offers to check that its blocks can be read. Keeps HL.
end_writing:
        ld a,FILE_END
        call write_tape         ; The original reads a byte ahead, so another must follow.
1:      xor a
        call write_tape
        ld a,(tape_offset)
        and BLOCK_SIZE-1
        jr nz,1b
        call select_console
        push hl
        ld hl,verify_text
        call ask_for_key
        call capital
        cp 'Y'
        jr nz,3f
        ld hl,rewind_text
        call ask_for_key
        ld a,(tape_block)
        ld b,a
        call rewind_stream
2:      push bc
        call read_block
        pop bc
        djnz 2b
3:      pop hl
        ret

ask_for_key:
        call new_line
        call put_text
        jp read_program_key

; Blocks with lower numbers are passed over, such as the block 0 that some machines put first.
read_block:
        call next_block
1:      call OS_READ_BLOCK
        call OS_END_TAPE
        jp c,device_error
        ld a,(OS_BLOCK)
        cp LAST_BLOCK
        ret z
        ld hl,tape_block
        cp (hl)
        jr c,1b
        ret z
        jp device_error

read_tape_word:
        call read_tape
        ld e,a
        call read_tape
        ld d,a
        ret

read_tape:
        push hl
        push de
        push bc
        ld a,(tape_offset)
        and BLOCK_SIZE-1
        call z,read_block
        call next_tape_byte
        ld a,(hl)
        jp pop_all

; Reads DE bytes to HL, and leaves HL behind them.
read_tape_bytes:
        ld a,d
        or e
        ret z
        call read_tape
        ld (hl),a
        inc hl
        dec de
        jr read_tape_bytes

; Starts reading the next file, which must have the type C and, unless that is empty, the name in tape_name.
; A = FILE_PROTECTED or 0. Keeps DE and HL.
begin_reading:
        push hl
        xor a
        call rewind_stream
        call read_tape
        call read_tape
        call read_tape
        sub c
        push af
        ld hl,tape_name
        ld bc,TAPE_NAME_LENGTH << 8
1:      call read_tape
        call put_char
        xor (hl)
        or c
        ld c,a
        inc hl
        djnz 1b
        ld a,(tape_name)
        cp ' '
        jr z,2f
        ld a,c
        or a
        jp nz,device_error
2:      pop af
        pop hl
        ret z
        cp FILE_PROTECTED
        ret z
        jp device_error

verify_text:    .asciz "VERIFY (Y/N)? "
rewind_text:    .asciz "REWIND!"
