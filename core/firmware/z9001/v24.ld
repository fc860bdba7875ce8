SECTIONS { .text 0xb800 : { *(.text) } }
