# Firmware and web client become tables of files inside the executable (core/base/embedded.h).
# $(call embedded_table,NAME,FILES[,PATTERN]): FILES lie below build/NAME/ and are named relative to it.
# Where their rule makes further files whose names are not known beforehand, the shell's PATTERN finds all.
define embedded_table
$(BUILD)/$(1).o: $(2) tools/embed.sh $(filter %.mk,$(MAKEFILE_LIST))
	$(Q)mkdir -p $$(@D)
	$(Q)tools/embed.sh $(1)_files $(BUILD)/$(1)/ $(or $(3),$(sort $(2))) >$(BUILD)/$(1).c
	$(Q)cc -I. -c $(BUILD)/$(1).c -o $$@
endef

$(eval $(call embedded_table,firmware,$(FIRMWARE_FILES)))
$(eval $(call embedded_table,web,$(WEB_FILES),$(BUILD)/web/*))
