# Rules for our Z80 and 8080 programs. Each folder's build.mk uses them, and adds to:
#   FIRMWARE_FILES   what goes into the executable, named by its path below build/firmware/
#   SYSTEM_FILES     what goes onto every system disk
FIRMWARE := $(BUILD)/firmware
Z80_TOOL := z80-unknown-coff-
FIRMWARE_FILES :=
SYSTEM_FILES :=

# $(call program,OUTPUT,SOURCES,LINKER_SCRIPT[,AS_FLAGS[,OBJCOPY_FLAGS[,LD_FLAGS]]])
# Makes build/firmware/OUTPUT, with OUTPUT.sym and OUTPUT.map beside it. SOURCES and LINKER_SCRIPT are
# relative to core/firmware/. So are .include and .incbin, which also look in build/firmware/.
define program_rules
$(FIRMWARE)/$(1).objects/%.o: core/firmware/%.s
	$(Q)mkdir -p $$(@D)
	$(Q)$(Z80_TOOL)as --fatal-warnings -I core/firmware -I $(FIRMWARE) $(4) --MD $$(@:.o=.d) \
	    -almn=$$(@:.o=.lst) -o $$@ $$<
	$(Q)core/firmware/include/check-8080.sh $$(@:.o=.lst)
	$(Q)tr -s ' \\' '\n' <$$(@:.o=.d) | sed -n '/:$$$$/!s/.$$$$/&:/p' >$$@.targets && cat $$@.targets >>$$(@:.o=.d)

$(FIRMWARE)/$(1) $(FIRMWARE)/$(1).sym &: $(patsubst %.s,$(FIRMWARE)/$(1).objects/%.o,$(2)) core/firmware/$(3)
	$(Q)$(Z80_TOOL)ld $(6) -L core/firmware -T core/firmware/$(3) -Map $(FIRMWARE)/$(1).map \
	    -o $(FIRMWARE)/$(1).coff $$(filter %.o,$$^)
	$(Q)$(Z80_TOOL)objcopy -O binary $(5) $(FIRMWARE)/$(1).coff $(FIRMWARE)/$(1)
	$(Q)$(Z80_TOOL)nm -n $(FIRMWARE)/$(1).coff | sed -n '/ [tTdDbB] [^.]/p' >$(FIRMWARE)/$(1).sym
endef
program = $(eval $(call program_rules,$(strip $(1)),$(2),$(strip $(3)),$(4),$(5),$(6)))

# $(call system_program,OUTPUT.com,SOURCES,LINKER_SCRIPT)
# A program for every system disk. It is also made as relocated/OUTPUT.com, for a DOS that starts at 4200h.
RELOCATED := --defsym PAGE_ZERO=0x4200
system_program = $(call program,$(1),$(2),$(3)) $(call program,relocated/$(1),$(2),$(3),$(RELOCATED),,-Ttext=0x4300) \
                 $(eval SYSTEM_FILES += $(FIRMWARE)/$(1))

# $(call rom,OUTPUT,SOURCES,LINKER_SCRIPT,END_ADDRESS[,AS_FLAGS])
# A program that is filled with FFh up to END_ADDRESS and embedded, with its symbols for the debugger.
rom = $(call program,$(1),$(2),$(3),$(5),--gap-fill 0xff --pad-to $(4)) \
      $(eval FIRMWARE_FILES += $(FIRMWARE)/$(strip $(1)) $(FIRMWARE)/$(strip $(1)).sym)

# $(call font,OUTPUT,SOURCES,OPTIONS): see tools/compile_font.c.
define font_rules
$(FIRMWARE)/$(1): $(addprefix core/firmware/,$(2)) | $(BUILD)/tools/compile_font
	$(Q)mkdir -p $$(@D)
	$(Q)$(EMULATOR) $(BUILD)/tools/compile_font $(3) $$^ >$$@
endef
font = $(eval $(call font_rules,$(strip $(1)),$(2),$(3)))

-include core/firmware/disks.mk
include $(sort $(wildcard core/firmware/*/build.mk))
