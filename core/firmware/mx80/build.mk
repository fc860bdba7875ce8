$(call font,mx80/draft.bin,mx80/draft.font,--first 0x20 --count 128 --stride 9)
FIRMWARE_FILES += $(FIRMWARE)/mx80/draft.bin
