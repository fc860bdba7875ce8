/* The system tracks: the boot sector, the cold start, the CCP, the BDOS and the BIOS.
 * The monitor's drivers begin at E400h. */
ccp_address = 0xc300;
cold_address = ccp_address - 0x200;

SECTIONS {
    INCLUDE dos/dos.ld
    system_end_page = (. + 0xff) >> 8;
    .bss (NOLOAD) : { *(.bss) }
    ASSERT(. <= 0xe400, "The BIOS runs into the monitor: lower ccp_address.")
}
