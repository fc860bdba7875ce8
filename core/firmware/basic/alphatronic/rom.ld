/* The ROM lies over the lowest 24 KB. The RAM above it is BASIC's up to the monitor's copy of itself. */
MEMORY {
    ROM : ORIGIN = 0x0000, LENGTH = 0x6000
    RAM : ORIGIN = 0x6000, LENGTH = 0x8000
}
SECTIONS {
    .text : { *(.text) } > ROM
    .bss (NOLOAD) : { cells_start = .; *(.bss) cells_end = .; } > RAM
    ram_end = ORIGIN(RAM) + LENGTH(RAM);
}
