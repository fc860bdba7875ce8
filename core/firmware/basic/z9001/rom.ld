/* The ROM is all but full: rom.s says what to do when it overflows. */
MEMORY {
    ROM : ORIGIN = 0xc000, LENGTH = 0x2800
    CELLS : ORIGIN = 0x0306, LENGTH = 0x3a
}
SECTIONS {
    .text : { *(.text) } > ROM
    .bss (NOLOAD) : { *(.bss) } > CELLS
}
