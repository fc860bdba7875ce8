ALPHATRONIC_PC_MONITOR := start prompt commands console table screen escapes erase ports keyboard \
                          vectors initialise layouts floppy texts
$(call rom,alphatronic-pc/monitor.rom,$(ALPHATRONIC_PC_MONITOR:%=alphatronic-pc/monitor/%.s),\
       alphatronic-pc/monitor/monitor.ld,0x10000)
$(call rom,alphatronic-pc/no-basic.rom,alphatronic-pc/no-basic.s,alphatronic-pc/no-basic.ld,0x6000)

# $(call alphatronic_pc_font,NAME,NATIONAL_SOURCE)
alphatronic_pc_font = $(call font,alphatronic-pc/$(1).rom,\
                        $(addprefix alphatronic-pc/font/,ascii.font blocks.font symbols.font $(2)),--count 256 --stride 16) \
                      $(eval FIRMWARE_FILES += $(FIRMWARE)/alphatronic-pc/$(1).rom)
$(call alphatronic_pc_font,font)
$(foreach country,german french british italian spanish,$(call alphatronic_pc_font,font-$(country),$(country).font))
