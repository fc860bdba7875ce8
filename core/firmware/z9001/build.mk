$(call rom,z9001/os.rom,z9001/os/os.s,z9001/os/os.ld,0x10000)
$(call rom,z9001/v24.rom,z9001/v24.s,z9001/v24.ld,0xc000)
$(call rom,z9001/v24-console.rom,z9001/v24.s,z9001/v24.ld,0xc000,--defsym IS_CONSOLE=1)

$(call font,z9001/font.rom,z9001/ascii.font z9001/symbols.font,--count 256 --stride 8)
FIRMWARE_FILES += $(FIRMWARE)/z9001/font.rom
