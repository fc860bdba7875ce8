; An endless mix of everyday work for measuring the CPUs: a sieve, a CRC, arithmetic, recursion, sorting and
; text. Many of its branches depend on random data.
; KIND_ONLY_8080 keeps to the 8080's instructions, and KIND_COMPUTATION adds the Z80's. KIND_MIXED also scrolls
; the screen once in each round: that has a short cut, and is about a tenth of the T-states.
; The workload is frozen: figures of different releases must compare, and none may be won by changing it.

SCREEN          equ     0x9000
COLUMNS         equ     80
ROWS            equ     24
SIEVE           equ     0x4000
SIEVE_SIZE      equ     1024
SAMPLES         equ     0x5000          ; Within one page of 256 bytes.
SAMPLE_COUNT    equ     48
RECORDS         equ     0x6000
RECORD_SIZE     equ     6
TEXT            equ     0x7000
SEED            equ     0x8000
CHECKSUM        equ     0x8002
STACK           equ     0xF000

        ld      sp,STACK
round:  call    sieve
        call    make_samples
        call    sort_samples
        call    print_products
        call    check_text
        ld      a,12
        call    fibonacci
        ld      (TEXT+0x400),hl
        .ifndef KIND_ONLY_8080
        call    update_records
        call    divide_samples
        call    move_words
        .endif
        .ifdef  KIND_MIXED
        call    scroll
        .endif
        jp      round

sieve:  ld      hl,SIEVE
        ld      bc,SIEVE_SIZE
1:      ld      (hl),1
        inc     hl
        dec     bc
        ld      a,b
        or      c
        jp      nz,1b
        ld      de,2
2:      ld      hl,SIEVE
        add     hl,de
        ld      a,(hl)
        or      a
        jp      z,4f
3:      add     hl,de
        ld      a,h
        cp      (SIEVE+SIEVE_SIZE)>>8
        jp      nc,4f
        ld      (hl),0
        jp      3b
4:      inc     e
        ld      a,e
        cp      32
        jp      c,2b
        ret

; Out: A = the next pseudo-random byte. Keeps BC, DE, HL.
random: push    hl
        push    de
        ld      hl,(SEED)
        ld      d,h
        ld      e,l
        add     hl,hl
        add     hl,hl
        add     hl,de
        ld      de,0x3619
        add     hl,de
        ld      (SEED),hl
        ld      a,h
        pop     de
        pop     hl
        ret

make_samples:
        ld      de,SAMPLES
        ld      b,SAMPLE_COUNT
1:      call    random
        ld      (de),a
        inc     de
        dec     b
        jp      nz,1b
        ret

sort_samples:
        ld      c,SAMPLE_COUNT-1
1:      ld      hl,SAMPLES
        ld      b,c
2:      ld      a,(hl)
        inc     hl
        cp      (hl)
        jp      c,3f
        ld      e,(hl)
        ld      (hl),a
        dec     hl
        ld      (hl),e
        inc     hl
3:      dec     b
        jp      nz,2b
        dec     c
        jp      nz,1b
        ret

; Out: HL = A * DE.
multiply:
        ld      hl,0
        ld      b,8
1:      add     hl,hl
        rla
        jp      nc,2f
        add     hl,de
2:      dec     b
        jp      nz,1b
        ret

; Writes A as two hexadecimal digits at DE, and moves DE on.
print_byte:
        push    af
        rrca
        rrca
        rrca
        rrca
        call    print_digit
        pop     af
print_digit:
        and     0x0F
        add     a,0x90
        daa
        adc     a,0x40
        daa
        ld      (de),a
        inc     de
        ret

print_products:
        ld      hl,SAMPLES
        ld      de,TEXT
1:      push    hl
        push    de
        ld      a,(hl)
        ld      de,251
        call    multiply
        pop     de
        ld      a,h
        call    print_byte
        ld      a,l
        call    print_byte
        pop     hl
        inc     hl
        ld      a,l
        cp      SAMPLE_COUNT
        jp      nz,1b
        xor     a
        ld      (de),a
        ret

; CRC-16 of the text, bit by bit.
check_text:
        ld      hl,(CHECKSUM)
        ld      de,TEXT+2*SAMPLE_COUNT
1:      ld      a,(de)
        or      a
        ld      (CHECKSUM),hl
        ret     z
        xor     h
        ld      h,a
        ld      b,8
2:      add     hl,hl
        jp      nc,3f
        ld      a,h
        xor     0x10
        ld      h,a
        ld      a,l
        xor     0x21
        ld      l,a
3:      dec     b
        jp      nz,2b
        inc     de
        jp      1b

; Out: HL = the Fibonacci number A.
fibonacci:
        ld      hl,1
        cp      2
        ret     c
        dec     a
        push    af
        call    fibonacci
        pop     af
        push    hl
        dec     a
        call    fibonacci
        pop     de
        add     hl,de
        ret

        .ifndef KIND_ONLY_8080
update_records:
        ld      ix,RECORDS
        ld      iy,TEXT
        ld      de,RECORD_SIZE
        ld      b,4*SAMPLE_COUNT
1:      ld      a,(iy+0)
        add     a,(ix+0)
        ld      (ix+0),a
        jr      nc,2f
        inc     (ix+1)
2:      bit     0,(ix+1)
        jr      z,3f
        set     7,(ix+2)
3:      ld      l,(ix+3)
        ld      h,(ix+4)
        xor     l
        srl     h
        rr      l
        ld      (ix+3),l
        ld      (ix+4),a
        add     ix,de
        inc     iy
        djnz    1b
        ret

; Divides the checksum by each sample.
divide_samples:
        ld      hl,SAMPLES
        ld      b,SAMPLE_COUNT
1:      ld      a,(hl)
        exx
        ld      e,a
        ld      d,0
        ld      bc,(CHECKSUM)
        ld      a,b
        ld      hl,0
        ld      b,16
2:      sla     c
        rla
        adc     hl,hl
        sbc     hl,de
        jr      nc,3f
        add     hl,de
        dec     c
3:      inc     c
        djnz    2b
        ld      a,l
        exx
        ld      (hl),a
        inc     hl
        djnz    1b
        ret

; Moves the screen up, and shows the text in its last row.
scroll: ld      hl,SCREEN+COLUMNS
        ld      de,SCREEN
        ld      bc,(ROWS-1)*COLUMNS
        ldir
        ld      hl,TEXT
        ld      c,COLUMNS
        ldir
        ret

; Short block moves and searches, as in string handling.
move_words:
        ld      de,TEXT+0x200
        ld      a,SAMPLE_COUNT
1:      ld      hl,TEXT
        ld      l,a
        ex      af,af'
        ld      bc,8
        ldir
        ld      a,'7'
        ld      c,8
        cpir
        ex      af,af'
        dec     a
        jr      nz,1b
        ret
        .endif
