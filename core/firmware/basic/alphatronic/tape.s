; CSAVE and CLOAD. On the tape are: idle tone, ten bytes D3h, the name, idle tone, the program in the form of
; tape_format.s, and nine zeros.

TAPE_MARK   = 0xd3
TAPE_MARKS  = 10
TAPE_NAME_LENGTH = 6
TAPE_END_ZEROS   = 9

USART_RESET     = 0x40
USART_TAPE_MODE = 0xce          ; 8 bits, no parity, 2 stop bits.
USART_V24_MODE  = 0xfa          ; 7 bits, even parity, 2 stop bits.
USART_RUN       = 0x37
USART_SEND_ONLY = 0x33
USART_ERRORS    = 0x30          ; Overrun and framing.
QUARTER_SECOND  = 33333         ; For MON_DELAY.

        cell tape_running
        cell tape_name,TAPE_NAME_LENGTH
        cell found_name,TAPE_NAME_LENGTH+1

; Starts the motor, and gives the 8251 to the cassette with the command C.
start_tape:
        ld a,c
        ld (tape_running),a
        ld b,USART_TAPE_MODE
        ld e,LATCH1_MOTOR
        jp switch_usart

stop_tape:
        ld hl,tape_running
        ld a,(hl)
        or a
        ret z
        ld (hl),0
        ld e,LATCH1_V24
; Gives the 8251 back to the V.24 line, with the bits E of the latch.
use_v24:
        ld bc,(USART_V24_MODE << 8) | USART_RUN
; Sets the mode B, the command C, and the bits E for the motor and the 8251's line. Keeps HL.
switch_usart:
        ld d,0                  ; What cannot be sent in this time has no one to take it.
1:      in a,(PORT_USART_CONTROL)
        and USART_TX_EMPTY
        jp nz,2f
        push hl
        ld hl,QUARTER_SECOND/256
        call MON_DELAY
        pop hl
        dec d
        jp nz,1b
2:      ld a,(MON_LATCH1)
        and ~(LATCH1_V24|LATCH1_MOTOR) & 0xff
        or e
        ld (MON_LATCH1),a
        out (PORT_LATCH1),a
        ld a,USART_RESET
        out (PORT_USART_CONTROL),a
        ld a,b
        out (PORT_USART_CONTROL),a
        ld a,c
        out (PORT_USART_CONTROL),a
        ret

; Waits for one of the status bits A, and returns the status. BREAK is an error. Keeps BC, DE and HL.
await_usart:
        push bc
        ld b,a
1:      call is_break_down
        jp nz,device_error
        in a,(PORT_USART_CONTROL)
        ld c,a
        and b
        jp z,1b
        ld a,c
        pop bc
        ret

; Keeps all registers.
write_tape:
        push af
        ld a,USART_TX_READY
        call await_usart
        pop af
        out (PORT_USART_DATA),a
        ret

; A = the next byte, which must be sound. Keeps BC, DE and HL.
read_tape:
        ld a,USART_RX_READY
        call await_usart
        and USART_ERRORS
        jp nz,device_error
        in a,(PORT_USART_DATA)
        ret

; Writes A, B times.
write_repeated:
        call write_tape
        dec b
        jp nz,write_repeated
        ret

; Leaves the idle tone on for B quarters of a second.
idle_tone:
        ld hl,QUARTER_SECOND
        call MON_DELAY
        dec b
        jp nz,idle_tone
        ret

; Parses a name, if there is one, into tape_name. Z if it is empty.
parse_tape_name:
        call this_char
        ld a,0
        call nz,evaluate_text
        ld c,TAPE_NAME_LENGTH
        call limit_c
        call expect_end
        push hl
        push de
        ld hl,tape_name
        ld de,TAPE_NAME_LENGTH
        push hl
        call clear_bytes
        pop de
        pop hl
        ld a,c
        call copy_short
        pop hl
        ld a,(tape_name)
        or a
        ret

statement_csave:
        call parse_tape_name
        jp z,missing_operand
        push hl
        ld c,USART_SEND_ONLY
        call start_tape
        ld b,4
        call idle_tone
        ld a,TAPE_MARK
        ld b,TAPE_MARKS
        call write_repeated
        ld hl,tape_name
        ld b,TAPE_NAME_LENGTH
1:      ld a,(hl)
        call write_tape
        inc hl
        dec b
        jp nz,1b
        inc b
        call idle_tone
        call write_program
        xor a
        ld b,TAPE_END_ZEROS
        call write_repeated
        inc b
        call idle_tone
        call stop_tape
        pop hl
        ret

; CLOAD ["name"] loads, and CLOAD? compares.
statement_cload:
        cp TOKEN_PRINT
        push af
        call z,next_char
        call parse_tape_name
        call find_on_tape
        pop af
        jp nz,1f
        call verify_program
        jp ready
1:      ld hl,DIRECT_MODE
        ld (current_line),hl
        call new_program
        call read_program
        jp ready

; Reads up to the program with the wanted name, or to the next one if none is wanted.
find_on_tape:
        ld c,USART_RUN
        call start_tape
1:      ld b,TAPE_MARKS
2:      ld a,USART_RX_READY
        call await_usart
        ld a,USART_RUN          ; Clears the errors, as noise between programs is no fault.
        out (PORT_USART_CONTROL),a
        in a,(PORT_USART_DATA)
        cp TAPE_MARK
        jp nz,1b
        dec b
        jp nz,2b
        ld hl,found_name
        ld de,tape_name
        ld bc,TAPE_NAME_LENGTH << 8
3:      call read_tape
        ld (hl),a
        ld a,(de)
        xor (hl)
        or c
        ld c,a
        inc de
        inc hl
        dec b
        jp nz,3b
        ld a,(tape_name)
        or a
        jp z,4f
        ld a,c
        or a
        jp z,4f
        ld hl,skip_text
        call report_name
        jp 1b
4:      ld hl,found_text
; A console on the line needs the 8251 for the while.
report_name:
        ld e,LATCH1_V24|LATCH1_MOTOR
        call is_on_line
        call nz,use_v24
        call put_text
        ld hl,found_name
        call put_line
        ld c,USART_RUN
        call is_on_line
        ret z
        jp start_tape

found_text:     .asciz "Found:"
skip_text:      .asciz "Skip:"
