; KERMIT SERVER: takes its orders from the other end.
        .include "tools/kermit/kermit.inc"
        .globl serve

GENERIC_DIRECTORY = 'D'
GENERIC_ERASE     = 'E'
GENERIC_FINISH    = 'F'
GENERIC_LOGOUT    = 'L'

; Returns when told to finish.
serve:
        ld hl,0
        add hl,sp
        ld (server_stack),hl
        ld hl,next_order
        ld (after_failure),hl
next_order:
        ld hl,(server_stack)
        ld sp,hl
        call reset_parameters
1:      call await_packet
        jp nc,2f
        call send_nak
        jp 1b
2:      cp PACKET_INFO
        jp nz,3f
        call answer_parameters
        jp 1b
3:      ld hl,next_order
        push hl
        cp PACKET_SEND_INIT
        jp z,receive_files
        cp PACKET_REQUEST
        jp z,send_requested_files
        cp PACKET_GENERIC
        jp z,obey_generic_order
        cp PACKET_BREAK
        jp z,acknowledge_again
        cp PACKET_ACK                   ; Late packets of the last transfer.
        ret z
        cp PACKET_NAK
        ret z
        cp PACKET_ERROR
        ret z
unknown_order:
        load_text "This server knows SEND, GET, DIRECTORY, DELETE and FINISH."
        jp abort_transfer

; Our last answer in a transfer was lost.
acknowledge_again:
        call incoming_check_type
        ld (check_type),a
        ld a,(incoming_number)
        ld (sequence),a
acknowledge:
        ld a,PACKET_ACK
        jp send_empty_packet

send_requested_files:
        call decode_text
        call take_pattern
        jp send_files

obey_generic_order:
        call decode_text
        ld a,(hl)
        cp GENERIC_DIRECTORY
        jp z,send_directory
        cp GENERIC_ERASE
        jp z,erase_files
        cp GENERIC_FINISH
        jp z,1f
        cp GENERIC_LOGOUT
        jp nz,unknown_order
1:      pop hl
        jp acknowledge

erase_files:
        call take_argument
        push de
        call list_files
        load_text "No file matches."
        jp z,abort_transfer
1:      ld de,output_fcb                ; The BDOS would end this program at a read-only file.
        call next_listed_file
        jp c,2f
        call look_for_output
        load_text "A file is read-only."
        jp c,abort_transfer
        jp 1b
2:      pop de
        dos BDOS_DELETE
        jp p,acknowledge
        load_text "Cannot erase on this disk."
        jp abort_transfer

send_directory:
        call take_argument
        ld hl,pattern+FCB_NAME
        ld a,(hl)
        cp ' '
        ld a,'?'
        ld b,FILE_NAME_LENGTH
        call z,fill_bytes
        call list_files
        ld hl,free_memory
1:      ld (hl),0
        push hl
        ld de,input_fcb
        call next_listed_file
        ex de,hl
        pop de
        jp c,2f
        call spell_file_name
        ex de,hl
        ld (hl),CR
        inc hl
        ld (hl),LF
        inc hl
        jp 1b
2:      ld hl,free_memory
        jp send_screen_text

; As take_pattern, for the generic order at HL: a letter, then perhaps a length and that many characters.
take_argument:
        inc hl
        ld a,(hl)
        or a
        jp z,take_pattern
        inc hl
; DE = `pattern`, made from the text at HL.
take_pattern:
        ld (cursor),hl
1:      ld a,(hl)
        call to_upper_case
        ld (hl),a
        inc hl
        or a
        jp nz,1b
        ld de,pattern
        call try_file_name
        load_text "That is no file name of this system."
        jp c,abort_transfer
        ld l,BIOS_DRIVES
        call bios_field
        ex de,hl
        cp (hl)
        ex de,hl
        ret nc
        load_text "There is no such drive."
        jp abort_transfer

        .section .bss
server_stack: .space 2
pattern:      .space FCB_SIZE
