/* The three EPROMs, divided as in the original, and the static RAM. */
SECTIONS {
    .text 0 : {
        *entries.o(.text) *start.o(.text) *console.o(.text) *prompt.o(.text) *commands.o(.text) *boot.o(.text)
        . = 0x0814;
        *disk_stream.o(.text) *floppy.o(.text) *format.o(.text)
        . = 0x0dc0;
        *key_table.o(.text)
        . = 0x1000;
        *(.text)
    } = 0xffff
    .bss 0x1980 (NOLOAD) : { *(.bss) }
    ASSERT(. <= 0x1bf3, "The variables run into MOS_CRT_FORMAT.")
}
