ALPHATRONIC_P2_MONITOR := entries start console prompt commands boot floppy format disk_stream keyboard key_table \
                          screen terminal ansi printer
$(call rom,alphatronic-p2/monitor.rom,$(ALPHATRONIC_P2_MONITOR:%=alphatronic-p2/monitor/%.s),\
       alphatronic-p2/monitor/monitor.ld,0x1800)

# The letters are those of our font for the alphatronic PC, whose cells are two lines lower.
# $(call alphatronic_p2_font,NAME,NATIONAL_SOURCE)
alphatronic_p2_font = $(call font,alphatronic-p2/$(1).rom,alphatronic-p2/mosaics.font alphatronic-pc/font/ascii.font $(2),\
                        --lsb --count 128 --stride 16 --height 12) \
                      $(eval FIRMWARE_FILES += $(FIRMWARE)/alphatronic-p2/$(1).rom)
$(call alphatronic_p2_font,font)
$(call alphatronic_p2_font,font-german,alphatronic-pc/font/german.font)
