$(call program,basic/basic.com,basic/disk/basic.s,basic/disk/basic.ld)
SYSTEM_FILES += $(FIRMWARE)/basic/basic.com

$(call rom,alphatronic-pc/basic.rom,basic/alphatronic/rom.s,basic/alphatronic/rom.ld,0x6000)
$(call rom,z9001/basic.rom,basic/z9001/rom.s,basic/z9001/rom.ld,0xe800)
