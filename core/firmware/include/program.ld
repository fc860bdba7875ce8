/* A .COM file. Its first source starts the program; .bss is not in the file and not cleared. */
SECTIONS {
    .text 0x100 : { *(.text) *(.data) }
    .bss (NOLOAD) : { *(.bss) }
    free_memory = .;
}
