# `make test` runs every suite. `make test ONLY='tests/unit/state_test.c tests/e2e/seats.test.js'` runs some.
UNIT_SOURCES := $(sort $(shell find tests/unit -name '*_test.c'))
UNIT_FLAVOUR := asan
UNITS := $(BUILD)/$(UNIT_FLAVOUR)
UNIT_SUPPORT := $(call objects,$(UNIT_FLAVOUR),$(wildcard tests/support/*.c))
NODE_TESTS := $(sort $(shell find tests -name '*.test.js'))
CHOSEN := $(or $(ONLY),$(NODE_TESTS) $(UNIT_SOURCES))
CHOSEN_UNITS := $(patsubst %.c,$(UNITS)/%,$(filter %.c,$(CHOSEN)))
CHOSEN_SCRIPTS := $(filter %.js,$(CHOSEN))

# Files that the script tests need beside the executables, such as guest programs.
TEST_FILES :=
-include $(wildcard tests/*/build.mk)

$(UNITS)/tests/support.a: $(UNIT_SUPPORT)
	$(Q)mkdir -p $(@D) && rm -f $@ && $(AR) rcsT $@ $^

$(UNITS)/tests/unit/%_test: $(UNITS)/tests/unit/%_test.o $(UNITS)/tests/support.a \
                            $(UNITS)/liblab80.a $(CONTENT) $(UNITS)/tools/no_page.o
	$(Q)$(CC) $(FLAGS_$(UNIT_FLAVOUR)) $(LDFLAGS) $^ $(LDLIBS) -lcmocka -lz80ex -lvterm -o $@

.PHONY: test run-tests
test:
	$(Q)tools/install-packages.sh build test
	$(Q)$(MAKE) run-tests

run-tests: $(CHOSEN_UNITS) $(NODE_MODULES) $(if $(CHOSEN_SCRIPTS),$(BUILD)/lab80 $(BUILD)/asan/lab80 $$(TEST_FILES))
	$(Q)node tests/support/run-suites.js $(CHOSEN_SCRIPTS) $(CHOSEN_UNITS)
