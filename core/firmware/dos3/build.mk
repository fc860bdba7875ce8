include core/firmware/dos/sources.mk

$(call program,dos3/bdos.bin,$(addprefix dos3/resident/,entry.s console.s loader.s) \
    $(addprefix dos3/bdos/,entry.s errors.s drives.s maps.s extents.s records.s files.s search.s sizes.s stamps.s \
        passwords.s system.s parser.s history.s line_editor.s) \
    $(addprefix dos/bdos/,helpers.s directory.s blocks.s),dos3/bdos/bdos.ld)
$(call program,dos3/ccp.bin,$(addprefix dos3/ccp/,prompt.s jobs.s loader.s helpers.s) \
    $(addprefix dos/ccp/,parser.s commands.s services.s),include/program.ld)
# These and the BIOS are embedded by themselves too, so that the debugger finds their symbols in RAM.
FIRMWARE_FILES += $(addprefix $(FIRMWARE)/dos3/,bdos.bin bdos.bin.sym ccp.bin ccp.bin.sym)

DOS3_TOOLS := date dir label setdef
$(foreach name,$(DOS3_TOOLS),$(call program,dos3/$(name).com,$(addprefix tools/library/,start.s printing.s arguments.s) \
    dos3/tools/calendar.s dos3/tools/$(name).s,include/program.ld))
$(call program,dos3/help.com,$(addprefix tools/library/,start.s printing.s arguments.s) tools/help.s,include/program.ld, \
    --defsym FOR_LABDOS_3=1)
DOS3_FILES := $(DOS3_TOOLS:%=$(FIRMWARE)/dos3/%.com) $(FIRMWARE)/dos3/help.com core/firmware/dos3/tools/help.txt

# $(call banked_system,OUTPUT,SOURCE,AS_FLAGS)
# SOURCE brings the BDOS and the CCP, or room for them. The BIOS stands before the wrapped routines of LabDOS 2's.
BANKED_BIOS := prof80/dos/boot_sector.s $(GUARD_SOURCES) dos/bios/deblocking.s \
    $(addprefix dos3/bios/,table.s banks.s devices.s gate.s drives.s disks.s ram_disk.s clock.s settings.s start.s) \
    $(addprefix prof80/,dos/start_devices.s dos/devices.s shared/duplex.s shared/grip.s shared/ide.s)
BANKED_WRAPS := choose_drive write_chosen_record board_identify board_read_sector board_write_sector board_format_track
banked_system = $(call program,$(1),$(BANKED_BIOS) dos3/bios/$(2),dos3/memory.ld,$(3) --defsym IS_ONLY_SYSTEM=1,, \
    $(BANKED_WRAPS:%=--wrap=%))

# $(call dos3_disks,NAME,AS_FLAGS): LabDOS 3's disk, and the tracks for the user's own CP/M 3.
# The other files are named in later folders, so they are expanded late.
define dos3_disks_rules
$(call banked_system,prof80/$(1).bin,labdos.s,$(2))
$(call banked_system,prof80/$(1)-own.bin,cpm3.s,$(2))
$(FIRMWARE)/prof80/$(1).bin.objects/dos3/bios/labdos.o: $(FIRMWARE)/dos3/bdos.bin $(FIRMWARE)/dos3/ccp.bin
FIRMWARE_FILES += $(addprefix $(FIRMWARE)/prof80/$(1),.imd .bin .bin.sym -own.bin)
$(FIRMWARE)/prof80/$(1).imd: $(MAKE_DISK) $(FIRMWARE)/prof80/$(1).bin $(DOS3_FILES) $$$$(dos3_other_files)
	$(Q)$(EMULATOR) $(MAKE_DISK) --stamps $$@ prof80-800 'System 3' $$(filter-out $(MAKE_DISK),$$^)
endef
dos3_other_files = $(filter-out %/help.com %/help.txt,$(SYSTEM_FILES)) $(GRIP_DEMOS)
dos3_disks = $(eval $(call dos3_disks_rules,$(1),$(2)))

$(call dos3_disks,system3)
$(call dos3_disks,system3-e8,--defsym J3_OFFSET=0x10)
