/* The lower half of the ROM is copied to E000h and runs there; the upper half runs in place at F000h.
 * The gaps lie before routines that programs know by address. */
SECTIONS {
    .text 0xe000 : {
        /* Programs may overwrite this part, so the drivers must not use it. */
        *start.o(.text) *prompt.o(.text) *commands.o(.text)
        . = 0x03fd;
        *table.o(.text)
        . = 0x05b1;
        *keyboard.o(.text)
        . = 0x07ac;
        *screen.o(.text)
        . = 0x09e8;
        *erase.o(.text)
        . = 0x0ac2;
        *ports.o(.text) *escapes.o(.text) *console.o(.text)
        . = 0x0f00;
        *vectors.o(.text)
        . = 0x1000;
        *initialise.o(.text) *layouts.o(.text) *floppy.o(.text) *texts.o(.text)
    } = 0xffff
}
