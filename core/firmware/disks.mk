# The disks that machines start with, embedded as build/firmware/OUTPUT. FORMAT is one of `lab80 disk --help`.
MAKE_DISK := $(BUILD)/tools/make_disk

# $(call system_disk,OUTPUT.imd,FORMAT,SYSTEM_TRACKS_FILE,FILES[,relocated/[,TRACKS]])
# SYSTEM_TRACKS_FILE is the start of a raw image. It and FILES are paths from the root. The disk also gets
# SYSTEM_FILES, which is expanded late, so that it does not matter which build.mk adds to it first.
# The system is embedded by itself too, so that the debugger finds its symbols in RAM.
# TRACKS goes onto the disk in its place, where the system tracks hold more than that.
system_files = $(patsubst $(FIRMWARE)/%.com,$(FIRMWARE)/$(1)%.com,$(SYSTEM_FILES))
define system_disk_rules
FIRMWARE_FILES += $(FIRMWARE)/$(1) $(3) $(3).sym
$(FIRMWARE)/$(1): $(MAKE_DISK) $(or $(6),$(3)) $(4) $$$$(call system_files,$(5)) $(wildcard core/firmware/*/build.mk)
	$(Q)mkdir -p $$(@D)
	$(Q)$(EMULATOR) $(MAKE_DISK) $$@ $(2) System $(or $(6),$(3)) $(4) $$(filter-out $(4),$$(call system_files,$(5)))
endef
system_disk = $(eval $(call system_disk_rules,$(strip $(1)),$(strip $(2)),$(strip $(3)),$(strip $(4)),$(5),$(6)))

# $(call blank_disk,OUTPUT.imd,FORMAT)
define blank_disk_rules
FIRMWARE_FILES += $(FIRMWARE)/$(1)
$(FIRMWARE)/$(1): $(MAKE_DISK)
	$(Q)mkdir -p $$(@D)
	$(Q)$(EMULATOR) $(MAKE_DISK) $$@ $(2) ''
endef
blank_disk = $(eval $(call blank_disk_rules,$(strip $(1)),$(strip $(2))))
