# The shipped courses become a table in the executable. Their folders are listed so that a removed file is noticed.
COURSE_FILES := $(sort $(shell find courses -mindepth 2 -type f ! -name '.*'))

$(BUILD)/courses.o: $(COURSE_FILES) $(shell find courses -type d) tools/embed.sh
	$(Q)mkdir -p $(@D)
	$(Q)tools/embed.sh course_files courses/ $(COURSE_FILES) >$(BUILD)/courses.c
	$(Q)$(CC) -I. -c $(BUILD)/courses.c -o $@
