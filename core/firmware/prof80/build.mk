include core/firmware/dos/sources.mk

PROF80_MONITOR := vectors memory_test start prompt console memory registers drives floppy sectors ram_disk printer
$(call rom,prof80/monitor.rom,$(PROF80_MONITOR:%=prof80/monitor/%.s) \
    $(addprefix prof80/shared/,duplex.s grip.s clock.s calendar.s),prof80/monitor/monitor.ld,0x2000)

$(call program,prof80/system.bin,$(DOS_SOURCES) \
    $(addprefix prof80/,dos/boot_sector.s dos/start.s dos/devices.s dos/banks.s dos/disks.s shared/duplex.s \
        shared/grip.s),prof80/dos/system.ld)
$(call program,prof80/date.com,$(addprefix tools/library/,start.s printing.s arguments.s) \
    $(addprefix prof80/,date.s shared/clock.s shared/calendar.s),include/program.ld)
$(call system_disk,prof80/system.imd,prof80-800,$(FIRMWARE)/prof80/system.bin,$(FIRMWARE)/prof80/date.com \
    $(GRIP_DEMOS))
$(call blank_disk,prof80/blank.imd,prof80-800)
