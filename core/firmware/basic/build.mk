$(call system_program,basic/basic.com,basic/disk/basic.s,basic/disk/basic.ld)
$(call rom,alphatronic-pc/basic.rom,basic/alphatronic/rom.s,basic/alphatronic/rom.ld,0x6000)
$(call rom,z9001/basic.rom,basic/z9001/rom.s,basic/z9001/rom.ld,0xe800)

# The examples go onto the disks with CR LF, and with the mark that ends a text.
BASIC_EXAMPLES := $(patsubst core/firmware/%,$(FIRMWARE)/%,$(sort $(wildcard core/firmware/basic/examples/*.bas)))
$(BASIC_EXAMPLES): $(FIRMWARE)/%: core/firmware/%
	$(Q)mkdir -p $(@D)
	$(Q)awk '{ printf "%s\r\n", $$0 } END { printf "\032" }' $< >$@

SYSTEM_FILES += $(BASIC_EXAMPLES)
