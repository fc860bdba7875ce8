$(call rom,z9001/os.rom,z9001/os/os.s,z9001/os/os.ld,0x10000)

# $(call z9001_v24,NAME,IS_CONSOLE,STARTS_BASIC)
z9001_v24 = $(call rom,z9001/$(1).rom,z9001/v24.s,z9001/v24.ld,0xc000,--defsym IS_CONSOLE=$(2) --defsym STARTS_BASIC=$(3))
$(call z9001_v24,v24,0,0)
$(call z9001_v24,v24-console,1,0)
$(call z9001_v24,v24-basic,0,1)
$(call z9001_v24,v24-console-basic,1,1)

$(call font,z9001/font.rom,z9001/ascii.font z9001/symbols.font,--count 256 --stride 8)
FIRMWARE_FILES += $(FIRMWARE)/z9001/font.rom
