# `make fuzz [ONLY=NAME] [SECONDS=N]` and `make test-threads` (docs/fuzzing.md).
FUZZ_MAINS := tests/fuzz/libfuzzer_main.c tests/fuzz/seeded_main.c
FUZZ_SOURCES := $(filter-out $(FUZZ_MAINS),$(wildcard tests/fuzz/*.c)) tests/support/disks.c
SECONDS := 300
# server_targets.c keeps host names in a configuration away from the resolver.
FUZZ_LIBRARIES := -Wl,--wrap=getaddrinfo $(LDLIBS)

# Clang takes some short initializers for mistakes, and GCC does not.
FLAGS_fuzz = $(FLAGS_asan) $(FUZZ_COVERAGE) -Wno-missing-field-initializers
FUZZ_COVERAGE := -fsanitize=fuzzer-no-link
$(eval $(call flavour,fuzz,$(BUILD)/fuzz/lab80))
$(BUILD)/fuzz/%.o $(BUILD)/fuzz/fuzzer: CC = clang
# Random code reaches every opcode unaided, and the harness is not what is being explored.
$(BUILD)/fuzz/core/cpu/%.o $(call objects,fuzz,$(filter-out %/http_target.c,$(FUZZ_SOURCES))): FUZZ_COVERAGE :=

$(BUILD)/fuzz/fuzzer: $(call objects,fuzz,tests/fuzz/libfuzzer_main.c $(FUZZ_SOURCES)) \
                      $(BUILD)/fuzz/liblab80.a $(CONTENT) $(BUILD)/web.o
	$(Q)$(CC) $(FLAGS_asan) -fsanitize=fuzzer $(LDFLAGS) $^ $(FUZZ_LIBRARIES) -o $@

TEST_FILES += $(if $(filter tests/fuzz/%,$(CHOSEN)),$(BUILD)/asan/fuzzer)
$(BUILD)/asan/fuzzer: $(call objects,asan,tests/fuzz/seeded_main.c $(FUZZ_SOURCES)) \
                      $(BUILD)/asan/liblab80.a $(CONTENT) $(BUILD)/web.o
	$(Q)$(CC) $(FLAGS_asan) $(LDFLAGS) $^ $(FUZZ_LIBRARIES) -o $@

.PHONY: fuzz test-threads run-thread-tests
fuzz:
	$(Q)tools/install-packages.sh build fuzz
	$(Q)$(MAKE) -s $(BUILD)/fuzz/fuzzer $(BUILD)/asan/lab80 $(NODE_MODULES)
	$(Q)tests/fuzz/explore.sh $(BUILD)/fuzz $(SECONDS) $(ONLY)

test-threads:
	$(Q)tools/install-packages.sh build test
	$(Q)$(MAKE) run-thread-tests

run-thread-tests: $(BUILD)/lab80 $(BUILD)/tsan/lab80 $(NODE_MODULES) $$(TEST_FILES)
	$(Q)tests/fuzz/threads.sh $(BUILD)/tsan $(or $(ONLY),$(filter tests/e2e/% %/routes.test.js,$(NODE_TESTS)))
