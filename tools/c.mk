# The C program in its flavours: build/lab80, build/asan/lab80 and build/tsan/lab80.
# Every host must compute alike. On ARM, char would be unsigned and a * b + c would be rounded only once.
C_DIALECT := -std=gnu11 -fsigned-char -ffp-contract=off -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
             -I. -DLAB80_VERSION=\"$(VERSION)\"
C_WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla $(if $(CI),-Werror)
LDLIBS := -Wl,--as-needed,-z,relro,-z,now -luv -lwebsockets -lhttp_parser -lcjson -lsqlite3 -lsodium -ltelnet \
          -lpng -lzip -llhasa -lutf8proc -lpcre2-8 -lz -lm -lpthread -latomic

FLAGS_release := -O2 -g1 -fno-plt
FLAGS_asan := -O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
FLAGS_tsan := -O1 -g1 -fsanitize=thread

LIBRARY_SOURCES := $(filter-out server/main.c,$(sort $(shell find core protocol server -name '*.c')))
# The tables of files that each program with the library needs.
CONTENT := $(BUILD)/firmware.o $(BUILD)/courses.o
objects = $(patsubst %.c,$(BUILD)/$(1)/%.o,$(2))

# $(call flavour,NAME,EXECUTABLE)
define flavour
$(BUILD)/$(1)/%.o: %.c
	$(Q)mkdir -p $$(@D)
	$(Q)$$(CC) $(C_DIALECT) $(C_WARNINGS) $$(FLAGS_$(1)) $$(FILE_FLAGS) $(CFLAGS) -MMD -MP -c $$< -o $$@

$(BUILD)/$(1)/liblab80.a: $(call objects,$(1),$(LIBRARY_SOURCES))
	$(Q)rm -f $$@ && $(AR) rcsT $$@ $$^

$(2): $(BUILD)/$(1)/server/main.o $(BUILD)/$(1)/liblab80.a $(CONTENT) $(BUILD)/web.o
	$(Q)$$(CC) $$(FLAGS_$(1)) $(LDFLAGS) $$^ $(LDLIBS) -o $$@
	@echo "built $$@"
endef

$(eval $(call flavour,release,$(BUILD)/lab80))
$(eval $(call flavour,asan,$(BUILD)/asan/lab80))
$(eval $(call flavour,tsan,$(BUILD)/tsan/lab80))

# Programs that the build itself runs. They may use everything but the machines and their firmware.
# In a cross build they run through the command in EMULATOR.
EMULATOR :=
TOOL_SOURCES := $(filter core/base/% core/media/% server/host/%,$(LIBRARY_SOURCES))
$(BUILD)/tools/libtool.a: $(call objects,release,$(TOOL_SOURCES))
	$(Q)mkdir -p $(@D) && rm -f $@ && $(AR) rcsT $@ $^

$(BUILD)/tools/%: $(BUILD)/release/tools/%.o $(BUILD)/tools/libtool.a
	$(Q)$(CC) $(LDFLAGS) $^ $(LDLIBS) -o $@

# The files that name the version follow a change of it.
$(foreach name,release asan tsan,$(call objects,$(name),$(shell grep -rl LAB80_VERSION server))): Makefile

-include core/cpu/build.mk
