; Programs, listings and arrays on tape.

statement_csave:
        cp TOKEN_TIMES
        jp z,save_array
        call forbid_protected
        call parse_tape_name
        push hl
        ld a,FILE_PROGRAM
        call begin_writing
        ld hl,(program_start)
        ex de,hl
        ld hl,(variables_start)
        call subtract_hl_de
        ex de,hl
        call write_tape_word
        call write_tape_bytes
        pop hl
        jp end_writing

; Appends to the program. The end mark is replaced only when all has been read.
statement_cload:
        cp TOKEN_TIMES
        jp z,load_array
        call parse_tape_name
        ld c,FILE_PROGRAM
        call begin_reading
        push af
        call forget_variables
        call read_tape_word
        ld hl,(variables_start)
        push hl
        add hl,de
        jp c,out_of_memory
        call check_room
        pop hl
        push hl
        call read_tape_bytes
        ld b,h
        ld c,l
        ld de,-2
        add hl,de
        ld (variables_start),hl
        pop hl
        call shift_memory
        call link_program
        call forget_variables
        call new_line
        ld hl,file_found_text
        call put_line
        pop af
        ld hl,protected
        or (hl)
        ld (hl),a
        call next_tape_byte     ; With the RUN key in place of the end mark, a program starts by itself.
        ld a,(hl)
        cp KEY_RUN
        jp z,run_program
        jp ready

file_found_text:
        .asciz "FILE FOUND"

list_to_tape:
        call parse_tape_name
        ld a,FILE_LISTING
        call begin_writing
        ld hl,tape_sink
        call select_sink
        ld de,0
        call list_program
        call end_writing
        jp ready

; LOAD#1"name" merges a listing.
statement_load:
        call parse_channel
        dec a
        jp nz,device_error
        call parse_tape_name
        ld c,FILE_LISTING
        call begin_reading
1:      call select_line_buffer
2:      call read_tape
        cp FILE_END
        jp z,ready
        cp ' '
        call nc,put_unwrapped
        cp CR
        jr nz,2b
        ld a,(line_length)
        ld c,a
        call buffer_at_cursor
        ld (hl),0
        ld hl,line_buffer
        call enter_line
        jr 1b

; Parses *"name";array. The caller gets the text pointer pushed; HL = the elements, DE = their size.
parse_tape_array:
        call next_char
        call parse_tape_name
        expect ';'
        call parse_name
        ex (sp),hl
        push hl
        call find_array
        jp nz,illegal_call
        call array_elements
        ex de,hl
        call subtract_hl_de
        ex de,hl
        ret

; BC = the sum of the DE bytes at HL. Keeps DE and HL.
sum_bytes:
        push hl
        push de
        ld bc,0
1:      ld a,(hl)
        add a,c
        ld c,a
        jr nc,2f
        inc b
2:      inc hl
        dec de
        ld a,d
        or e
        jr nz,1b
        pop de
        pop hl
        ret

; For an array of strings, runs the routine BC on each of the descriptors in the DE bytes at HL, from the last.
; It gets A = the length and HL = the place of the address. Keeps DE and HL.
for_each_element:
        push hl
        push de
        ex de,hl
        add hl,de
1:      dec hl
        dec hl
        push hl
        push de
        push bc
        dec hl
        dec hl
        ld a,(hl)
        inc hl
        inc hl
        call 2f
        pop bc
        pop de
        pop hl
        dec hl
        dec hl
        call compare_hl_de
        jr nz,1b
        pop de
        pop hl
        ret
2:      push bc
        ret

save_array:
        call parse_tape_array
        ld a,FILE_ARRAY
        call begin_writing
        call sum_bytes
        ld a,c
        call write_tape
        ld a,b
        call write_tape
        push hl
        push de
        call write_tape_bytes
        pop de
        ld hl,0
        ld (text_mark),hl
        pop hl
        ld a,(value_type)
        rrca
        jr nc,1f
        ld bc,count_text
        call for_each_element
        push de
        get_de text_mark
        call write_tape_word
        pop de
        ld bc,write_text
        call for_each_element
1:      pop hl
        jp end_writing

count_text:
        ld hl,(text_mark)
        call add_hl_a
        ld (text_mark),hl
        ret

write_text:
        ld e,a
        ld d,0
        call load_hl
        jp write_tape_bytes

load_array:
        call parse_tape_array
        ld c,FILE_ARRAY
        call begin_reading
        push de
        call read_tape_word
        set_de text_mark
        pop de
        push hl
        push de
        call read_tape_bytes
        pop de
        pop hl
        call sum_bytes
        ld a,(text_mark)
        cp c
        push af
        ld a,(value_type)
        rrca
        jr nc,1f
; The addresses are those of another run. Until its text has come, each points where no collection looks.
        ld bc,forget_text
        call for_each_element
        push de
        call read_tape_word
        pop de
        ld bc,read_text
        call for_each_element
1:      pop af
        jp nz,device_error
        pop hl
        ret

forget_text:
        inc hl
        ld (hl),0
        ret

read_text:
        call allocate_string
        call store_de
        ex de,hl
        ld e,a
        ld d,0
        jp read_tape_bytes
