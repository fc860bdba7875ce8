/* The static RAM holds the variables, which start as zeros, then the stack, then the user program. */
MEMORY {
    ROM : ORIGIN = 0, LENGTH = 0x4000
    RAM : ORIGIN = 0x4000, LENGTH = 0x600
}
SECTIONS {
    .text : { *(.text) . = ALIGN(256); *(.data) } > ROM
    .bss (NOLOAD) : { *(.bss) variables_end = .; } > RAM
}
ASSERT(variables_end <= 0x4600 - 112, "the variables leave too little room for the stack")
