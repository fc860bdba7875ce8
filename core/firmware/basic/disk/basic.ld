/* The interpreter's tables need .bss to begin on a page. The BASIC program follows it. */
SECTIONS {
    .text 0x100 : { *(.text) }
    .bss ALIGN(0x100) (NOLOAD) : { cells_start = .; *(.bss) cells_end = .; }
}
